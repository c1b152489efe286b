/** Grows a primitive from the point that the user clicked. */
import { pointCount } from '../../shared/cloud.ts';
import { counted, listed } from '../../shared/counted.ts';
import type { EditOf, GrowPreview, GrowRequest } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import { varianceAbout, type Surface } from '../geometry/surface.ts';
import { faceSurfacesByLabel } from '../geometry/surfaces/index.ts';
import { evenly, pick } from '../math/sampling.ts';
import { growCurveFromSeed } from '../segment/curves/grow-from-seed.ts';
import type { Grown } from '../segment/segmentation.ts';
import { noiseBandOf, type Change, type Draft } from './draft.ts';
import { faceOf } from './regroup.ts';
import { addSegment } from './segment-edits.ts';

/** Enough points to show where a face ends. */
const PREVIEW_POINTS = 1500;
const MOST_NAMED = 3;

async function growAt(
  { cloud, result }: Draft,
  { seed, type, tolerance }: GrowRequest,
): Promise<Grown | undefined> {
  const isCurve = type === 'line' || type === 'circle';
  if (cloud.dimension === 2) return growCurveFromSeed(cloud, seed, isCurve ? { type } : {});
  const { growFromSeed } = await import('../segment/surfaces/grow-from-seed.ts');
  return growFromSeed(cloud, seed, {
    type: isCurve ? undefined : type,
    tolerance,
    blur: result?.volume?.blur,
  });
}

/**
 * The face at a point. It takes another primitive's points only if they lie nearer to itself and, in 3D,
 * where faces meet along whole edges, only those that their own face does not explain.
 */
async function faceAt(
  draft: Draft,
  request: GrowRequest,
): Promise<{ surface: Surface; points: number[] } | undefined> {
  const { cloud, labels, result } = draft;
  const { seed } = request;
  if (seed >= pointCount(cloud)) throw new InputError(`The scan has no point ${seed}.`);
  const owner = faceOf(draft.model, labels[seed]);
  if (owner) throw new InputError(`That point belongs to ${owner.id} already.`);
  const grown = await growAt(draft, request);
  if (!grown) return undefined;
  const rivals = result && faceSurfacesByLabel(result);
  const band = cloud.dimension === 3 ? noiseBandOf(draft) : 0;
  const points = [...grown.points].filter((index) => {
    const rival = rivals?.get(labels[index]);
    const gapTo = (surface: Pick<Surface, 'distanceAt'>): number =>
      Math.abs(surface.distanceAt(cloud.positions, index));
    return !rival || Math.max(band, gapTo(grown.surface)) < gapTo(rival);
  });
  return points.length > grown.surface.freedom ? { surface: grown.surface, points } : undefined;
}

export async function previewGrow(
  draft: Draft,
  request: GrowRequest,
): Promise<GrowPreview | undefined> {
  const face = await faceAt(draft, request);
  if (!face) return undefined;
  const { positions } = draft.cloud;
  const some = evenly(face.points, PREVIEW_POINTS);
  return {
    type: request.type ?? face.surface.type,
    points: face.points.length,
    rms: Math.sqrt(varianceAbout(face.surface, positions, some)),
    places: [...pick(positions, some)],
  };
}

/** Adds the segment under a click. */
export async function grow(draft: Draft, edit: EditOf<'grow'>): Promise<Change> {
  const face = await faceAt(draft, edit);
  if (!face) {
    throw new InputError(
      'No primitive fits the points there. Click nearer the middle of a face or curve, or use the lasso.',
    );
  }
  const change = addSegment(draft, face.points, edit.type ?? face.surface.type, edit.allCopies);
  const robbed = [...Map.groupBy(face.points, (point) => draft.labels[point])].flatMap(
    ([label, some]) => {
      const owner = draft.cloud.dimension === 3 && faceOf(draft.model, label);
      return owner ? [`${counted(some.length, 'point')} from ${owner.id}`] : [];
    },
  );
  const taken =
    robbed.length > 0 ? `It took ${listed(robbed, MOST_NAMED)}, which it fits better.` : '';
  return { ...change, note: `${change.note ?? ''} ${taken}`.trim() || undefined };
}
