/** Generated solids, fitted from their true segmentation. */
import { parts } from './parts/index.ts';
import { seededRandom } from '../../shared/random.ts';
import { fitModel } from '../../solver/fit/fit.ts';
import { randomPose } from './pose.ts';

export function scanOfPart(id, { seed = 1, ...options } = {}) {
  const pose = randomPose(seededRandom(seed), 3);
  const { generate } = parts.find((part) => part.id === id);
  return { pose, ...generate({ seed, pose, points: 20_000, noise: 0.02, ...options }), ...options };
}

/** One primitive a face, which starts from the truth. */
export function modelOfFaces(faces) {
  const primitives = faces.map((face, label) => ({
    ...face,
    id: `${face.type}${label}`,
    under: [],
    copies: [{ label, copy: [] }],
  }));
  return { format: 'nfold-model', version: 1, symmetries: [], primitives, constraints: [] };
}

export function fitOfPart(id, options = {}) {
  const { cloud, labels, faces, ...truth } = scanOfPart(id, options);
  return { ...truth, faces, cloud, labels, result: fitModel(cloud, labels, modelOfFaces(faces)) };
}
