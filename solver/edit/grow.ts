/** Grows a primitive from the point that the user clicked. */
import { pointCount, type Cloud } from '../../shared/cloud.ts';
import type { EditOf } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import type { PrimitiveType } from '../../shared/geometry.ts';
import type { Surface } from '../geometry/surface.ts';
import { surfacesByLabel } from '../geometry/surfaces/index.ts';
import { growCurveFromSeed } from '../segment/curves/grow-from-seed.ts';
import type { Grown } from '../segment/segmentation.ts';
import type { Change, Draft } from './draft.ts';
import { ownerOf } from './regroup.ts';
import { addSegment } from './segment-edits.ts';

async function growAt(
  cloud: Cloud,
  seed: number,
  type?: PrimitiveType,
): Promise<Grown | undefined> {
  const isCurve = type === 'line' || type === 'circle';
  if (cloud.dimension === 2) return growCurveFromSeed(cloud, seed, isCurve ? { type } : {});
  const { growFromSeed } = await import('../segment/surfaces/grow-from-seed.ts');
  return growFromSeed(cloud, seed, { type: isCurve ? undefined : type });
}

/** Adds the segment under a click. It takes another primitive's points only if they lie nearer to itself. */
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
  const rivals = result && surfacesByLabel(result);
  const points = [...grown.points].filter((index) => {
    const rival = rivals?.get(labels[index]);
    const gapTo = (surface: Surface): number =>
      Math.abs(surface.distanceAt(cloud.positions, index));
    return !rival || gapTo(grown.surface) < gapTo(rival);
  });
  return addSegment(draft, points, type ?? grown.surface.type);
}
