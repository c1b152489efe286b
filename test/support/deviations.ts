import { vectorAt } from '../../shared/vector.ts';
import { signedDistanceTo } from './plain-distance.ts';
import { geometryOf } from './violation.ts';

/** The deviation of each point that the model names, from its base primitives and symmetries. */
export function deviations({ cloud, labels }, model) {
  const byLabel = new Map(
    model.primitives.flatMap(({ id, copies }) =>
      copies.map(({ label, copy }) => [label, signedDistanceTo(geometryOf(model, { id, copy }))]),
    ),
  );
  const found = [];
  labels.forEach((label, index) => {
    if (byLabel.has(label)) found.push(byLabel.get(label)(...vectorAt(cloud.positions, index)));
  });
  return found;
}

export function rootMeanSquare(values) {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

export const rmsOf = (scan, model) => rootMeanSquare(deviations(scan, model));
