/** Grows a primitive from the point that the user clicked. */
import { UNASSIGNED, pointCount, type Cloud } from '../../shared/cloud.ts';
import type { EditOf } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import {
  signedDistanceTo,
  type PrimitiveGeometry,
  type PrimitiveType,
} from '../../shared/geometry.ts';
import { growCurveFromSeed } from '../segment/curves/grow-from-seed.ts';
import type { Change, Draft } from './draft.ts';
import { ownerOf } from './regroup.ts';
import { addSegment } from './segment-edits.ts';

type Grown = { geometry: PrimitiveGeometry; points: Iterable<number> } | undefined;

async function growAt(cloud: Cloud, seed: number, type?: PrimitiveType): Promise<Grown> {
  const isCurve = type === 'line' || type === 'circle';
  if (cloud.dimension === 2) return growCurveFromSeed(cloud, seed, isCurve ? { type } : {});
  const { growFromSeed } = await import('../segment/surfaces/grow-from-seed.ts');
  return growFromSeed(cloud, seed, { type: isCurve ? undefined : type });
}

/** Of the points that another primitive has, it takes only those that lie nearer to itself. */
export async function grow(draft: Draft, { seed, type }: EditOf<'grow'>): Promise<Change> {
  const { cloud, labels, result } = draft;
  if (seed >= pointCount(cloud)) throw new InputError(`The scan has no point ${seed}.`);
  const owner = ownerOf(draft.model, labels[seed]);
  if (owner) throw new InputError(`That point belongs to ${owner.id} already.`);
  const grown = await growAt(cloud, seed, type);
  if (!grown) {
    throw new InputError(
      'No primitive fits the points there. Click nearer the middle of a face or curve, or use the lasso.',
    );
  }
  const rivals = new Map(
    result?.primitives.flatMap(({ copies }) =>
      copies.map((copy) => [copy.label, signedDistanceTo(copy)] as const),
    ),
  );
  const own = signedDistanceTo(grown.geometry);
  const points = [...grown.points].filter((index) => {
    const rival = labels[index] === UNASSIGNED ? undefined : rivals.get(labels[index]);
    const [x, y, z] = cloud.positions.subarray(3 * index, 3 * index + 3);
    return !rival || Math.abs(own(x, y, z)) < Math.abs(rival(x, y, z));
  });
  return addSegment(draft, points, type ?? grown.geometry.type);
}
