/** Carries a set of points to the other copies of a pattern, so that an edit of one copy is made on all. */
import type { Cloud } from '../../shared/cloud.ts';
import { compose, invert, movePoint, type Isometry } from '../../shared/isometry.ts';
import type { ModelCopy } from '../../shared/model.ts';
import { distance, mean, vectorAt } from '../../shared/vector.ts';
import { motionTo, symmetriesOf } from '../geometry/symmetries/symmetry.ts';
import { PointTree } from '../math/point-tree.ts';
import { evenly } from '../math/sampling.ts';
import { spacingOf } from '../scan/points/scale.ts';
import type { Draft } from './draft.ts';
import { faceOf } from './regroup.ts';

/** The points at one other copy. `label` and `copy` are that copy's. */
export interface Image extends ModelCopy {
  /** It carries the edited copy to this one. */
  motion: Isometry;
  points: number[];
}

/** A point's counterpart lies within this many spacings of its image. */
const REACH = 3;
/** So many points, with so many neighbours each, are asked which patterns they touch. */
const PROBES = 500;
const NEIGHBOURS = 12;

const trees = new WeakMap<Cloud, { tree: PointTree; spacing: number }>();

function treeOf(cloud: Cloud): { tree: PointTree; spacing: number } {
  if (!trees.has(cloud)) {
    const tree = new PointTree(cloud.positions);
    trees.set(cloud, { tree, spacing: spacingOf(tree, cloud.dimension) });
  }
  return trees.get(cloud)!;
}

/** One label for each repeated primitive that these points lie on or beside, the most touched first. */
export function patternsAt({ cloud, labels, model }: Draft, points: number[]): number[] {
  if (model.symmetries.length === 0) return [];
  const { tree } = treeOf(cloud);
  const touched = evenly(points, PROBES).flatMap((point) =>
    Array.from(
      tree.around(vectorAt(cloud.positions, point), NEIGHBOURS).indices,
      (near) => labels[near],
    ),
  );
  const ranked = [...Map.groupBy(touched, (label) => label)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([label]) => label)
    .filter((label) => (faceOf(model, label)?.copies.length ?? 0) > 1);
  return [...Map.groupBy(ranked, (label) => faceOf(model, label)).values()].map(([first]) => first);
}

/**
 * The counterparts of `points` at each other copy of the primitive that has the label `host`. A counterpart
 * is on the same primitive as its source, or like it on none, and no point is taken twice.
 */
export function imagesOf(
  { cloud, labels, model, result }: Draft,
  host: number,
  points: number[],
): Image[] {
  const owner = faceOf(model, host);
  if (!owner || !result || owner.copies.length < 2) return [];
  const { tree, spacing } = treeOf(cloud);
  const placeOf = (point: number): number[] => vectorAt(cloud.positions, point);
  const owners = new Map([...new Set(labels)].map((label) => [label, faceOf(model, label)]));
  const under = symmetriesOf(result, owner);
  const toBase = invert(motionTo(under, owner.copies.find(({ label }) => label === host)!.copy));
  const middle = mean(evenly(points, PROBES).map(placeOf));
  const radius = points.reduce(
    (most, point) => Math.max(most, distance(middle, placeOf(point))),
    0,
  );
  const sources = new Set(points);
  const taken = new Set(points);
  return owner.copies.flatMap(({ label, copy }): Image[] => {
    if (label === host) return [];
    const motion = compose(toBase, motionTo(under, copy));
    const back = invert(motion);
    const [x, y, z] = movePoint(motion, middle);
    const found = tree.within(x, y, z, radius + REACH * spacing).filter((point) => {
      const [backX, backY, backZ] = movePoint(back, placeOf(point));
      const source = taken.has(point) ? -1 : tree.nearest(backX, backY, backZ, REACH * spacing);
      return sources.has(source) && owners.get(labels[source]) === owners.get(labels[point]);
    });
    for (const point of found) taken.add(point);
    return found.length > 0 ? [{ label, copy, motion, points: found }] : [];
  });
}
