import { EMPTY_PROJECT, storeScan, withModel, withScan } from '../../main/project/project.ts';
import { seededRandom } from '../../shared/random.ts';

export const circleModel = {
  format: 'nfold-model',
  version: 1,
  symmetries: [],
  primitives: [{ id: 'bore', type: 'circle', under: [], copies: [{ label: 0, copy: [] }] }],
  constraints: [],
};

/** A noisy circle of radius 5, far from the origin. */
export function circleScan(points, seed = 1) {
  const random = seededRandom(seed);
  const positions = new Float64Array(3 * points);
  for (let index = 0; index < points; index++) {
    const angle = (2 * Math.PI * index) / points;
    const radius = 5 + random.between(-0.01, 0.01);
    positions[3 * index] = 5_000_000 + radius * Math.cos(angle);
    positions[3 * index + 1] = -20 + radius * Math.sin(angle);
  }
  const labels = new Int32Array(points);
  return { kind: 'points', warnings: [], cloud: { dimension: 2, positions }, labels };
}

export function circleProject(points, name = 'circle.csv') {
  const scan = withModel(storeScan(name, circleScan(points)), 'bore.json', circleModel);
  return withScan(EMPTY_PROJECT, scan);
}
