/**
 * Which side of a cloud is outside. The points come in groups, such as faces, whose normals agree
 * among themselves, so one sign a group is sought. Neighbours in different groups vote on whether their
 * signs are the same, and the strongest votes are followed first.
 */
import { median } from '../../../shared/statistics.ts';
import { add, dot, mean, norm, scale, subtract, vectorAt } from '../../../shared/vector.ts';
import { evenly } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import type { NeighbourGraph } from './neighbours.ts';
import type { Scale } from './scale.ts';

export interface GroupedPoints {
  positions: Float64Array;
  normals: Float32Array;
  /** Each point's group, or −1 for a point that is left out. */
  groups: Int32Array;
  groupCount: number;
}

/** Above this cosine, two normals are too alike for the edge between them to tell their senses. */
export const SMOOTH = 0.9;
/** A scan's own normals are trusted if this share of them, less the others, agrees with the votes. */
const TRUSTED = 0.8;
/** How many points stand for a piece of the surface as a source of winding number, and as probes. */
const SOURCES = 4000;
const PROBES = 15;

/**
 * 1 if two neighbours' normals point to the same side, −1 if not, 0 if that cannot be told. Across an
 * edge, convex or concave, each point lies on the same side of the other's tangent plane. Parallel
 * planes with a gap between them may be a step or a thin wall, and do not vote.
 */
export function agreement(
  { positions, normals }: Pick<GroupedPoints, 'positions' | 'normals'>,
  first: number,
  second: number,
  noise: number,
): number {
  let [cosine, rise, fall, square] = [0, 0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const step = positions[3 * second + axis] - positions[3 * first + axis];
    cosine += normals[3 * first + axis] * normals[3 * second + axis];
    rise += step * normals[3 * first + axis];
    fall += step * normals[3 * second + axis];
    square += step * step;
  }
  if (Math.abs(cosine) < SMOOTH)
    return Math.min(Math.abs(rise), Math.abs(fall)) > 2 * noise ? -Math.sign(rise * fall) : 0;
  const explained = 2 * noise + Math.sqrt(square * Math.max(0, 1 - cosine * cosine));
  return Math.max(Math.abs(rise), Math.abs(fall)) < explained ? Math.sign(cosine) : 0;
}

function addVote(
  votes: Map<number, number>,
  count: number,
  a: number,
  b: number,
  vote: number,
): void {
  const key = Math.min(a, b) * count + Math.max(a, b);
  votes.set(key, (votes.get(key) ?? 0) + vote);
}

/** Joins the groups into pieces within which the signs agree. The votes are summed again as pieces grow. */
function followVotes(votes: Map<number, number>, signs: Int8Array): number[][] {
  const count = signs.length;
  const pieceOf = Int32Array.from(signs, (_, group) => group);
  const pieces = Array.from(signs, (_, group) => [group]);
  for (;;) {
    const between = new Map<number, number>();
    for (const [key, vote] of votes) {
      const [a, b] = [Math.floor(key / count), key % count];
      if (pieceOf[a] === pieceOf[b]) votes.delete(key);
      else addVote(between, count, pieceOf[a], pieceOf[b], vote * signs[a] * signs[b]);
    }
    const ranked = [...between].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
    if (!ranked[0]?.[1]) return pieces.filter(({ length }) => length > 0);
    const before = signs.slice();
    for (const [key, vote] of ranked) {
      if (2 * Math.abs(vote) < Math.abs(ranked[0][1])) break;
      const [a, b] = [Math.floor(key / count), key % count];
      const [kept, joined] = [pieceOf[a], pieceOf[b]].sort(
        (p, q) => pieces[q].length - pieces[p].length,
      );
      if (kept === joined) continue;
      const sign = Math.sign(vote) * before[a] * signs[a] * before[b] * signs[b];
      for (const group of pieces[joined].splice(0)) {
        signs[group] *= sign;
        pieceOf[group] = kept;
        pieces[kept].push(group);
      }
    }
  }
}

