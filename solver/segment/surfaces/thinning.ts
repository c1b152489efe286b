/**
 * A dozen neighbours show a surface only if they spread over it in two directions, and wider than
 * the noise. Repeated points, close points along scan lines and very dense scans do not, until
 * they are thinned.
 */
import { seededRandom } from '../../../shared/random.ts';
import { quantile } from '../../../shared/statistics.ts';
import { type Field } from './field.ts';
import { varianceAbout } from '../../geometry/surfaces/refine.ts';
import { sampleOf } from './starts.ts';
import { FLAT, Surface } from './surface.ts';

const PROBES = 300;
/** In reaches: the least rms width of a neighbourhood across its length. A disc has 0.5. */
const LEAST_WIDTH = 0.2;
/** In widths: the most rms thickness of a neighbourhood. */
const MOST_THICKNESS = 0.2;
/** The share of neighbourhoods that must be good; the others may lie on edges and thin walls. */
const GOOD_SHARE = 0.4;

export function showsSurface(field: Field, thinEnough: boolean): boolean {
  const { neighbours, degree, positions, reach, roughness } = field;
  const random = seededRandom(4);
  let good = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const point = random.below(field.count);
    const points = [point, ...neighbours.subarray(point * degree, (point + 1) * degree)];
    const { centroid, directions } = sampleOf(field, points);
    const across = new Surface('plane', { point: centroid, direction: directions[1] }, FLAT);
    const width = Math.sqrt(varianceAbout(across, positions, points));
    const distinct = new Set(
      points.map((each) => positions.subarray(3 * each, 3 * each + 3).join()),
    );
    const spread = width > LEAST_WIDTH * reach[point] && distinct.size >= degree - 2;
    if (spread && (thinEnough || roughness[point] < MOST_THICKNESS * width)) good++;
  }
  return good > GOOD_SHARE * PROBES;
}

/** Keeps each point, in a seeded random order, unless a kept neighbour is within the usual gap. */
export function spacedPoints(field: Field): number[] {
  const { neighbours, degree, positions, reach, count } = field;
  const gap = quantile(reach, 0.5) / 2;
  const random = seededRandom(5);
  const order = Int32Array.from({ length: count }, (_, point) => point);
  const dropped = new Uint8Array(count);
  const kept: number[] = [];
  for (let rank = 0; rank < count; rank++) {
    const swap = rank + random.below(count - rank);
    const point = order[swap];
    order[swap] = order[rank];
    if (dropped[point]) continue;
    kept.push(point);
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      const other = neighbours[slot];
      const away = Math.hypot(
        positions[3 * other] - positions[3 * point],
        positions[3 * other + 1] - positions[3 * point + 1],
        positions[3 * other + 2] - positions[3 * point + 2],
      );
      if (away > gap) break;
      dropped[other] = 1;
    }
  }
  return kept.sort((a, b) => a - b);
}
