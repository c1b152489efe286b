/**
 * Finds the faces that are only scraps of a freeform area. Each fits within the noise, but its residuals have
 * a pattern, and it has no edge with the next. That shows only where the scan's true faces have no such pattern.
 */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import { add, DEGREE, norm } from '../../../shared/vector.ts';
import { pick, randomIndices } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { neighbourGraph, neighboursOf } from '../../scan/points/neighbours.ts';
import type { Segmentation } from '../segmentation.ts';

const MOST_POINTS = 100_000;
const NEIGHBOURS = 6;
/** What neighbours share of their residuals, as a share of the variance: below for a true face, above for a scrap. */
const TRUE_FACE = 0.04;
const PATTERNED = 0.12;
/** The true faces must have this share of the assigned points. */
const LEAST_TRUE = 0.15;
const TANGENT = Math.cos(25 * DEGREE);
/** The share of its border over which a scrap runs on into freeform, by how many reasons there are to doubt it. */
const OPEN = [0.45, 0.25, 0];
/** A face without a pattern is true if it has this share of the points. */
const LARGE = 0.01;
/** A cylinder whose mean normal is shorter than this is a bore or a pin. */
const ROUND = 0.4;

interface Tally {
  count: number;
  pairs: number;
  products: number;
  squares: number;
  normals: number[];
  border: number;
  /** The length of its smooth border with each label, in links. */
  smooth: Map<number, number>;
}

function talliesOf(cloud: Cloud, { labels: all, faces, noise }: Segmentation): Tally[] {
  const chosen = randomIndices(all.length, MOST_POINTS);
  const [positions, labels] = [pick(cloud.positions, chosen), chosen.map((point) => all[point])];
  const graph = neighbourGraph(positions, NEIGHBOURS);
  const tallies = faces.map((): Tally => ({
    count: 0,
    pairs: 0,
    products: 0,
    squares: 0,
    normals: [0, 0, 0],
    border: 0,
    smooth: new Map(),
  }));
  const isOutlier = (point: number): boolean =>
    2 * neighboursOf(graph, point).filter((other) => labels[other] === UNASSIGNED).length <
    NEIGHBOURS - 2;
  labels.forEach((label, point) => {
    if (label === UNASSIGNED) return;
    const [{ surface }, tally] = [faces[label], tallies[label]];
    const own = surface.measureAt(positions, point);
    tally.count++;
    tally.squares += own * own;
    tally.normals = add(tally.normals, [surface.normalX, surface.normalY, surface.normalZ]);
    for (const other of neighboursOf(graph, point)) {
      const beside = labels[other];
      if (beside === UNASSIGNED && isOutlier(other)) continue;
      const distance = surface.measureAt(positions, other);
      if (beside === label) {
        tally.pairs++;
        tally.products += own * distance;
        continue;
      }
      const neighbour = faces[beside]?.surface;
      neighbour?.measureAt(positions, other);
      const runsOn = neighbour
        ? Math.abs(surface.alignment(neighbour)) > TANGENT
        : Math.abs(distance) < 4 * noise + graph.reach[point] / 5;
      tally.border++;
      if (runsOn) tally.smooth.set(beside, (tally.smooth.get(beside) ?? 0) + 1);
    }
  });
  return tallies;
}

/** The labels of the scraps. A pattern within a third of the user's tolerance does not count. */
export function scrapsOf(cloud: Cloud, segmentation: Segmentation, tolerance = 0): Set<number> {
  const tallies = talliesOf(cloud, segmentation);
  const shared = ({ products, pairs }: Tally): number => products / (pairs || 1);
  const pattern = (tally: Tally): number => (shared(tally) * tally.count) / (tally.squares || 1);
  const total = sumOf(tallies, ({ count }) => count);
  const plain = sumOf(tallies, (tally) => (pattern(tally) < TRUE_FACE ? tally.count : 0));
  if (!(plain > LEAST_TRUE * total)) return new Set();
  const candidates = [...tallies.keys()].filter((label) => {
    const { count, normals } = tallies[label];
    const isBore =
      segmentation.faces[label].surface.type === 'cylinder' && norm(normals) < ROUND * count;
    return count > 0 && !isBore;
  });
  const isPatterned = (label: number): boolean =>
    pattern(tallies[label]) > PATTERNED + 2 / Math.sqrt(tallies[label].count) &&
    shared(tallies[label]) > (tolerance / 3) ** 2;
  const isSmall = (label: number): boolean =>
    tallies[label].count < LARGE * Math.min(MOST_POINTS, segmentation.labels.length);
  const openShare = (label: number, freeform: Set<number>): number =>
    sumOf(tallies[label].smooth, ([other, length]) =>
      other === UNASSIGNED || freeform.has(other) ? length : 0,
    ) / (tallies[label].border || 1);
  // A cone or torus has unknowns enough to follow the whole side of a blade, from edge to edge.
  const leastOpen = (label: number): number => {
    const isPliant = segmentation.faces[label].surface.freedom > 5;
    return OPEN[Number(isPliant) + Number(isPatterned(label))];
  };
  // Scraps lie among each other, so all doubtful faces are taken, and those that hold too few let go.
  const scraps = new Set(
    candidates.filter(
      (label) => isPatterned(label) || isSmall(label) || pattern(tallies[label]) > 2 * TRUE_FACE,
    ),
  );
  for (let size = Infinity; scraps.size < size;) {
    size = scraps.size;
    for (const label of scraps)
      if (openShare(label, scraps) < leastOpen(label)) scraps.delete(label);
  }
  // A run of true blends has no face with a pattern in it.
  const found = new Set([...scraps].filter(isPatterned));
  for (const label of found)
    for (const other of tallies[label].smooth.keys()) if (scraps.has(other)) found.add(other);
  return found;
}
