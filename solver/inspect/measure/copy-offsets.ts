/**
 * Each copy, fitted alone and compared with its place in the pattern. A surface that has moved by d
 * along its normal n has moved by d / (n · t) along a direction t, as a gear's flank is measured.
 */
import type { CopyOffset } from '../../../shared/copy-offsets.ts';
import { InputError } from '../../../shared/errors.ts';
import { signedDistanceTo, type DistanceFunction } from '../../../shared/geometry.ts';
import type { PrimitiveGeometry, SymmetryGeometry } from '../../../shared/geometry.ts';
import { IDENTITY, movePrimitive } from '../../../shared/isometry.ts';
import { symmetriesOf, type FittedCopy } from '../../../shared/result.ts';
import {
  DEGREE,
  add,
  addScaled,
  cross,
  dot,
  mean,
  norm,
  normalize,
} from '../../../shared/vector.ts';
import { reject, scale, subtract, to3D, vectorAt, type Vector } from '../../../shared/vector.ts';
import type { FittedScan } from '../../build/copies/copies.ts';
import { linearRange } from '../../math/ranges.ts';
import { fitSegments } from '../../fit/fit.ts';
import { measureSegments, sampleOf, type Segments } from '../../scan/points/segments.ts';

/** Points surround a centre if the unit vectors to them average shorter. A half circle's: 0.64. */
const SURROUNDING = 0.7;
/** A surface shows a shift only in directions within 60° of its normal. */
const FACING = 0.5;
/** Millimetres: the step of a numerical gradient. */
const PROBE = 1e-4;

export function normalAt(deviation: DistanceFunction, [x, y, z]: Vector): Vector {
  return normalize([
    deviation(x + PROBE, y, z) - deviation(x - PROBE, y, z),
    deviation(x, y + PROBE, z) - deviation(x, y - PROBE, z),
    deviation(x, y, z + PROBE) - deviation(x, y, z - PROBE),
  ]);
}

