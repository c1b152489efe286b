/** The move that puts two faces on one surface. They touch, or only a chance gap parts them. */
import { sampleOf, type Surface } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { attempt } from './attempt.ts';
import { chooseSurface } from './choose.ts';
import { areNear, isChanceGap, pieceOf, type Piece } from './connect.ts';
import {
  alignmentAt,
  axesBeside,
  bordersOf,
  FIT_POINTS,
  SMOOTH_COSINE,
  TRIAL_POINTS,
  type Partition,
} from './partition.ts';

/** A face is narrow if its points have this many neighbours each on other faces. */
const NARROW = 3;

/** The best surface for two faces, if it promises to lower the energy. `border` is their number of contacts. */
function commonSurface(partition: Partition, pair: number[], border: number): Surface | undefined {
  const { graph, surfaces, sizes, noise } = partition;
  const total = sizes[pair[0]] + sizes[pair[1]];
  const points = pair.flatMap((label) =>
    partition.sound(
      partition.pointsOf(label),
      Math.ceil(TRIAL_POINTS * (0.25 + sizes[label] / total)),
    ),
  );
  const axes = axesBeside(partition, points);
  const { surface } = chooseSurface(sampleOf(graph, points), noise, {
    known: surfaces[pair[0]],
    axes,
  });
  let loss = partition.price(surface, total) - 2 * border * partition.borderPrice;
  for (const label of pair) {
    const [now, then] = [surfaces[label], surface].map((each) =>
      partition.misfitOf(partition.pointsOf(label), each, TRIAL_POINTS),
    );
    // A fit to all the points will do better than this one to a few, by about half.
    loss += (then - now) / 2 - partition.price(surfaces[label], sizes[label]);
  }
  return loss < 0 ? surface : undefined;
}

function merge(partition: Partition, small: number, large: number, surface: Surface): boolean {
  return attempt(partition, () => {
    for (const point of partition.pointsOf(small).slice()) partition.assign(point, large);
    partition.reshape(large, surface);
    partition.refit(large);
  });
}

export function mergeFaces(partition: Partition): number {
  const { graph, surfaces, counts } = partition;
  const faces = partition.faces();
  const pieces = new Map<number, Piece>();
  const piece = (label: number): Piece => {
    if (pieces.get(label)?.points.length !== counts[label])
      pieces.set(label, pieceOf(graph, partition.pointsOf(label).slice()));
    return pieces.get(label)!;
  };
  const borders = new Map(
    faces.map((label) => [
      label,
      bordersOf(partition, evenly(partition.pointsOf(label), FIT_POINTS)),
    ]),
  );
  const narrow = faces.filter((label) => {
    const contacts = borders.get(label)!.reduce((sum, [, { length }]) => sum + length, 0);
    return contacts > NARROW * Math.min(counts[label], FIT_POINTS);
  });

  const withNeighbour = (label: number): boolean => {
    const points = evenly(partition.pointsOf(label), FIT_POINTS);
    return bordersOf(partition, points).some(([other, touching]) => {
      if (counts[other] < counts[label]) return false;
      if (alignmentAt(graph.positions, surfaces[label], surfaces[other], touching) < SMOOTH_COSINE)
        return false;
      if (!partition.isUntried('merge', [label, other])) return false;
      const common = commonSurface(
        partition,
        [other, label],
        (touching.length * counts[label]) / points.length,
      );
      return common && merge(partition, label, other, common);
    });
  };
  // The stretches of a strip need not touch, but they run along the same face.
  const acrossGap = (label: number): boolean =>
    narrow.includes(label) &&
    narrow.some((other) => {
      if (other === label || counts[other] < counts[label] || !areNear(piece(label), piece(other)))
        return false;
      const sides = [label, other].map((each) =>
        borders
          .get(each)!
          .slice(0, 3)
          .map(([side]) => side),
      );
      if (sides[0].filter((side) => sides[1].includes(side)).length < 2) return false;
      if (!partition.isUntried('bridge', [label, other])) return false;
      if (!isChanceGap(graph, piece(label), piece(other), surfaces[other])) return false;
      const common = commonSurface(partition, [other, label], 0);
      return common && merge(partition, label, other, common);
    });
  return faces.filter((label) => counts[label] > 0 && (withNeighbour(label) || acrossGap(label)))
    .length;
}
