/** Random surfaces of any kind in the table, made from its fields alone, and random places on them. */
import { fieldKinds, primitiveTypes } from '../../shared/geometry.ts';
import { addScaled, normalize, reject, scale } from '../../shared/vector.ts';
import { randomDirection } from './pose.ts';

export function randomGeometry(type, random) {
  const { dimension, fields } = primitiveTypes[type];
  const directions = [];
  const draw = {
    position: () => scale(randomDirection(random, dimension), random.between(0, 50)),
    // A second direction lies across the first.
    direction: () => {
      directions.push(normalize(directions.reduce(reject, randomDirection(random, dimension))));
      return directions.at(-1);
    },
    length: (field) => random.between(4, 8) * (field.startsWith('major') ? 3 : 1),
    angle: () => random.between(15, 70),
  };
  return Object.fromEntries([
    ['type', type],
    ...fields.map((field) => [field, draw[fieldKinds[field]](field)]),
  ]);
}

/** Clear of the poles. A surface with one pole lies on its positive side. */
export function randomParameters({ domain, dimension }, random) {
  const [u, v] = domain.map(({ periodic, poles = [] }) => {
    if (poles.length === 2) return poles[0] + random.between(0.1, 0.9) * (poles[1] - poles[0]);
    if (poles.length === 1) return poles[0] + random.between(8, 20);
    return periodic ? random.between(-3.1, 3.1) : random.between(-10, 10);
  });
  return [u, dimension === 2 ? 0 : v];
}

/** Points of the surface, each lifted along its normal by up to `height`. */
export function pointsNear(surface, random, count, height) {
  return Array.from({ length: count }, () => {
    const point = surface.evaluate(...randomParameters(surface, random));
    return addScaled(point, surface.project(point).normal, random.between(-height, height));
  });
}
