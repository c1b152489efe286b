/** Each face of a fitted scan on its own: its points, and their surface with no symmetry or constraint. */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { vectorAt } from '../../../shared/vector.ts';
import type { FaceField } from '../../geometry/fields.ts';
import { sampleOf, type Surface } from '../../geometry/surface.ts';
import { refine } from '../../geometry/surfaces/refine.ts';
import { PointTree } from '../../math/point-tree.ts';
import { linearRange } from '../../math/ranges.ts';
import { indicesWhere, pick } from '../../math/sampling.ts';

export interface OwnFace {
  label: number;
  /** The least-squares surface of `positions`, described by its point that is nearest to their centroid. */
  surface: Surface;
  /** The mean squared distance of `positions` from that surface. */
  variance: number;
  /** The rms distance of `positions` from their centroid. */
  spread: number;
  /** The points that count, which keep the margin from other faces. */
  positions: Float64Array;
  /** All its points, which say how far it reaches. */
  whole: Float64Array;
  /** Set where the margin would have left too little, and so was not kept. */
  narrow: boolean;
}

/** A margin must leave this share of a face's points. */
const LEAST_KEPT = 0.1;
const ITERATIONS = 40;

/** The indices of each label's points. */
export function pointsByLabel(labels: Labels): Map<number, number[]> {
  const points = new Map<number, number[]>();
  for (let index = 0; index < labels.length; index++) {
    const own = points.get(labels[index]);
    if (own) own.push(index);
    else points.set(labels[index], [index]);
  }
  return points;
}

export class OwnFaces {
  readonly #positions: Float64Array;
  readonly #labels: Labels;
  readonly #points: Map<number, number[]>;
  readonly #known = new Map<string, OwnFace>();

  constructor({ positions }: Cloud, labels: Labels) {
    this.#positions = positions;
    this.#labels = labels;
    this.#points = pointsByLabel(labels);
  }

  count(label: number): number {
    return this.#points.get(label)?.length ?? 0;
  }

  /** The face, fitted from `start`; undefined if it has fewer points than the surface has unknowns. */
  of(label: number, start: Surface, margin: number): OwnFace | undefined {
    const key = `${label} ${margin}`;
    if (this.count(label) < start.freedom) return undefined;
    if (this.#known.has(key)) return this.#known.get(key);
    const whole = pick(this.#positions, this.#points.get(label) ?? []);
    const inner = margin > 0 ? this.#awayFromOthers(label, start, whole, margin) : whole;
    const needed = Math.max(LEAST_KEPT * whole.length, 3 * (start.freedom + 1));
    const narrow = inner !== whole && inner.length < needed;
    const positions = narrow ? whole : inner;
    const { centroid, spread, points } = sampleOf({ positions });
    const { surface, variance } = refine(start.anchoredAt(centroid), positions, points, ITERATIONS);
    const anchored = surface.anchoredAt(centroid);
    const face = { label, surface: anchored, variance, spread, positions, whole, narrow };
    this.#known.set(key, face);
    return face;
  }

  #awayFromOthers(
    label: number,
    surface: Surface,
    own: Float64Array,
    margin: number,
  ): Float64Array {
    const [positions, labels] = [this.#positions, this.#labels];
    const box = [0, 1, 2].map((axis) => linearRange(own.filter((_, at) => at % 3 === axis)));
    const inBox = (index: number, axis: number): boolean =>
      positions[3 * index + axis] > box[axis][0] - margin &&
      positions[3 * index + axis] < box[axis][1] + margin;
    const others = indicesWhere(
      labels.length,
      (index) =>
        inBox(index, 0) &&
        inBox(index, 1) &&
        inBox(index, 2) &&
        labels[index] !== label &&
        labels[index] !== UNASSIGNED &&
        Math.abs(surface.distanceAt(positions, index)) < 2 * margin,
    );
    if (others.length === 0) return own;
    const tree = new PointTree(pick(positions, others));
    const isClear = (index: number): boolean => {
      const [x, y, z] = vectorAt(own, index);
      return tree.nearest(x, y, z, margin) < 0;
    };
    return pick(own, indicesWhere(own.length / 3, isClear));
  }
}

/** Each point's signed distance from a surface. */
export function distancesFrom(surface: FaceField, positions: Float64Array): Float64Array {
  const distances = new Float64Array(positions.length / 3);
  for (let at = 0; at < distances.length; at++) distances[at] = surface.distanceAt(positions, at);
  return distances;
}
