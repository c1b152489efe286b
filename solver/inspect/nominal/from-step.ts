/** A STEP file as a nominal. */
import type { Brep, BrepMesh } from '../../../shared/brep.ts';
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { InputError } from '../../../shared/errors.ts';
import { signedDistanceTo, type PrimitiveGeometry } from '../../../shared/geometry.ts';
import {
  addScaled,
  cross,
  norm,
  normalize,
  scale,
  subtract,
  vectorAt,
} from '../../../shared/vector.ts';
import { readStep } from '../../formats/step/read.ts';
import { completeModel } from '../../reconstruct/reconstruct.ts';
import { findSymmetries } from '../../regularity/surfaces/find-symmetries.ts';
import type { Face } from '../../topology/face.ts';
import type { Nominal } from './nominal.ts';
import { CAD_TOLERANCE, regularNominal } from './regular.ts';
import { evenly, projectorOnto, Sampler, type Projector } from './sampler.ts';

const SAMPLES = { part: 60_000, aFace: 60 };

/** Exporters split a hole in two halves; a scan shows one face. */
function wholeFaces({ faces }: Brep): number[][] {
  const partition = new DisjointSets(faces.length);
  faces.forEach(({ geometry, neighbours }, index) => {
    if (geometry.type === 'freeform') return;
    const deviation = signedDistanceTo(geometry);
    for (const other of neighbours) {
      const { geometry: theirs, samples } = faces[other];
      const same = samples.every(([x, y, z]) => Math.abs(deviation(x, y, z)) < CAD_TOLERANCE);
      if (theirs.type === geometry.type && same) partition.join(index, other);
    }
  });
  const analytic = [...faces.keys()].filter((index) => faces[index].geometry.type !== 'freeform');
  return [...Map.groupBy(analytic, (index) => partition.find(index)).values()];
}

/** `count` points spread by area over the triangles of some faces, each with its triangle's normal. */
function* pointsOn(
  mesh: BrepMesh,
  faces: number[],
  count: number,
): Iterable<ReturnType<Projector>> {
  const triangles = faces.flatMap((face) =>
    Array.from({ length: mesh.faceStarts[face + 1] - mesh.faceStarts[face] }, (_, at) => {
      const [a, b, c] = vectorAt(mesh.triangles, mesh.faceStarts[face] + at).map((corner) =>
        vectorAt(mesh.positions, corner),
      );
      const [u, v] = [subtract(b, a), subtract(c, a)];
      return { a, u, v, twice: cross(u, v) };
    }),
  );
  const share = triangles.reduce((sum, { twice }) => sum + norm(twice), 0) / count;
  let [covered, index] = [0, 0];
  for (const { a, u, v, twice } of triangles) {
    for (covered += norm(twice); (index + 0.5) * share < covered; index++) {
      const [s, t] = evenly(index, 2);
      const [alongU, alongV] = s + t > 1 ? [1 - s, 1 - t] : [s, t];
      yield { point: addScaled(addScaled(a, u, alongU), v, alongV), normal: normalize(twice) };
    }
  }
}

export async function nominalOfStep(path: string): Promise<Nominal> {
  const brep = await readStep(path, { mesh: true });
  const mesh = brep.mesh as BrepMesh;
  const groups = wholeFaces(brep);
  if (groups.length === 0)
    throw new InputError(`${path}: it has no plane, cylinder, sphere, cone or torus to fit`);
  const areaOf = (faces: number[]): number =>
    faces.reduce((sum, face) => sum + brep.faces[face].area, 0);
  const cell = areaOf([...brep.faces.keys()]) / SAMPLES.part;
  const labelOf = new Map(groups.flatMap((group, label) => group.map((face) => [face, label])));

  const sampler = new Sampler();
  const faces = groups.map((group, label): Face => {
    const { geometry: stored, outward } = brep.faces[group[0]];
    const geometry = (
      stored.type === 'plane' ? { ...stored, normal: scale(stored.normal, outward) } : stored
    ) as PrimitiveGeometry;
    const area = areaOf(group);
    const points = Math.max(SAMPLES.aFace, Math.round(area / cell));
    const project = projectorOnto(geometry);
    for (const { point } of pointsOn(mesh, group, points)) sampler.add(label, project(point));
    const touching = group.flatMap((face) =>
      brep.faces[face].neighbours.flatMap((other) => labelOf.get(other) ?? []),
    );
    return {
      label,
      geometry,
      points,
      rms: 0,
      area,
      neighbours: [...new Set(touching)].filter((other) => other !== label),
    };
  });
  const freeform = [...brep.faces.keys()].filter((face) => !labelOf.has(face));
  for (const sample of pointsOn(mesh, freeform, Math.ceil(areaOf(freeform) / cell)))
    sampler.add(UNASSIGNED, sample);
  const warnings = [...brep.warnings];
  if (freeform.length > 0) {
    warnings.push(
      `${freeform.length} freeform faces of the nominal help to align it, but are not fitted.`,
    );
  }

  const spacing = Math.sqrt(cell);
  const samples = sampler.finish(3, 1.5 * spacing);
  const segmentation = {
    labels: samples.labels,
    faces,
    noise: CAD_TOLERANCE / 10,
    spacing,
    unassignedShare: 0,
  };
  const options = { tolerance: CAD_TOLERANCE };
  return regularNominal(
    samples,
    faces.map(({ geometry }) => geometry),
    warnings,
    (cloud) => completeModel(findSymmetries(cloud, segmentation, options), options),
  );
}
