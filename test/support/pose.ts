import { compose, rotationAbout, translationBy } from '../../shared/isometry.ts';
import { normalize, scale } from '../../shared/vector.ts';

export function randomDirection(random, dimension = 3) {
  return normalize(Array.from({ length: dimension }, () => random.gaussian()));
}

/** Any turn, then a move of `reach` mm (by default up to 100). In 2D it keeps the xy plane. */
export function randomPose(random, dimension, reach = random.between(0, 100)) {
  const axis = dimension === 2 ? [0, 0, 1] : randomDirection(random);
  return compose(
    rotationAbout([0, 0, 0], axis, random.between(-Math.PI, Math.PI)),
    translationBy(scale(randomDirection(random, dimension), reach)),
  );
}
