/**
 * Each copy, fitted alone and compared with its place in the pattern. A surface that has moved by d
 * along its normal n has moved by d / (n · t) along a direction t, as a gear's flank is measured.
 */
import type { CopyOffset } from '../../../shared/copy-offsets.ts';
import { InputError } from '../../../shared/errors.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { entriesOf, type FittedCopy, type FittedFreeformCopy } from '../../../shared/result.ts';
import {
  add,
  addScaled,
  cross,
  DEGREE,
  dot,
  mean,
  norm,
  normalize,
  scale,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { angleOfShapes } from '../../fit/constraints/orientation.ts';
import { fitFrom } from '../../fit/fit.ts';
import { fieldOf, type FaceField } from '../../geometry/fields.ts';
import type { Surface } from '../../geometry/surface.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { symmetriesOf, type Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { linearRange } from '../../math/ranges.ts';
import {
  segmentsOf,
  somePointsOf,
  type Segment,
  type Segments,
} from '../../scan/points/segments.ts';

/** Points surround a centre if the mean unit vector to them is shorter than this. A half circle's is 0.64. */
const SURROUNDING = 0.7;
/** Whether points surround a centre is judged from this many of them. */
const SPOKES = 256;
/** A surface shows a shift only in directions within 60° of its normal. */
const FACING = 0.5;
function fittedAlone(segments: Segments, copy: FittedCopy): Surface | undefined {
  const byLabel = new Map([[copy.label, segments.byLabel.get(copy.label)!]]);
  try {
    const { status, primitives } = fitFrom(copy, { ...segments, byLabel }, copy.label, true);
    const determined = status === 'converged' && primitives[0].undetermined.length === 0;
    return determined ? surfaceOf(primitives[0]) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The centre, or the axis's point nearest to `near`. */
function centreOf(surface: Surface, near: Vector): Vector {
  return surface.anchoredAt(near).point;
}

/**
 * Where a copy's place is measured. A chamfer can hardly tell a tilt from a shift, except at the
 * centre of a ball that is seated in it.
 */
function gaugePointOf(surface: Surface, middle: Vector): Vector {
  const [centre, apex] = [centreOf(surface, middle), surface.vertex];
  return apex ? addScaled(apex, subtract(centre, apex), 1 / Math.cos(surface.angle) ** 2) : centre;
}

function sizeErrors(ideal: Surface, own: Surface): Partial<CopyOffset> {
  return {
    ...(ideal.hasRadius && { radiusError: own.radius - ideal.radius }),
    ...(ideal.locus !== 'centre' && { tilt: angleOfShapes(ideal, own) }),
  };
}

/** A copy's pitch and radial errors, by the last rotation or translation that its primitive is under. */
function alongPattern(
  under: Symmetry[],
  at: Vector,
  shiftAlong: (direction: Vector) => number | undefined,
): Partial<CopyOffset> {
  const pattern = under.findLast((symmetry) => symmetry.type !== 'mirror');
  if (!pattern) return {};
  if (pattern.type === 'translation') return { pitchError: shiftAlong(normalize(pattern.step)) };
  const axis = pattern.direction;
  const spoke = pattern.offsetOf(at);
  const outward = normalize(spoke);
  const pitchError = shiftAlong(scale(cross(axis, outward), Math.sign(pattern.angle)));
  const pitchAngle = pitchError === undefined ? undefined : pitchError / norm(spoke) / DEGREE;
  return { pitchError, pitchAngle, radial: shiftAlong(outward) };
}

type Measured = Omit<CopyOffset, 'primitive' | 'copy' | 'label'>;

/** A free fit leaves no mean deviation, so the mean is its offset, even where it is ill-determined. */
function measureAcross(
  ideal: FaceField,
  { stored, pointCount }: Segment,
  middle: Vector,
  under: Symmetry[],
  dimension: number,
): Measured {
  let offset = 0;
  for (let index = 0; index < pointCount; index++)
    offset += ideal.distanceAt(stored, index) / pointCount;
  const { normal } = ideal.project(middle);
  const shiftAlong = (direction: Vector): number | undefined =>
    Math.abs(dot(normal, direction)) >= FACING ? offset / dot(normal, direction) : undefined;
  const { pitchError, pitchAngle, radial } = alongPattern(under, middle, shiftAlong);
  return {
    measured: 'surface',
    shift: scale(normal, offset).slice(0, dimension),
    offset,
    ...(pitchError === undefined ? { radial } : { pitchError, pitchAngle }),
  };
}

function measureCopy(
  segments: Segments,
  copy: FittedCopy | FittedFreeformCopy,
  under: Symmetry[],
): Measured {
  const segment = segments.byLabel.get(copy.label)!;
  const { origin, dimension } = segments;
  const middle = add(origin, segment.centroid);
  if ('knots' in copy) return measureAcross(fieldOf(copy), segment, middle, under, dimension);
  const ideal = surfaceOf(copy);
  const own = fittedAlone(segments, copy);
  const sizes = own && sizeErrors(ideal, own);
  const centre = gaugePointOf(ideal, middle);
  const spokes = (): Vector[] =>
    somePointsOf(segment, SPOKES).map((point) =>
      normalize(subtract(point, centreOf(ideal, point))),
    );

  if (own && !ideal.isFlat && norm(mean(spokes())) < SURROUNDING) {
    const shift = subtract(centreOf(own, centre), centre);
    return {
      measured: 'centre',
      shift: shift.slice(0, dimension),
      offset: norm(shift),
      ...alongPattern(under, centre, (direction) => dot(shift, direction)),
      ...sizes,
    };
  }
  return { ...measureAcross(ideal, segment, middle, under, dimension), ...(ideal.isFlat && sizes) };
}

/** The offset of every scanned copy of a primitive or freeform that is under a symmetry. */
export function measureCopyOffsets({ cloud, labels, result }: FittedScan): CopyOffset[] {
  const patterned = entriesOf(result).filter(({ under }) => under.length > 0);
  if (patterned.length === 0) return [];
  const segments = segmentsOf({ cloud, labels });
  return patterned.flatMap((primitive) => {
    const under = symmetriesOf(result, primitive);
    const offsets = primitive.copies
      .filter(({ label }) => segments.byLabel.has(label))
      .map((copy): CopyOffset => ({
        primitive: primitive.id,
        copy: copy.copy,
        label: copy.label,
        ...measureCopy(segments, copy, under),
      }));
    const radials = offsets.flatMap(({ radial }) => radial ?? []);
    if (radials.length < 2) return offsets;
    const [least, most] = linearRange(radials);
    return offsets.map((offset) => ({ ...offset, runout: most - least }));
  });
}
