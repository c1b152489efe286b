/** A drawing or solid lists faces; its symmetries and constraints are found from exact points on them. */
import type { Cloud } from '../../shared/cloud.ts';
import { InputError } from '../../shared/errors.ts';
import type { PrimitiveGeometry, PrimitiveType } from '../../shared/geometry.ts';
import type { Model, StartValues } from '../../shared/model.ts';
import type { Reconstruction } from '../../shared/operations.ts';
import { dot, scale, vectorAt } from '../../shared/vector.ts';
import { modelOf } from '../regularity/model-of.ts';
import type { Nominal, Samples } from './nominal.ts';
import { projectorOnto } from './sampler.ts';

/** In mm: CAD files round their numbers, and hold their own constraints, to about this. */
export const CAD_TOLERANCE = 1e-3;
/** Samples at the very ends of faces may be given to neither side. */
const LEAST_EXPLAINED = 0.98;

function unrelated(faces: PrimitiveGeometry[]): Model {
  const primitives = faces.map((face, label) => ({
    id: `${face.type}${label + 1}`,
    ...face,
    under: [],
    copies: [{ label, copy: [] }],
  }));
  return { format: 'nfold-model', version: 1, symmetries: [], primitives, constraints: [] };
}

function turnedOver<Face extends StartValues & { type: PrimitiveType }>(face: Face): Face {
  if (face.type === 'line') return { ...face, direction: scale(face.direction ?? [], -1) };
  return face.type === 'plane' ? { ...face, normal: scale(face.normal ?? [], -1) } : face;
}

/** Lines and planes face as their samples do; then the samples take their faces' normals. */
function facingOut({ result }: Reconstruction, samples: Samples): Omit<Nominal, 'warnings'> {
  const { positions, labels } = samples;
  const last = new Map(Array.from(labels, (label, index) => [label, index]));
  const faces: PrimitiveGeometry[] = [];
  const model = modelOf(result);
  result.primitives.forEach(({ copies }, index) => {
    const agreement = copies.reduce((sum, copy) => {
      const sample = last.get(copy.label) ?? 0;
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

/** What `reconstruct` finds is taken only if it still is the nominal's geometry. */
export function regularNominal(
  samples: Samples,
  faces: PrimitiveGeometry[],
  warnings: string[],
  reconstruct: (cloud: Cloud) => Reconstruction,
): Nominal {
  const { dimension, positions, normals } = samples;
  let found: Reconstruction | undefined;
  try {
    found = reconstruct({ dimension, positions, normals: Float32Array.from(normals) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const analytic = samples.labels.filter((label) => label >= 0).length;
  const { status, points = 0, rms = Infinity } = found?.result ?? {};
  if (
    !found ||
    status !== 'converged' ||
    rms > CAD_TOLERANCE ||
    points < LEAST_EXPLAINED * analytic
  ) {
    const warning =
      "The nominal's symmetries and constraints were not found, so each face is fitted alone.";
    return { samples, faces, model: unrelated(faces), warnings: [...warnings, warning] };
  }
  return { ...facingOut(found, { ...samples, labels: found.labels }), warnings };
}
