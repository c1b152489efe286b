/**
 * A plane section of a 3D fit, as a 2D fit. Each copy's facets show which stretch the plane cuts;
 * that is carried onto the true surface, and described as one line or circle, or else as arcs.
 */
import { compose, intoPlane, invert, movePoint } from '../../../shared/isometry.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import type { OverlayMesh } from '../../../shared/overlay.ts';
import type { SectionPlane } from '../../../shared/result.ts';
import {
  addScaled,
  cross,
  DEGREE,
  distance,
  dot,
  mean,
  norm,
  normalize,
  subtract,
  to3D,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { arcOf, distanceFromCurve, type Arc } from '../../geometry/curves/arc.ts';
import { circleThrough } from '../../geometry/curves/space-curve.ts';
import { cutTriangles } from '../../../shared/cut-triangles.ts';
import { distanceTo, type DistanceField } from '../../geometry/surface.ts';
import { PointTree } from '../../math/point-tree.ts';
import { thinned } from '../../math/sampling.ts';
import { usualReach } from '../../scan/points/scale.ts';
import { meshPatch, moveMesh } from '../faces/mesh.ts';
import { trimCopies } from '../faces/trimmed-copies.ts';
import { trimPatches } from '../faces/trimmed-patches.ts';
import { asFlatFit, type TracedCurve } from './traced-curves.ts';

/** Moves a point onto a surface, by Newton's method within the plane z = 0. */
function ontoSurface(surface: DistanceField, start: Vector): Vector[] {
  let point = start;
  for (let round = 0; round < 5; round++) {
    const { normal, distance } = surface.project(point);
    const slope = normal.slice(0, 2);
    if (norm(slope) < GRAZING) return [];
    point = addScaled(point, slope, -distance / dot(slope, slope));
  }
  return Math.abs(distanceTo(surface, point)) < ARC_TOLERANCE ? [point] : [];
}

function arcThrough(a: Vector, b: Vector, c: Vector): Arc {
  return arcOf({ type: 'circle', ...circleThrough(to3D(a), to3D(b), to3D(c)) });
}

const FACET_STEP = 3 * DEGREE;
/** Arcs may miss an ellipse, or another curve that is no circle, by this many mm. */
const ARC_TOLERANCE = 0.001;
const SHORTEST_ARC = 10 * ARC_TOLERANCE;
/** A surface only grazes the plane if the sine of the angle between them is below this. */
const GRAZING = Math.sin(1 * DEGREE);
const MOST_SUPPORTING_POINTS = 100_000;
/** A disc with room for this many scattered points is empty once in some million times. */
const SURE_NEIGHBOURS = 16;
const FEWEST_SAMPLES = 24;
const MOST_SAMPLES = 2000;

function areaOf({ positions, triangles }: OverlayMesh): number {
  let area = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(positions, triangles[at + corner]));
    area += norm(cross(subtract(b, a), subtract(c, a))) / 2;
  }
  return area;
}

function resample(line: Vector[], spacing: number): Vector[] {
  const lengths = line.slice(1).map((point, index) => distance(point, line[index]));
  const total = lengths.reduce((sum, length) => sum + length);
  const count = Math.min(Math.max(Math.ceil(total / spacing), FEWEST_SAMPLES), MOST_SAMPLES);
  let [side, passed] = [0, 0];
  return Array.from({ length: count + 1 }, (_, index) => {
    const along = (total * index) / count;
    while (side < lengths.length - 1 && passed + lengths[side] < along) passed += lengths[side++];
    const share = (along - passed) / (lengths[side] || 1);
    return addScaled(line[side], subtract(line[side + 1], line[side]), share);
  });
}

/** Describes points as a line or as arcs. Neighbouring arcs pass exactly through the point that they share. */
function describe(id: string, surface: DistanceField, given: Vector[]): TracedCurve[] {
  const probes = given.flatMap((point, index) =>
    index === 0 ? [point] : [...ontoSurface(surface, mean([given[index - 1], point])), point],
  );
  const points = given.length === 2 ? probes : given;
  const at = (share: number): Vector => probes[Math.round(share * (probes.length - 1))];
  const length = distance(at(0), at(1));
  const line = arcOf({ type: 'line', point: at(0), direction: normalize(subtract(at(1), at(0))) });
  if (probes.length === 2) return length > 0 ? [{ id, curve: line, points }] : [];
  const candidates =
    length < distance(at(0), at(0.5))
      ? [arcThrough(at(0), at(1 / 3), at(2 / 3))]
      : [line, arcThrough(at(0), at(0.5), at(1))];
  const tested =
    probes.length > 3
      ? probes
      : [0, 2].flatMap((end) => ontoSurface(surface, mean([probes[end], probes[1]])));
  const curve = candidates.find((one) =>
    tested.every((point) => distanceFromCurve(one, point) <= ARC_TOLERANCE),
  );
  if (curve) return [{ id, curve, points }];
  if (distance(at(0), at(0.5)) < SHORTEST_ARC) return [{ id, curve: line, points }];
  const middle = points.length >> 1;
  return [points.slice(0, middle + 1), points.slice(middle)].flatMap((half) =>
    describe(id, surface, half),
  );
}

/** Whether the scan has points at a place, which shows the notches that a patch runs across. */
function supportOf(positions: Float64Array): (point: Vector) => boolean {
  const tree = new PointTree(thinned(positions, MOST_SUPPORTING_POINTS));
  const reach = usualReach(tree, SURE_NEIGHBOURS);
  return ([x, y, z]) => tree.nearest(x, y, z, reach) >= 0;
}

export function cutModel(scan: FittedScan, plane: SectionPlane, observed: boolean): FittedScan {
  const inward = intoPlane(plane);
  // The notches of a plane and of a B-spline patch are cut out already.
  const trimmed = [
    ...trimCopies(scan, observed).map(({ patch, ...copy }) => ({
      ...copy,
      surface: patch.surface,
      shown: meshPatch(patch, FACET_STEP),
      notched: 'areas' in patch,
    })),
    ...trimPatches(scan, observed).map((copy) => ({ ...copy, notched: true })),
  ];
  const copies = trimmed.map((copy) => ({
    ...copy,
    mesh: moveMesh(compose(copy.isometry, inward), copy.shown).mesh,
  }));
  const scanned = copies.filter(({ name }) => name.label !== undefined);
  const area = scanned.reduce((sum, { mesh }) => sum + areaOf(mesh), 0);
  const count = scanned.reduce((sum, { positions }) => sum + positions.length / 3, 0);
  // Twice the scan's own, which lets ends reach across the corners that its points leave empty.
  const spacing = 2 * Math.sqrt(area / count);
  const traces = copies.flatMap(({ name, isometry, surface: base, notched, positions, mesh }) => {
    const lines = cutTriangles(mesh.positions, mesh.triangles);
    if (lines.length === 0) return [];
    const supports = notched ? () => true : supportOf(positions);
    const back = invert(compose(isometry, inward));
    const surface = base.moved(compose(isometry, inward));
    return lines.flatMap((flat) => {
      const runs: Vector[][] = [[]];
      for (const point of resample(flat, spacing).flatMap((one) => ontoSurface(surface, one))) {
        if (supports(movePoint(back, to3D(point)))) runs[runs.length - 1].push(point);
        else runs.push([]);
      }
      return runs.flatMap((points) =>
        points.length > 2 ? describe(name.primitive, surface, points) : [],
      );
    });
  });
  return asFlatFit(traces, { ...scan.result, plane });
}
