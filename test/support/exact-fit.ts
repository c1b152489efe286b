import { synthesize } from '../../resources/examples/synthesize.ts';
import { seededRandom } from '../../shared/random.ts';

/** A generated scan with its true geometry in the place of a fit, and its points shuffled. */
export function withTruth({ cloud, labels, truth, noise }) {
  const random = seededRandom(labels.length);
  const order = [...labels.keys()];
  for (let index = order.length - 1; index > 0; index--) {
    const other = random.below(index + 1);
    [order[index], order[other]] = [order[other], order[index]];
  }
  const positions = cloud.positions.map(
    (_, at) => cloud.positions[3 * order[Math.floor(at / 3)] + (at % 3)],
  );
  return {
    cloud: { ...cloud, positions },
    labels: Int32Array.from(order, (index) => labels[index]),
    result: { ...truth, dimension: cloud.dimension, rms: noise },
  };
}

export const exactFit = (design, options = {}) => withTruth(synthesize(design, options));

/** A design of patches `p0`, `p1` and so on, which all share `each`. */
export function drawing(patches, each = {}, symmetries = []) {
  return {
    dimension: ['line', 'circle'].includes(patches[0].geometry.type) ? 2 : 3,
    noise: 0.005,
    symmetries,
    primitives: patches.map((patch, index) => ({ id: `p${index}`, patch, points: 30, ...each })),
    constraints: [],
  };
}