function fitAlone(segments: Segments, copy: FittedCopy): PrimitiveGeometry | undefined {
  const { label } = copy;
  const alone = {
    ...movePrimitive(IDENTITY, copy),
    id: 'copy',
    under: [],
    copies: [{ label, copy: [] }],
  };
  try {
    const { status, primitives } = fitSegments(
      { ...segments, byLabel: new Map([[label, segments.byLabel.get(label)!]]) },
      { format: 'nfold-model', version: 1, symmetries: [], primitives: [alone], constraints: [] },
    );
    const determined = status === 'converged' && primitives[0].undetermined.length === 0;
    return determined ? primitives[0] : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The centre, or the axis's point nearest to `near`. */
function centreOf(geometry: PrimitiveGeometry, near: Vector): Vector | undefined {
  if ('center' in geometry) return to3D(geometry.center);
  if (geometry.type === 'line' || geometry.type === 'plane') return undefined;
  const point = geometry.type === 'cone' ? geometry.apex : geometry.point;
  return addScaled(point, geometry.direction, dot(subtract(near, point), geometry.direction));
}

/**
 * Where a copy's place is measured. A chamfer can hardly tell a tilt from a shift, except at the
 * centre of a ball that is seated in it.
 */
function gaugePointOf(geometry: PrimitiveGeometry, middle: Vector): Vector | undefined {
  const centre = centreOf(geometry, middle);
  if (!centre || geometry.type !== 'cone') return centre;
  const { apex, halfAngle } = geometry;
  return addScaled(apex, subtract(centre, apex), 1 / Math.cos(halfAngle * DEGREE) ** 2);
}

function directionOf(geometry: PrimitiveGeometry): Vector | undefined {
  return 'normal' in geometry
    ? geometry.normal
    : 'direction' in geometry
      ? geometry.direction
      : undefined;
}

function radiusOf(geometry: PrimitiveGeometry): number | undefined {
  return 'radius' in geometry
    ? geometry.radius
    : 'minorRadius' in geometry
      ? geometry.minorRadius
      : undefined;
}

function sizeErrors(ideal: PrimitiveGeometry, own: PrimitiveGeometry): Partial<CopyOffset> {
  const [radius, direction] = [radiusOf(ideal), directionOf(ideal)];
  const sine = direction && Math.min(norm(cross(direction, directionOf(own)!)), 1);
  return {
    ...(radius !== undefined && { radiusError: radiusOf(own)! - radius }),
    ...(sine !== undefined && { tilt: Math.asin(sine) / DEGREE }),
  };
}

/** By the last rotation or translation that the primitive is under. */
function alongPattern(
  under: SymmetryGeometry[],
  at: Vector,
  shiftAlong: (direction: Vector) => number | undefined,
): Partial<CopyOffset> {
  const pattern = under.findLast((symmetry) => symmetry.type !== 'mirror');
  if (!pattern) return {};
  if (pattern.type === 'translation')
    return { pitchError: shiftAlong(normalize(to3D(pattern.step))) };
  const axis = pattern.direction ?? [0, 0, 1];
  const spoke = reject(subtract(at, pattern.point), axis);
  const outward = normalize(spoke);
  const pitchError = shiftAlong(scale(cross(axis, outward), Math.sign(pattern.angle)));
  const pitchAngle = pitchError === undefined ? undefined : pitchError / norm(spoke) / DEGREE;
  return { pitchError, pitchAngle, radial: shiftAlong(outward) };
}

type Measured = Omit<CopyOffset, 'primitive' | 'copy' | 'label'>;

function measureCopy(segments: Segments, copy: FittedCopy, under: SymmetryGeometry[]): Measured {
  const segment = segments.byLabel.get(copy.label)!;
  const { origin, dimension } = segments;
  const middle = add(origin, segment.centroid);
  const own = fitAlone(segments, copy);
  const sizes = own && sizeErrors(copy, own);
  const centre = gaugePointOf(copy, middle);
  const sample = sampleOf(segment);
  const spokes = (): Vector[] =>
    Array.from({ length: sample.length / 3 }, (_, index) => {
      const point = add(origin, vectorAt(sample, index));
      return normalize(subtract(point, centreOf(copy, point)!));
    });
  if (own && centre && norm(mean(spokes())) < SURROUNDING) {
    const shift = subtract(centreOf(own, centre)!, centre);
    return {
      measured: 'centre',
      shift: shift.slice(0, dimension),
      offset: norm(shift),
      ...alongPattern(under, centre, (direction) => dot(shift, direction)),
      ...sizes,
    };
  }
  // A free fit leaves no mean deviation, so the mean is its offset, even where it is ill-determined.
  const deviation = signedDistanceTo(copy);
  const { positions, pointCount } = segment;
  let offset = 0;
  for (let index = 0; index < pointCount; index++) {
    const [x, y, z] = add(origin, vectorAt(positions, index));
    offset += deviation(x, y, z) / pointCount;
  }
  const normal = normalAt(deviation, middle);
  const shiftAlong = (direction: Vector): number | undefined =>
    Math.abs(dot(normal, direction)) >= FACING ? offset / dot(normal, direction) : undefined;
  const { pitchError, pitchAngle, radial } = alongPattern(under, middle, shiftAlong);
  return {
    measured: 'surface',
    shift: scale(normal, offset).slice(0, dimension),
    offset,
    ...(pitchError === undefined ? { radial } : { pitchError, pitchAngle }),
    ...(centre ? {} : sizes),
  };
}

/** For every scanned copy of a primitive that is under a symmetry. */
export function measureCopyOffsets({ cloud, labels, result }: FittedScan): CopyOffset[] {
  const patterned = result.primitives.filter(({ under }) => under.length > 0);
  if (patterned.length === 0) return [];
  const segments = measureSegments(cloud, labels);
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
    const [least, most] = linearRange(Float64Array.from(radials));
    return offsets.map((offset) => ({ ...offset, runout: most - least }));
  });
}
