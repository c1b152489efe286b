/** Turns an exact design into a noisy, labelled scan with its model. */
import type { Cloud, Dimension, Labels } from '../../shared/cloud.ts';
import type { SymmetryGeometry } from '../../shared/geometry.ts';
import {
  compose,
  IDENTITY,
  moveGeometry,
  movePoint,
  reflectionIn,
  rotationAbout,
  translationBy,
  type Isometry,
} from '../../shared/isometry.ts';
import type { Model, ModelConstraint } from '../../shared/model.ts';
import { seededRandom } from '../../shared/random.ts';
import { DEGREE, scale } from '../../shared/vector.ts';
import type { Patch } from './patches.ts';

type DesignSymmetry = SymmetryGeometry & { id: string };

interface DesignPrimitive {
  id: string;
  patch: Patch;
  /** Points on each copy, at density 1. */
  points: number;
  under?: string[];
  /** The copies that are scanned; by default the base copy alone. */
  copies?: number[][];
}

export interface Design {
  dimension: Dimension;
  /** The standard deviation of each coordinate, in millimetres. */
  noise: number;
  symmetries: DesignSymmetry[];
  primitives: DesignPrimitive[];
  constraints: ModelConstraint[];
}

export interface SynthesisOptions {
  seed?: number;
  /** Moves the scan and the truth. In 2D it must keep the xy plane. */
  pose?: Isometry;
  /** Multiplies the number of points. */
  density?: number;
  noise?: number;
}

export interface SyntheticScan {
  cloud: Cloud;
  labels: Labels;
  /** Without start values. */
  model: Model;
  /** The same model with the exact geometry. */
  truth: Model;
  noise: number;
}

/** Stepping by this fraction of a side spreads any number of points evenly over a patch. */
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

/** Every copy under symmetries with these counts: `allCopies(2, 3)` is [0, 0] to [1, 2]. */
export function allCopies(...counts: number[]): number[][] {
  return counts.reduce<number[][]>(
    (copies, count) =>
      copies.flatMap((copy) => Array.from({ length: count }, (_, index) => [...copy, index])),
    [[]],
  );
}

function modelsOf(design: Design, pose: Isometry): { model: Model; truth: Model } {
  let label = 0;
  const primitives = design.primitives.map(({ id, patch, under = [], copies }) => ({
    id,
    type: patch.geometry.type,
    under,
    copies: (copies ?? [under.map(() => 0)]).map((copy) => ({ label: label++, copy })),
  }));
  const model: Model = {
    format: 'nfold-model',
    version: 1,
    symmetries: design.symmetries.map(({ id, type }) => ({ id, type })),
    primitives,
    constraints: design.constraints,
  };
  const truth: Model = {
    ...model,
    symmetries: design.symmetries.map((symmetry) => ({
      ...symmetry,
      ...moveGeometry(pose, symmetry),
    })),
    primitives: primitives.map((primitive, index) => ({
      ...primitive,
      ...moveGeometry(pose, design.primitives[index].patch.geometry),
    })),
  };
  return { model: structuredClone(model), truth: structuredClone(truth) };
}

export function synthesize(design: Design, options: SynthesisOptions = {}): SyntheticScan {
  const { seed = 1, pose = IDENTITY, density = 1, noise = design.noise } = options;
  const { dimension } = design;
  const random = seededRandom(seed);
  const { model, truth } = modelsOf(design, pose);
  const segments = model.primitives.flatMap(({ under, copies }, index) => {
    const { patch, points } = design.primitives[index];
    const symmetries = under.flatMap((id) => design.symmetries.filter((each) => each.id === id));
    return copies.map(({ label, copy }) => ({
      label,
      patch,
      count: Math.max(1, Math.round(points * density)),
      placement: compose(copyIsometry(symmetries, copy), pose),
    }));
  });

  const labels = new Int32Array(segments.reduce((sum, { count }) => sum + count, 0));
  const positions = new Float64Array(3 * labels.length);
  let next = 0;
  for (const { label, patch, count, placement } of segments) {
    const shift = random.uniform();
    for (let index = 0; index < count; index++, next++) {
      const u = (index + random.uniform()) / count;
      const point = movePoint(placement, patch.at(u, (shift + index * GOLDEN_FRACTION) % 1));
      for (let axis = 0; axis < dimension; axis++) {
        positions[3 * next + axis] = point[axis] + noise * random.gaussian();
      }
      labels[next] = label;
    }
  }
  return { cloud: { dimension, positions }, labels, model, truth, noise };
}

/** What makes copy `index` of one symmetry. */
export function symmetryIsometry(symmetry: SymmetryGeometry, index: number): Isometry {
  switch (symmetry.type) {
    case 'translation':
      return translationBy(scale(symmetry.step, index));
    case 'rotation':
      return rotationAbout(
        symmetry.point,
        symmetry.direction ?? [0, 0, 1],
        index * symmetry.angle * DEGREE,
      );
    case 'mirror':
      return index % 2 === 0 ? IDENTITY : reflectionIn(symmetry.point, symmetry.normal);
  }
}

/** What carries a base primitive that is `under` these symmetries to one of its copies. */
export function copyIsometry(under: SymmetryGeometry[], copy: number[]): Isometry {
  return under
    .map((symmetry, level) => symmetryIsometry(symmetry, copy[level]))
    .reduce(compose, IDENTITY);
}
