/** Takes faces out of a 3D part, so that the faces beside them close the solid. */
import { COVERED } from '../../shared/cloud.ts';
import { counted } from '../../shared/counted.ts';
import type { EditOf } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import { sidesIn } from '../build/sew/covered.ts';
import { faceSurfacesByLabel } from '../geometry/surfaces/index.ts';
import { indicesWhere } from '../math/sampling.ts';
import { leastBy } from '../math/statistics.ts';
import { noiseBandOf, type Change, type Draft } from './draft.ts';
import { faceOf, withoutLabels } from './regroup.ts';
import { segmentAt } from './segment-edits.ts';

/** A point goes to a face beside it that is within `band` mm. The others are only covered, and bend no fit. */
function removed(draft: Draft, chosen: number[], band: number): Pick<Draft, 'labels' | 'model'> {
  const { cloud, result } = draft;
  if (cloud.dimension !== 3 || !result) throw new InputError('This needs a fitted 3D model.');
  const gone = new Set(chosen);
  const surfaces = faceSurfacesByLabel(result);
  for (const label of gone) {
    segmentAt(draft, label);
    surfaces.delete(label);
  }
  if (surfaces.size === 0)
    throw new InputError('No other face is left to take the place of these.');
  const sidesOf = band > 0 ? sidesIn({ cloud, labels: draft.labels, surfaces }) : () => [];
  const labels = draft.labels.slice();
  let mark = labels.reduce((least, label) => Math.min(least, label), COVERED);
  const members = indicesWhere(labels.length, (point) => gone.has(labels[point]));
  for (const points of Map.groupBy(members, (point) => draft.labels[point]).values()) {
    const sides = sidesOf(points).map(({ label }) => label);
    mark--;
    for (const point of points) {
      const gapTo = (side: number): number =>
        Math.abs(surfaces.get(side)!.distanceAt(cloud.positions, point));
      const nearest = sides.length > 0 ? leastBy(sides, gapTo) : undefined;
      labels[point] = nearest !== undefined && gapTo(nearest) <= band ? nearest : mark;
    }
  }
  return { labels, model: withoutLabels(draft.model, gone) };
}

function named({ model }: Draft, labels: number[]): string {
  const ids = new Set(labels.map((label) => faceOf(model, label)?.id ?? `segment ${label}`));
  return ids.size === 1 ? [...ids][0] : counted(labels.length, 'face');
}

export function sharpen(draft: Draft, { labels }: EditOf<'sharpen'>): Change {
  return { title: `Make the edge at ${named(draft, labels)} sharp`, ...removed(draft, labels, 0) };
}

export function dissolve(draft: Draft, { labels }: EditOf<'dissolve'>): Change {
  return { title: `Remove ${named(draft, labels)}`, ...removed(draft, labels, noiseBandOf(draft)) };
}
