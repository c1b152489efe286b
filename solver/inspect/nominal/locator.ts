/** Distances to a nominal's bounded faces. */
import type { DistanceField } from '../../geometry/surface.ts';
import { PointTree } from '../../math/point-tree.ts';
import type { Samples } from './nominal.ts';

export class Locator {
  readonly samples: Samples;
  readonly tree: PointTree;
  /** Set by `gap`: the nearest sample, and the distance along its normal. */
  sample = -1;
  height = 0;
  readonly #faces: DistanceField[];

  /** Without `faces`, each sample stands for a small flat disc. */
  constructor(samples: Samples, faces: DistanceField[] = []) {
    this.samples = samples;
    this.tree = new PointTree(samples.positions);
    this.#faces = faces;
  }

  /** The distance to the nominal, or Infinity if that is more than about `reach`. */
  gap(x: number, y: number, z: number, reach: number): number {
    const { positions, normals, labels, spacing } = this.samples;
    this.sample = this.tree.nearest(x, y, z, reach + spacing);
    if (this.sample < 0) return Infinity;
    const at = 3 * this.sample;
    const dx = x - positions[at];
    const dy = y - positions[at + 1];
    const dz = z - positions[at + 2];
    const flat = dx * normals[at] + dy * normals[at + 1] + dz * normals[at + 2];
    const label = labels[this.sample];
    this.height =
      label >= 0 && label < this.#faces.length ? this.#faces[label].distance(x, y, z) : flat;
    const aside = Math.sqrt(Math.max(0, dx * dx + dy * dy + dz * dz - flat * flat));
    const beyond = Math.max(0, aside - spacing);
    return Math.sqrt(this.height * this.height + beyond * beyond);
  }
}
