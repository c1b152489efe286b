/**
 * A short stretch of a thin chamfer or fillet fits a plane or a cylinder as well as its true cone or
 * torus. Tried as a ring about a neighbour's axis, it finds the other stretches. Those that are
 * faces of their own, like the tips of teeth, are parted again when labels are made connected.
 */
import { sampleOf, varianceAbout, type Surface } from '../../geometry/surface.ts';
import { coneAbout } from '../../geometry/surfaces/cone.ts';
import { torusAbout } from '../../geometry/surfaces/torus.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy } from '../../math/statistics.ts';
import { isNarrow } from './gaps.ts';
import { absorb, axesBeside, membersOf, type Partition } from './partition.ts';

const RING_POINTS = 100;
/** A ring may fit a stretch worse than its own surface does by this share of the noise's variance. */
const RING_LOSS = 0.6;
/** A torus must fit better than a cone by this share of the noise's variance. */
const TORUS_GAIN = 0.2;

function ringThrough(partition: Partition, label: number, points: number[]): Surface | undefined {
  const { graph, noises } = partition;
  const sample = sampleOf(graph, evenly(points, RING_POINTS));
  const costOf = (ring: Surface): number =>
    varianceAbout(ring, graph.positions, sample.points) +
    (ring.hasCentre ? TORUS_GAIN * noises[label].total ** 2 : 0);
  const rings = axesBeside(partition, points).flatMap((axis) => [
    coneAbout(sample, axis),
    torusAbout(sample, axis),
  ]);
  return leastBy(rings, costOf);
}

export function gatherRings(partition: Partition): void {
  const { graph, surfaces, noises } = partition;
  const members = membersOf(partition);
  const narrow = [...members.keys()]
    .filter((label) => isNarrow(partition, members[label]))
    .sort((a, b) => members[b].length - members[a].length);
  const fits = (ring: Surface, label: number, count: number): boolean => {
    const trial = evenly(members[label], count);
    const [own, about] = [surfaces[label], ring].map((each) =>
      varianceAbout(each, graph.positions, trial),
    );
    return (
      trial.length > 0 && about - own < RING_LOSS * (RING_POINTS / count) * noises[label].total ** 2
    );
  };
  for (const label of narrow) {
    if (members[label].length === 0) continue;
    const ring = ringThrough(partition, label, members[label]);
    if (!ring || !fits(ring, label, RING_POINTS)) continue;
    for (const other of narrow) {
      if (other === label || !fits(ring, other, 8) || !fits(ring, other, RING_POINTS / 2)) continue;
      absorb(partition, members, other, label);
    }
    surfaces[label] = ringThrough(partition, label, members[label]) ?? ring;
  }
}
