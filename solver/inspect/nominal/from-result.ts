/** An earlier result as a nominal: its model as it stands, and each copy within its bounds. */
import { z } from 'zod';
import type { Dimension } from '../../../shared/cloud.ts';
import { InputError } from '../../../shared/errors.ts';
import type { SplineGeometry } from '../../../shared/freeform.ts';
import { compose, invert, moveDirection, movePoint } from '../../../shared/isometry.ts';
import { limits } from '../../../shared/limits.ts';
import { parseModel } from '../../../shared/model-schema.ts';
import { splinesOf, type ModelCopy } from '../../../shared/model.ts';
import type { Bounds } from '../../../shared/result.ts';
import { addScaled, dot, norm, subtract } from '../../../shared/vector.ts';
import { elementOf } from '../../fit/system/element.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import type { Projection, Surface } from '../../geometry/surface.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { motionTo, symmetryOf, type Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { mostBy } from '../../math/statistics.ts';
import type { Nominal } from './nominal.ts';
import { lowDiscrepancy, Sampler } from './sampler.ts';

const SAMPLES = { 2: 10_000, 3: 60_000, aCopy: 20 };
/** Bounds are widened by this factor: they come from a sample, and no two parts are scanned quite alike. */
const MARGIN = 1.03;

const vector = z.array(z.number()).min(2).max(3);
const boundsSchema = z.object({
  dimension: z.literal([2, 3]),
  primitives: z.array(
    z.object({
      copies: z.array(
        z.object({
          bounds: z.object({ middle: vector, halfEdges: z.array(vector).min(2).max(3) }),
        }),
      ),
    }),
  ),
});

/** About the length or area of a primitive within its bounds. */
function coveredBy({ halfEdges }: Bounds, { isFlat: flat }: Surface): number {
  const [a, b, c = 0] = halfEdges.map(norm).sort((one, other) => other - one);
  return halfEdges.length === 2
    ? 2 * a + (flat ? 0 : 4 * b)
    : 4 * a * b + (flat ? 0 : 8 * (a + b) * c);
}

/** Points of the box, moved onto the primitive, that are then still in the box. */
function* pointsWithin(bounds: Bounds, surface: Surface, count: number): Iterable<Projection> {
  const { middle, halfEdges } = bounds;
  const slack = 0.01 * Math.max(...halfEdges.map(norm));
  for (let index = 0, found = 0; found < count && index < 10 * count; index++) {
    const shares = lowDiscrepancy(index, halfEdges.length as Dimension);
    const sample = surface.project(
      halfEdges.reduce(
        (point, edge, at) => addScaled(point, edge, MARGIN * (2 * shares[at] - 1)),
        middle,
      ),
    );
    const offset = subtract(sample.point, middle);
    if (
      halfEdges.some(
        (edge) => Math.abs(dot(offset, edge)) > norm(edge) * (MARGIN * norm(edge) + slack),
      )
    )
      continue;
    found++;
    yield sample;
  }
}

/** The copies that rotations imply but that were not scanned: the next part may show other teeth. */
function missingCopies(copies: ModelCopy[], under: Symmetry[]): number[][] {
  const reduced = (copy: number[]): number[] =>
    copy.map((index, level) => under[level].reduce(index));
  const all = new Map(copies.map(({ copy }) => [reduced(copy).join(), reduced(copy)]));
  const scanned = all.size;
  under.forEach((symmetry, level) => {
    if (symmetry.type !== 'rotation' || all.size * symmetry.order > limits.copies) return;
    for (const copy of [...all.values()]) {
      for (let index = 0; index < symmetry.order; index++)
        all.set(copy.with(level, index).join(), copy.with(level, index));
    }
  });
  return [...all.values()].slice(scanned);
}

export function nominalOfResult(json: unknown): Nominal {
  const model = parseModel(json);
  const { data: stated } = boundsSchema.safeParse(json);
  const frame = { dimension: stated?.dimension ?? 3, origin: [0, 0, 0] };
  const placed = [...model.symmetries, ...model.primitives, ...splinesOf(model)].every(
    (entry) => elementOf(entry, frame).complete && (entry.type !== 'rotation' || entry.order),
  );
  if (!stated || !placed) {
    throw new InputError(
      'it is not the result of a fit, so it does not say where its primitives lie. Fit a model with --model',
    );
  }
  const faces: Surface[] = [];
  const boxes: Bounds[] = [];
  const symmetriesOver = (face: { id: string; under: string[] }): Symmetry[] =>
    face.under.map((id) => {
      const symmetry = model.symmetries.find((each) => each.id === id);
      if (!symmetry) throw new InputError(`"${face.id}" is under the unknown id "${id}"`);
      return symmetryOf(symmetry, frame.dimension);
    });
  const primitives = model.primitives.map((primitive, index) => {
    const under = symmetriesOver(primitive);
    const base = surfaceOf(primitive);
    const enter = (copy: number[], bounds: Bounds): ModelCopy => {
      boxes.push(bounds);
      return {
        label: faces.push(base.moved(motionTo(under, copy))) - 1,
        copy,
      };
    };
    const own = stated.primitives[index].copies.map(({ bounds }) => bounds);
    const copies = primitive.copies.map(({ copy }, at) => enter(copy, own[at]));
    const largest = mostBy([...own.keys()], (at) => coveredBy(own[at], base));
    for (const copy of missingCopies(primitive.copies, under)) {
      const motion = compose(invert(motionTo(under, copies[largest].copy)), motionTo(under, copy));
      const { middle, halfEdges } = own[largest];
      copies.push(
        enter(copy, {
          middle: movePoint(motion, middle),
          halfEdges: halfEdges.map((edge) => moveDirection(motion, edge)),
        }),
      );
    }
    return { ...primitive, copies };
  });

  const curves: Spline[] = [];
  const freeforms = splinesOf(model).map((spline) => {
    const under = symmetriesOver(spline);
    const base = new Spline(spline as SplineGeometry);
    const copies = [
      ...spline.copies.map(({ copy }) => copy),
      ...missingCopies(spline.copies, under),
    ].map((copy) => ({
      label: faces.length + curves.push(base.moved(motionTo(under, copy))) - 1,
      copy,
    }));
    return { ...spline, copies };
  });

  const { dimension } = stated;
  const extents = [
    ...faces.map((face, label) => coveredBy(boxes[label], face)),
    ...curves.map((curve) => curve.length),
  ];
  const cell = extents.reduce((sum, extent) => sum + extent, 0) / SAMPLES[dimension];
  if (!(cell > 0)) throw new InputError('its primitives have no extent');
  const sampler = new Sampler();
  faces.forEach((face, label) => {
    const count = Math.max(SAMPLES.aCopy, Math.round(extents[label] / cell));
    for (const sample of pointsWithin(boxes[label], face, count)) sampler.add(label, sample);
  });
  curves.forEach((curve, at) => {
    const count = Math.max(SAMPLES.aCopy, Math.round(curve.length / cell));
    for (const sample of curve.spreadAlong(count)) sampler.add(faces.length + at, sample);
  });
  const samples = sampler.finish(dimension, 3 * cell ** (1 / (dimension - 1)));
  return {
    samples,
    faces: [...faces, ...curves],
    model: { ...model, format: 'nfold-model', primitives, freeforms },
    warnings: [],
  };
}
