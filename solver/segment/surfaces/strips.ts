/**
 * A chamfer, a fillet or a tooth's tip is a strip between two faces, its rails. Pieces of one surface
 * between the same rails are one face, unless a third face or a long empty stretch parts them.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { distance, mean, vectorAt } from '../../../shared/vector.ts';
import { searchable } from './gaps.ts';
import { TRIAL_POINTS } from './grow.ts';
import { commonSurface } from './merge.ts';
import { FIT_POINTS, contactsOf, membersOf, relabel, type Partition } from './partition.ts';
import { refine, thin } from '../../geometry/surfaces/refine.ts';

/** The least share of a piece's border that its two rails have, and that the lesser has. */
const RAILS_SHARE = 0.75;
const RAIL_SHARE = 0.12;
/** A piece whose points have fewer contacts each than this with other faces is no strip. */
const LEAST_CONTACTS = 1;
/** The most of the strip's points that may have been due in a gap. */
const GAP_POINTS = 20;
/** In reaches. */
const LONGEST_GAP = 8;
/** This many points of a third face in a gap show that it is real. */
const WALL_POINTS = 3;
/** In gaps, from a gap's middle: its walls stand at 0.5. */
const WALL_REACH = 0.65;

export function railsOf(partition: Partition, points: number[]): number[] | undefined {
  const trial = thin(points, FIT_POINTS);
  const sides = [...contactsOf(partition, trial)]
    .filter(([label]) => label !== UNASSIGNED)
    .map(([label, { length }]) => ({ label, length }))
    .sort((a, b) => b.length - a.length);
  const border = sides.reduce((sum, { length }) => sum + length, 0);
  if (sides.length < 2 || border < LEAST_CONTACTS * trial.length) return undefined;
  const [first, second] = sides;
  if (first.length + second.length < RAILS_SHARE * border || second.length < RAIL_SHARE * border)
    return undefined;
  return [first.label, second.label].sort((a, b) => a - b);
}

function isChanceGap(partition: Partition, pieces: number[][], rails: number[]): boolean {
  const { field, labels } = partition;
  const { positions, neighbours, degree, reach } = field;
  const { tree } = searchable(partition, pieces[1]);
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
  const expected = [...rails, ...ends.map((end) => labels[end]), UNASSIGNED];
  const around = new Set(ends);
  for (const point of around) {
    if (distance(vectorAt(positions, point), middle) > gap / 2 + reach[ends[0]]) continue;
    for (const other of neighbours.subarray(point * degree, (point + 1) * degree))
      around.add(other);
  }
  const walls = [...around].filter(
    (point) =>
      !expected.includes(labels[point]) &&
      distance(vectorAt(positions, point), middle) < WALL_REACH * gap,
  );
  return walls.length < WALL_POINTS;
}

export function joinBrokenStrips(partition: Partition): void {
  const { field, surfaces, noises } = partition;
  const members = membersOf(partition);
  const rails = members.map((points) => railsOf(partition, points));
  const strips = [...members.keys()]
    .filter((label) => rails[label])
    .sort((a, b) => members[a].length - members[b].length);
  strips.forEach((label, rank) => {
    for (const other of strips.slice(rank + 1)) {
      if (!rails[label]?.every((rail) => rails[other]?.includes(rail))) continue;
      if (!isChanceGap(partition, [members[label], members[other]], rails[label] ?? [])) continue;
      const common = commonSurface(partition, members, [other, label], noises[other], TRIAL_POINTS);
      if (!common) continue;
      relabel(partition, members[label], other);
      members[other] = members[other].concat(members[label]);
      surfaces[other] = refine(common, field.positions, thin(members[other], FIT_POINTS)).surface;
      return;
    }
  });
}
