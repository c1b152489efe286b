/** The congruent features of a part. See docs/method/step-analysis.md. */
import {
  STEP_TOLERANCE,
  type CongruenceOptions,
  type Congruences,
  type CongruentGroup,
} from '../../../shared/brep-analysis.ts';
import type { Brep } from '../../../shared/brep.ts';
import { reflects, toMatrix } from '../../../shared/isometry.ts';
import type { Progress } from '../../../shared/progress.ts';
import { canonicalSense } from '../../../shared/vector.ts';
import { sumOf } from '../../math/statistics.ts';
import { maximalPart } from '../../topology/part.ts';
import { axisOf } from '../matching/landmarks.ts';
import { Matcher } from '../matching/matcher.ts';
import { automaticTolerance } from './automatic-tolerance.ts';
import { FaceClasses } from './face-classes.ts';
import { findFeatures } from './features.ts';
import { formGroups } from './groups.ts';

export function findCongruences(
  brep: Brep,
  { tolerance: asked = STEP_TOLERANCE, progress }: CongruenceOptions & { progress?: Progress } = {},
): Congruences {
  progress?.('Finding congruent features', 0);
  const part = maximalPart(brep);
  const tolerance = asked === 'auto' ? automaticTolerance(part) : asked;
  const matcher = new Matcher(part, tolerance);
  const classes = new FaceClasses(matcher);
  progress?.('Finding congruent features', 0.3);
  const groups = formGroups(matcher, classes, findFeatures(matcher, classes)).map(
    (members): CongruentGroup => {
      const first = members[0].faces;
      const axes = first.map((face) => axisOf(classes.frame(face)));
      return {
        members: members.map(({ faces }) =>
          faces.flatMap((face) => part.faces[face].pieces).sort((a, b) => a - b),
        ),
        isometries: members.slice(1).flatMap(({ isometries }, at) =>
          isometries.map((isometry) => ({
            from: 0,
            to: at + 1,
            matrix: toMatrix(isometry),
            mirrored: reflects(isometry),
          })),
        ),
        area: sumOf(first, (face) => part.faces[face].area),
        ...(axes.every(Boolean) && {
          axis: { point: part.faces[first[0]].middle, direction: canonicalSense(axes[0]!) },
        }),
      };
    },
  );
  return {
    faces: brep.faces.length,
    maximalFaces: part.faces.length,
    tolerance,
    groups,
    warnings: brep.warnings,
  };
}
