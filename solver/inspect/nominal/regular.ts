/** A drawing or solid lists faces; its symmetries and constraints are found from exact points on them. */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { InputError } from '../../../shared/errors.ts';
import {
  signedDistanceTo,
  type PrimitiveGeometry,
  type PrimitiveType,
} from '../../../shared/geometry.ts';
import { operandId, type Model, type StartValues } from '../../../shared/model.ts';
import type { Reconstruction } from '../../../shared/operations.ts';
import { dot, scale, vectorAt } from '../../../shared/vector.ts';
import { modelOf } from '../../fit/model-of.ts';
import type { Nominal, Samples } from './nominal.ts';
import { projectorOnto } from './sampler.ts';

/** In mm: CAD files round their numbers, and hold their own constraints, to about this. */
export const CAD_TOLERANCE = 1e-3;

type Found = Omit<Nominal, 'warnings'>;

const NO_MODEL: Model = {
  format: 'nfold-model',
  version: 1,
  symmetries: [],
  primitives: [],
  constraints: [],
};

function turnedOver<Face extends StartValues & { type: PrimitiveType }>(face: Face): Face {
  if (face.type === 'line') return { ...face, direction: scale(face.direction ?? [], -1) };
  return face.type === 'plane' ? { ...face, normal: scale(face.normal ?? [], -1) } : face;
}

/** Lines and planes face as their samples do; then the samples take their faces' normals. */
function facingOut({ result }: Reconstruction, samples: Samples): Found {
  const { positions, labels } = samples;
  const last = new Map(Array.from(labels, (label, index) => [label, index]));
  const faces: PrimitiveGeometry[] = [];
  const model = modelOf(result);
  result.primitives.forEach(({ copies }, index) => {
    const agreement = copies.reduce((sum, copy) => {
      const sample = last.get(copy.label);
      if (sample === undefined) return sum;
      const { normal } = projectorOnto(copy)(vectorAt(positions, sample));
      return sum + dot(normal, vectorAt(samples.normals, sample));
    }, 0);
    if (agreement < 0) model.primitives[index] = turnedOver(model.primitives[index]);
    for (const copy of copies) faces[copy.label] = agreement < 0 ? turnedOver(copy) : copy;
  });
  const projectors = faces.map(projectorOnto);
  const normals = samples.normals.slice();
  labels.forEach((label, index) => {
    if (label >= 0) normals.set(projectors[label](vectorAt(positions, index)).normal, 3 * index);
  });
  return { samples: { ...samples, normals }, faces, model };
}

/** The samples' labels in the reconstruction. A face that it lost or moved has none, on any sample. */
function faithfulLabels(
  { result, labels: found }: Reconstruction,
  samples: Samples,
  tolerance: number,
): Labels {
  const { positions } = samples;
  const copies = result.primitives.flatMap((primitive) => primitive.copies);
  const distances = new Map(copies.map((copy) => [copy.label, signedDistanceTo(copy)]));
  const liesOn = (sample: number, label: number): boolean => {
    const gap = distances.get(label)?.(
      positions[3 * sample],
      positions[3 * sample + 1],
      positions[3 * sample + 2],
    );
    return Math.abs(gap ?? Infinity) <= tolerance;
  };
  const labels = new Int32Array(found.length).fill(UNASSIGNED);
  for (const [face, own] of Map.groupBy(labels.keys(), (sample) => samples.labels[sample])) {
    if (face === UNASSIGNED) continue;
    // Samples at a face's very ends may have gone to its neighbours, or to none.
    const shares = [...Map.groupBy(own, (sample) => found[sample])]
      .sort((a, b) => b[1].length - a[1].length)
      .map(([label]) => label);
    const whole = shares.find((label) => own.every((sample) => liesOn(sample, label)));
    if (whole === undefined && !own.every((sample) => liesOn(sample, found[sample]))) continue;
    for (const sample of own) labels[sample] = whole ?? found[sample];
  }
  return labels;
}

/** Faces that the found model lacks join it as primitives of their own, and what has no face leaves. */
function completed(found: Found, sources: Labels, stated: PrimitiveGeometry[]): Found {
  const used = new Set(found.samples.labels);
  const primitives = found.model.primitives
    .map((each) => ({ ...each, copies: each.copies.filter(({ label }) => used.has(label)) }))
    .filter(({ copies }) => copies.length > 0);
  const ids = new Set(primitives.flatMap(({ id, under }) => [id, ...under]));
  const symmetries = found.model.symmetries.filter(({ id }) => ids.has(id));
  const constraints = found.model.constraints.filter(({ of }) =>
    of.every((operand) => ids.has(operandId(operand))),
  );
  const faces = found.faces.slice();
  const added = new Map<number, number>();
  const numbers = new Map<PrimitiveType, number>();
  const labels = found.samples.labels.map((known, sample) => {
    const source = sources[sample];
    if (known !== UNASSIGNED || source === UNASSIGNED) return known;
    if (!added.has(source)) {
      const face = stated[source];
      let number = (numbers.get(face.type) ?? 0) + 1;
      while (ids.has(face.type + number)) number++;
      numbers.set(face.type, number);
      const label = faces.push(face) - 1;
      added.set(source, label);
      primitives.push({
        id: face.type + number,
        ...face,
        under: [],
        copies: [{ label, copy: [] }],
      });
    }
    return added.get(source) as number;
  });
  const model = { ...found.model, symmetries, primitives, constraints };
  return { samples: { ...found.samples, labels }, faces, model };
}

/** What `reconstruct` finds is taken only where it still is the nominal's geometry. */
export function regularNominal(
  samples: Samples,
  faces: PrimitiveGeometry[],
  warnings: string[],
  reconstruct: (cloud: Cloud) => Reconstruction,
  tolerance = CAD_TOLERANCE,
): Nominal {
  const { dimension, positions, normals } = samples;
  let found: Reconstruction | undefined;
  try {
    found = reconstruct({ dimension, positions, normals: Float32Array.from(normals) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  if (found?.result.status === 'converged') {
    const regular = facingOut(found, {
      ...samples,
      labels: faithfulLabels(found, samples, tolerance),
    });
    return { ...completed(regular, samples.labels, faces), warnings };
  }
  const unlabelled = { ...samples, labels: samples.labels.map(() => UNASSIGNED) };
  return {
    ...completed({ samples: unlabelled, faces: [], model: NO_MODEL }, samples.labels, faces),
    warnings: [
      ...warnings,
      "The nominal's symmetries and constraints were not found, so each face is fitted alone.",
    ],
  };
}
