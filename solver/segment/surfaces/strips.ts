/**
 * A chamfer, a fillet or a tooth's tip is a strip that runs between two supporting faces. Pieces of one
 * surface between the same supports are one face, unless a third face or a long empty stretch parts them.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { distance, mean, vectorAt } from '../../../shared/vector.ts';
import { evenly } from '../../math/sampling.ts';
import { neighboursOf } from '../../scan/points/neighbours.ts';
import { candidatesAt } from './gaps.ts';
import { TRIAL_POINTS } from './grow.ts';
import { commonSurface } from './merge.ts';
import { absorb, bordersOf, FIT_POINTS, membersOf, refitted, type Partition } from './partition.ts';

/** The least share of a piece's border that its two supports have together, and that the lesser one has. */
const SUPPORTS_SHARE = 0.75;
const SUPPORT_SHARE = 0.12;
/** A piece whose points have fewer contacts each than this with other faces is no strip. */
const LEAST_CONTACTS = 1;
/** Two pieces are one face only if the gap between them would hold fewer of the strip's points than this. */
const GAP_POINTS = 20;
/** The widest gap that two pieces of one strip may leave, in neighbourhood radii. */
const LONGEST_GAP = 8;
/** This many points of a third face in a gap show that it is real. */
const WALL_POINTS = 3;
/** Such points are looked for within this share of the gap's width from its middle. Its sides are at 0.5. */
const WALL_REACH = 0.65;

export function supportsOf(partition: Partition, points: number[]): number[] | undefined {
  const trial = evenly(points, FIT_POINTS);
  const sides = bordersOf(partition, trial).map(([label, { length }]) => ({ label, length }));
  const border = sides.reduce((sum, { length }) => sum + length, 0);
  if (sides.length < 2 || border < LEAST_CONTACTS * trial.length) return undefined;
  const [first, second] = sides;
  if (
    first.length + second.length < SUPPORTS_SHARE * border ||
    second.length < SUPPORT_SHARE * border
  )
    return undefined;
  return [first.label, second.label].sort((a, b) => a - b);
}

function isChanceGap(partition: Partition, pieces: number[][], supports: number[]): boolean {
  const { graph, labels } = partition;
  const { positions, reach } = graph;
  const { tree } = candidatesAt(partition, pieces[1]);
  let gap = LONGEST_GAP * reach[pieces[0][0]];
  let ends: number[] = [];
  for (const point of pieces[0]) {
    const near = tree.nearest(
      positions[3 * point],
      positions[3 * point + 1],
      positions[3 * point + 2],
      gap,
    );
    if (near < 0) continue;
    ends = [point, pieces[1][near]];
    gap = distance(vectorAt(positions, point), vectorAt(positions, ends[1]));
  }
  if (ends.length === 0) return false;
  const places = ends.map((end) => vectorAt(positions, end));
  const due = pieces.flatMap((piece, side) =>
    piece.filter((point) => distance(vectorAt(positions, point), places[side]) < gap),
  );
  if (due.length > 2 * GAP_POINTS) return false;
  const middle = mean(places);
  const expected = [...supports, ...ends.map((end) => labels[end]), UNASSIGNED];
  const around = new Set(ends);
  for (const point of around) {
    if (distance(vectorAt(positions, point), middle) > gap / 2 + reach[ends[0]]) continue;
    for (const other of neighboursOf(graph, point)) around.add(other);
  }
  const walls = [...around].filter(
    (point) =>
      !expected.includes(labels[point]) &&
      distance(vectorAt(positions, point), middle) < WALL_REACH * gap,
  );
  return walls.length < WALL_POINTS;
}

export function joinBrokenStrips(partition: Partition): void {
  const { surfaces, noises } = partition;
  const members = membersOf(partition);
  const supports = members.map((points) => supportsOf(partition, points));
  const strips = [...members.keys()]
    .filter((label) => supports[label])
    .sort((a, b) => members[a].length - members[b].length);
  strips.forEach((label, rank) => {
    for (const other of strips.slice(rank + 1)) {
      if (!supports[label]?.every((support) => supports[other]?.includes(support))) continue;
      if (!isChanceGap(partition, [members[label], members[other]], supports[label] ?? []))
        continue;
      const common = commonSurface(partition, members, [other, label], noises[other], TRIAL_POINTS);
      if (!common) continue;
      absorb(partition, members, label, other);
      surfaces[other] = refitted(partition, common, members[other]);
      return;
    }
  });
}
