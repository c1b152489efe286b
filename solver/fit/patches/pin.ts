/** Bends a patch as little as will bring it through the edges that it shares with its neighbours. */
import { pack, subtract, type Vector } from '../../../shared/vector.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { controlNet } from './control-net.ts';
import { chartedOn } from './fit-patch.ts';

/** A point of an edge counts this many times as much as one that holds the inside still. */
const EDGE_WEIGHT = 30;
const MOST_ROUNDS = 5;
/** Knots are added up to this many control points. */
const MOST_CONTROLS = 1500;

/**
 * `edges` and `inside` are points along the outline and within it. Spans are halved, down to `narrowest`,
 * where an edge stays farther off than `goal`. `places` are the edges' parameters, if not the nearest.
 */
export function pinned(
  start: PatchSurface,
  edges: Vector[],
  inside: Vector[],
  { goal, narrowest, places }: { goal: number; narrowest: number; places?: Vector[] },
): PatchSurface {
  const { parameters } = chartedOn(start, pack([...edges, ...inside]));
  if (places) parameters.set(places.flat());
  const weights = new Float64Array(parameters.length / 2)
    .fill(1)
    .fill(EDGE_WEIGHT, 0, edges.length);
  let surface = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const misses = edges.map((point, at) =>
      subtract(point, surface.evaluate(parameters[2 * at], parameters[2 * at + 1])),
    );
    const far = [...edges.keys()].filter((at) => Math.hypot(...misses[at]) > goal);
    if (far.length === 0) break;
    if (round > 0) {
      const added = surface.bases.map(({ knots }, axis) => {
        const ends = far.map((at) => knots.findIndex((knot) => knot > parameters[2 * at + axis]));
        return [...new Set(ends)]
          .filter((end) => end > 0 && knots[end] - knots[end - 1] > 2 * narrowest)
          .map((end) => (knots[end] + knots[end - 1]) / 2);
      });
      const finer = surface.withKnots(added);
      if (finer.net.length === surface.net.length || finer.net.length > 3 * MOST_CONTROLS) break;
      surface = finer;
    }
    const positions = new Float64Array(3 * weights.length);
    positions.set(pack(misses));
    const shifts = controlNet(surface.bases, { positions, parameters, weights });
    surface = new PatchSurface(
      surface.bases,
      surface.net.map((value, at) => value + shifts[at]),
    );
  }
  return surface;
}
