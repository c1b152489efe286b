/** Every type of constraint, by its name in a model. */
import type { ConstraintType } from '../../../shared/model.ts';
import { coincident } from './coincident.ts';
import { concentric } from './concentric.ts';
import { distance } from './distance.ts';
import { equalAngle } from './equal-angle.ts';
import { equalDepth } from './equal-depth.ts';
import { equalRadius } from './equal-radius.ts';
import { fixed } from './fixed.ts';
import { angle, parallel, perpendicular } from './orientation.ts';
import { radius } from './radius.ts';
import type { Relation } from './relation.ts';
import { tangent } from './tangent.ts';

export const relations: Record<ConstraintType, Relation> = {
  tangent,
  parallel,
  perpendicular,
  angle,
  concentric,
  coincident,
  equalRadius,
  equalAngle,
  equalDepth,
  radius,
  distance,
  fixed,
};
