/** A STEP file as a nominal. */
import type { BrepMesh } from '../../../shared/brep.ts';
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { InputError } from '../../../shared/errors.ts';
import type { Unit } from '../../../shared/scan.ts';
import { addScaled, cross, norm, normalize, subtract, vectorAt } from '../../../shared/vector.ts';
import { readStep } from '../../formats/step/read.ts';
import type { DistanceField } from '../../geometry/surface.ts';
import { sumOf } from '../../math/statistics.ts';
import { completeModel } from '../../reconstruct/reconstruct.ts';
import { findSymmetries } from '../../regularity/surfaces/find-symmetries.ts';
import { segmentationOf } from '../../segment/segmentation.ts';
import { mergeFaces, outwardSurface } from '../../topology/maximal-faces.ts';
import type { Nominal } from './nominal.ts';
import type { Oriented } from './poses.ts';
import { CAD_TOLERANCE, regularNominal } from './regular.ts';
import { lowDiscrepancy, Sampler } from './sampler.ts';
import { readStepIn } from './step-unit.ts';

const SAMPLES = { part: 60_000, aFace: 60 };

/** `count` points spread by area over the triangles of some faces, each with its triangle's normal. */
function* pointsOn(mesh: BrepMesh, faces: number[], count: number): Iterable<Oriented> {
  const triangles = faces.flatMap((face) =>
    Array.from({ length: mesh.faceStarts[face + 1] - mesh.faceStarts[face] }, (_, at) => {
      const [a, b, c] = vectorAt(mesh.triangles, mesh.faceStarts[face] + at).map((corner) =>
        vectorAt(mesh.positions, corner),
      );
      const [u, v] = [subtract(b, a), subtract(c, a)];
      return { a, u, v, twice: cross(u, v) };
    }),
  );
  const share = sumOf(triangles, ({ twice }) => norm(twice)) / count;
  let [covered, index] = [0, 0];
  for (const { a, u, v, twice } of triangles) {
    for (covered += norm(twice); (index + 0.5) * share < covered; index++) {
      const [s, t] = lowDiscrepancy(index, 2);
      const [alongU, alongV] = s + t > 1 ? [1 - s, 1 - t] : [s, t];
      yield { point: addScaled(addScaled(a, u, alongU), v, alongV), normal: normalize(twice) };
    }
  }
}

export async function nominalOfStep(path: string, unit?: Unit): Promise<Nominal> {
  const brep = await (unit ? readStepIn(path, unit) : readStep(path, { mesh: true }));
  const mesh = brep.mesh as BrepMesh;
  // Exporters split a hole in two halves; a scan shows one face.
  const merged = mergeFaces(brep, CAD_TOLERANCE).filter(({ primitive }) => primitive);
  const groups = merged.map(({ pieces }) => pieces);
  if (groups.length === 0)
    throw new InputError(`${path}: it has no plane, cylinder, sphere, cone or torus to fit`);
  const areaOf = (faces: number[]): number => sumOf(faces, (face) => brep.faces[face].area);
  const cell = areaOf([...brep.faces.keys()]) / SAMPLES.part;
  const labelOf = new Map(groups.flatMap((group, label) => group.map((face) => [face, label])));

  const sampler = new Sampler();
  const outward: DistanceField[] = [];
  const faces = merged.map(({ pieces: group, primitive, normal, surface: field }, label) => {
    const surface = primitive!.isFlat ? primitive!.with({ direction: normal }) : primitive!;
    const area = areaOf(group);
    const points = Math.max(SAMPLES.aFace, Math.round(area / cell));
    for (const { point } of pointsOn(mesh, group, points)) {
      sampler.add(label, surface.project(point));
      outward.push(field);
    }
    const touching = group.flatMap((face) =>
      brep.faces[face].neighbours.flatMap((other) => labelOf.get(other) ?? []),
    );
    return {
      surface,
      area,
      neighbours: [...new Set(touching)].filter((other) => other !== label),
    };
  });
  const freeform = [...brep.faces.keys()].filter((face) => !labelOf.has(face));
  for (const face of freeform) {
    const field = outwardSurface(brep.faces[face]);
    for (const { point } of pointsOn(mesh, [face], Math.ceil(areaOf([face]) / cell))) {
      sampler.add(UNASSIGNED, field.project(point));
      outward.push(field);
    }
  }
  const warnings = [...brep.warnings];
  if (freeform.length > 0) {
    warnings.push(
      `${freeform.length} freeform faces of the nominal help to align it, but are not fitted.`,
    );
  }

  const spacing = Math.sqrt(cell);
  const samples = sampler.finish(3, 1.5 * spacing);
  const scale = { noise: CAD_TOLERANCE / 10, spacing, tolerance: CAD_TOLERANCE };
  const nominal = regularNominal(
    samples,
    faces.map(({ surface }) => surface),
    warnings,
    (cloud) =>
      completeModel(findSymmetries(cloud, segmentationOf(cloud, samples.labels, faces, scale))),
  );
  return { ...nominal, outward };
}