interface Dipole {
  point: number[];
  /** The outward normal, times the area that the point stands for. */
  normal: number[];
}

/** The winding number: about 1 inside the material, 0 outside, and a half in a hole of its surface. */
function windingAt(dipoles: Dipole[], place: number[]): number {
  const angle = sumOf(dipoles, ({ point, normal }) => {
    const offset = subtract(point, place);
    return dot(offset, normal) / (norm(offset) ** 2 + norm(normal)) ** 1.5;
  });
  return angle / (4 * Math.PI);
}

/** Whether a piece's normals point outwards (1) or inwards (−1), given the larger pieces. */
function senseOf(piece: Dipole[], larger: Dipole[], spacing: number): number {
  const probes = evenly(piece, PROBES);
  const windings = probes.map(({ point }) => windingAt(larger, point));
  const winding = median(windings);
  if (Math.abs(winding - 0.5) < 0.25) {
    const fall = sumOf(probes.entries(), ([index, { point, normal }]) =>
      Math.sign(
        windings[index] - windingAt(larger, add(point, scale(normal, spacing / norm(normal)))),
      ),
    );
    return fall < 0 ? -1 : 1;
  }
  const centre = mean(piece.map(({ point }) => point));
  const volume = sumOf(piece, ({ point, normal }) => dot(subtract(point, centre), normal));
  return volume < 0 === winding < 0.5 ? -1 : 1;
}

/** The sign that turns each group's normals outwards. `given` are the scan's own normals, of any sense. */
export function outwardSigns(
  points: GroupedPoints,
  { degree, neighbours }: NeighbourGraph,
  { noise, spacing }: Scale,
  given?: ArrayLike<number>,
): Int8Array {
  const { positions, normals, groups, groupCount } = points;
  const votes = new Map<number, number>();
  const members = Array.from({ length: groupCount }, (): number[] => []);
  const support = new Float64Array(groupCount);
  groups.forEach((group, point) => {
    if (group < 0) return;
    members[group].push(point);
    if (given) support[group] += Math.sign(dot(vectorAt(given, point), vectorAt(normals, point)));
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      const other = groups[neighbours[slot]];
      if (other < 0 || other === group) continue;
      addVote(votes, groupCount, group, other, agreement(points, point, neighbours[slot], noise));
    }
  });
  const signs = new Int8Array(groupCount).fill(1);
  const pieces = followVotes(votes, signs)
    .map((piece) => ({ piece, held: piece.flatMap((group) => members[group]) }))
    .sort((a, b) => b.held.length - a.held.length);
  const total = sumOf(members, ({ length }) => length);
  const supportOf = (piece: number[]): number =>
    sumOf(piece, (group) => signs[group] * support[group]);
  const trusted = sumOf(pieces, ({ piece }) => Math.abs(supportOf(piece))) > TRUSTED * total;
  const dipolesOf = (held: number[]): Dipole[] => {
    const kept = evenly(held, Math.max(PROBES, Math.ceil((SOURCES * held.length) / total)));
    const area = (spacing ** 2 * held.length) / kept.length;
    return kept.map((point) => ({
      point: vectorAt(positions, point),
      normal: scale(vectorAt(normals, point), area * signs[groups[point]]),
    }));
  };
  if (trusted) {
    support.forEach((sum, group) => (signs[group] = Math.sign(sum) || signs[group]));
    // Only a closed surface can show that all its normals point inwards.
    const all = dipolesOf(pieces[0].held);
    const closed = norm(mean(all.map(({ normal }) => normal))) < 0.1 * norm(all[0].normal);
    return closed && senseOf(all, [], spacing) < 0 ? signs.map((sign) => -sign) : signs;
  }
  const larger: Dipole[] = [];
  for (const { piece, held } of pieces) {
    const sense = senseOf(dipolesOf(held), larger, spacing);
    for (const group of piece) signs[group] *= sense;
    if (larger.length < 2 * SOURCES) larger.push(...dipolesOf(held));
  }
  return signs;
}
