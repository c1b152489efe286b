/** Which side of each of a nominal's faces is air, so that more material can be a positive deviation. */
import type { FittedScan } from '../../../shared/operations.ts';
import { addScaled, dot, vectorAt, type Vector } from '../../../shared/vector.ts';
import { buildProfiles } from '../../build/profile/profiles.ts';
import { orientPoints } from '../../scan/points/oriented-points.ts';
import { fieldsByLabel } from '../../geometry/fields.ts';
import { encloses } from '../../geometry/polygon.ts';
import { surfacesByLabel } from '../../geometry/surfaces/index.ts';
import { evenly, pick, randomIndices } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { extentOf } from '../../scan/points/scale.ts';
import { cornersOf, isClosed } from '../../topology/nest.ts';
import { pointsByLabel } from '../faces/own-faces.ts';
import type { Nominal } from './nominal.ts';

/** By label: 1 where a face's positive side is air, −1 where it is material. A face that is not known is absent. */
export type Sides = Map<number, number>;

const VOTERS = 9;
const ORIENTED_POINTS = 60_000;
/** A probe lies this share of the part's size off its face: more than chords of `ARC_STEP` radians do. */
const PROBE_DEPTH = 5e-4;
const ARC_STEP = 0.02;

function sidesByVote(labels: Int32Array, vote: (label: number, index: number) => number): Sides {
  const sides: Sides = new Map();
  for (const [label, indices] of pointsByLabel(labels)) {
    const votes = label < 0 ? 0 : sumOf(evenly(indices, VOTERS), (index) => vote(label, index));
    if (votes !== 0) sides.set(label, Math.sign(votes));
  }
  return sides;
}

function sidesInPlane(scan: FittedScan): Sides {
  const { positions } = scan.cloud;
  const { profiles } = buildProfiles(scan, { observed: true });
  // Holes in an outline that is open would be taken for material.
  if (!profiles.every(isClosed)) return new Map();
  const outlines = profiles.map((profile) => cornersOf(profile, ARC_STEP));
  const inMaterial = (point: Vector): number =>
    outlines.filter((outline) => encloses(outline, point)).length % 2;
  const surfaces = fieldsByLabel(scan.result);
  const depth = PROBE_DEPTH * extentOf(positions).size;
  return sidesByVote(scan.labels, (label, index) => {
    const { point, normal } = surfaces.get(label)!.project(vectorAt(positions, index));
    return (
      inMaterial(addScaled(point, normal, -depth)) - inMaterial(addScaled(point, normal, depth))
    );
  });
}

function sidesInSpace({ cloud, labels, result }: FittedScan): Sides {
  const chosen = randomIndices(labels.length, ORIENTED_POINTS);
  const normals = cloud.normals && Float32Array.from(pick(cloud.normals, chosen));
  const { sheets, sheetOf } = orientPoints(
    { dimension: 3, positions: pick(cloud.positions, chosen), normals },
    chosen.map((index) => labels[index]),
    surfacesByLabel(result),
    result.rms,
  );
  const oriented = sheetOf.map((sheet) => sheets[sheet]?.label ?? -1);
  return sidesByVote(oriented, (_, index) => sheets[sheetOf[index]].sense);
}

/** A drawing or solid says where its material is. An earlier result does not, so the scan is asked. */
export function materialSides({ samples, faces, outward }: Nominal, scan: FittedScan): Sides {
  if (!outward) return scan.cloud.dimension === 2 ? sidesInPlane(scan) : sidesInSpace(scan);
  return sidesByVote(samples.labels, (label, sample) => {
    const point = vectorAt(samples.positions, sample);
    return Math.sign(
      dot(outward[sample].project(point).normal, faces[label].project(point).normal),
    );
  });
}
