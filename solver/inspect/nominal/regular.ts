/** A drawing or solid lists faces; its symmetries and constraints are found from exact points on them. */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { InputError } from '../../../shared/errors.ts';
import { makeModel, type ModelCopy } from '../../../shared/model.ts';
import type { Reconstruction } from '../../../shared/operations.ts';
import { dot, vectorAt, type Vector } from '../../../shared/vector.ts';
import { modelOf, namer, narrowedTo } from '../../fit/model-of.ts';
import { fieldsByLabel, type FaceField } from '../../geometry/fields.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { sumOf } from '../../math/statistics.ts';
import type { Nominal, Samples } from './nominal.ts';

/** CAD files round their numbers, and hold their own constraints, to about this many mm. */
export const CAD_TOLERANCE = 1e-3;

type Found = Omit<Nominal, 'warnings'>;

/** Lines and planes face as their samples do; then the samples take their faces' normals. */
function facingOut({ result }: Reconstruction, samples: Samples): Found {
  const { positions, labels } = samples;
  const last = new Map(Array.from(labels, (label, index) => [label, index]));
  const faces: FaceField[] = [];
  for (const [label, field] of fieldsByLabel(result)) faces[label] = field;
  const normalAt = (sample: number): Vector =>
    faces[labels[sample]].project(vectorAt(positions, sample)).normal;
  const model = modelOf(result);
  result.primitives.forEach((primitive, index) => {
    const own = primitive.copies.map(({ label }) => label);
    const agreement = sumOf(
      own.flatMap((label) => last.get(label) ?? []),
      (sample) => dot(normalAt(sample), vectorAt(samples.normals, sample)),
    );
    if (agreement >= 0 || !surfaceOf(primitive).isFlat) return;
    Object.assign(model.primitives[index], surfaceOf(primitive).reversed().geometry());
    for (const copy of primitive.copies) faces[copy.label] = surfaceOf(copy).reversed();
  });
  const normals = samples.normals.slice();
  labels.forEach((label, index) => {
    if (label >= 0) normals.set(normalAt(index), 3 * index);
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
  const surfaces = fieldsByLabel(result);
  const liesOn = (sample: number, label: number): boolean =>
    Math.abs(surfaces.get(label)?.distanceAt(positions, sample) ?? Infinity) <= tolerance;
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
function completed(found: Found, sources: Labels, stated: FaceField[]): Found {
  const used = new Set(found.samples.labels);
  const kept = <Face extends { copies: ModelCopy[] }>(all: Face[]): Face[] =>
    all
      .map((each) => ({ ...each, copies: each.copies.filter(({ label }) => used.has(label)) }))
      .filter(({ copies }) => copies.length > 0);
  const model = narrowedTo(
    found.model,
    kept(found.model.primitives),
    kept(found.model.freeforms ?? []),
  );
  const faces = found.faces.slice();
  const added = new Map<number, number>();
  const nameOf = namer(model);
  const labels = found.samples.labels.map((known, sample) => {
    const source = sources[sample];
    if (known !== UNASSIGNED || source === UNASSIGNED) return known;
    if (!added.has(source)) {
      const face = stated[source];
      const label = faces.push(face) - 1;
      added.set(source, label);
      const geometry = face.geometry();
      const entry = {
        id: nameOf(geometry.type),
        ...geometry,
        under: [],
        copies: [{ label, copy: [] }],
      };
      if ('knots' in entry) (model.freeforms ??= []).push(entry);
      else model.primitives.push(entry);
    }
    return added.get(source) as number;
  });
  return { samples: { ...found.samples, labels }, faces, model };
}

/** A nominal with the regularities that `reconstruct` finds, wherever they keep the nominal's geometry. */
export function regularNominal(
  samples: Samples,
  faces: FaceField[],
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
    ...completed({ samples: unlabelled, faces: [], model: makeModel() }, samples.labels, faces),
    warnings: [
      ...warnings,
      "The nominal's symmetries and constraints were not found, so each face is fitted alone.",
    ],
  };
}
