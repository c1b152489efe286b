/**
 * A plane section of a 3D fit, as a 2D fit. Each copy's facets show which stretch the plane cuts;
 * that is carried onto the true surface, and described as one line or circle, or else as arcs.
 */
import { signedDistanceTo } from '../../../shared/geometry.ts';
import { invert, movePoint, movePrimitive } from '../../../shared/isometry.ts';
import type { OverlayMesh } from '../../../shared/overlay.ts';
import type { SectionPlane } from '../../../shared/result.ts';
import {
  DEGREE,
  addScaled,
  cross,
  distance,
  dot,
  mean,
  norm,
  normalize,
} from '../../../shared/vector.ts';
import { subtract, vectorAt, type Vector } from '../../../shared/vector.ts';
import type { FittedScan } from '../copies/copies.ts';
import { meshPatch, moveMesh } from '../faces/mesh.ts';
import { supportOf } from '../../extent/support.ts';
import { trimCopies } from '../faces/trimmed-copies.ts';
import { distanceTo, type Curve } from '../../geometry/curves/intersections.ts';
import { flatten, place, planePlacement } from '../../topology/body.ts';
import { asFlatFit, type TracedCurve } from './traced-curves.ts';

type FlatDistance = (point: Vector) => number;

const FACET_STEP = 3 * DEGREE;
/** Millimetres by which arcs may miss an ellipse or another curve that is no circle. */
const ARC_TOLERANCE = 0.001;
const SHORTEST_ARC = 10 * ARC_TOLERANCE;
/** Millimetres: the step of a numerical gradient. */
const PROBE = 1e-4;
/** A surface that meets the plane at less than this only grazes it. */
const GRAZING = Math.sin(1 * DEGREE);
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

function cutMesh({ positions, triangles }: OverlayMesh, plane: SectionPlane): Vector[][] {
  const heights = new Float64Array(positions.length / 3).map((_, index) =>
    dot(subtract(vectorAt(positions, index), plane.point), plane.normal),
  );
  // Keyed by place, so that a stretch runs on across a seam.
  const links = new Map<string, { from: Vector; to: Vector }>();
  for (let at = 0; at < triangles.length; at += 3) {
    const crossings: Vector[] = [];
    for (let side = 0; side < 3; side++) {
      const [a, b] = [triangles[at + side], triangles[at + ((side + 1) % 3)]];
      if (heights[a] < 0 === heights[b] < 0) continue;
      const [low, high] = heights[a] < 0 ? [a, b] : [b, a];
      const [start, end] = [vectorAt(positions, high), vectorAt(positions, low)];
      const share = heights[high] / (heights[high] - heights[low]);
      crossings[Number(low === a)] = addScaled(start, subtract(end, start), share);
    }
    const [from, to] = crossings;
    if (from && distance(from, to) > 0) links.set(String(from), { from, to });
  }
  const reached = new Set([...links.values()].map(({ to }) => String(to)));
  const starts = [...links.keys()].sort((a, b) => Number(reached.has(a)) - Number(reached.has(b)));
  return starts.flatMap((start) => {
    const line: Vector[] = [];
    for (let link = links.get(start); link; link = links.get(String(link.to))) {
      links.delete(String(link.from));
      if (line.length === 0) line.push(link.from);
      line.push(link.to);
    }
    return line.length > 0 ? [line] : [];
  });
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

/** Newton's method within the plane. */
function ontoSurface(deviation: FlatDistance, start: Vector): Vector[] {
  let point = start;
  for (let round = 0; round < 5; round++) {
    const [x, y] = point;
    const slope = [
      (deviation([x + PROBE, y]) - deviation([x - PROBE, y])) / (2 * PROBE),
      (deviation([x, y + PROBE]) - deviation([x, y - PROBE])) / (2 * PROBE),
    ];
    if (norm(slope) < GRAZING) return [];
    point = addScaled(point, slope, -deviation(point) / dot(slope, slope));
  }
  return Math.abs(deviation(point)) < ARC_TOLERANCE ? [point] : [];
}

function circleThrough(a: Vector, b: Vector, c: Vector): Curve {
  const [u, v] = [subtract(b, a), subtract(c, a)];
  const [uu, vv] = [dot(u, u), dot(v, v)];
  const across = [v[1] * uu - u[1] * vv, u[0] * vv - v[0] * uu];
  const center = addScaled(a, across, 0.5 / cross(u, v)[2]);
  return { type: 'circle', center, radius: distance(center, a) };
}

/** Neighbouring arcs pass exactly through the point that they share. */
function describe(id: string, deviation: FlatDistance, given: Vector[]): TracedCurve[] {
  const probes = given.flatMap((point, index) =>
    index === 0 ? [point] : [...ontoSurface(deviation, mean([given[index - 1], point])), point],
  );
  const points = given.length === 2 ? probes : given;
  const at = (share: number): Vector => probes[Math.round(share * (probes.length - 1))];
  const length = distance(at(0), at(1));
  const line: Curve = { type: 'line', point: at(0), direction: normalize(subtract(at(1), at(0))) };
  if (probes.length === 2) return length > 0 ? [{ id, curve: line, points }] : [];
  const candidates =
    length < distance(at(0), at(0.5))
      ? [circleThrough(at(0), at(1 / 3), at(2 / 3))]
      : [line, circleThrough(at(0), at(0.5), at(1))];
  const tested =
    probes.length > 3
      ? probes
      : [0, 2].flatMap((end) => ontoSurface(deviation, mean([probes[end], probes[1]])));
  const curve = candidates.find((one) =>
    tested.every((point) => distanceTo(one, point) <= ARC_TOLERANCE),
  );
  if (curve) return [{ id, curve, points }];
  if (distance(at(0), at(0.5)) < SHORTEST_ARC) return [{ id, curve: line, points }];
  const middle = points.length >> 1;
  return [points.slice(0, middle + 1), points.slice(middle)].flatMap((half) =>
    describe(id, deviation, half),
  );
}

export function cutModel(scan: FittedScan, plane: SectionPlane, observed: boolean): FittedScan {
  const placement = planePlacement(plane);
  const copies = trimCopies(scan, observed).map((copy) => ({
    ...copy,
    mesh: moveMesh(copy.isometry, meshPatch(copy.patch, FACET_STEP)).mesh,
  }));
  const scanned = copies.filter(({ name }) => name.label !== undefined);
  const area = scanned.reduce((sum, { mesh }) => sum + areaOf(mesh), 0);
  const count = scanned.reduce((sum, { positions }) => sum + positions.length / 3, 0);
  // Twice the scan's own, which lets ends reach across the corners that its points leave empty.
  const spacing = 2 * Math.sqrt(area / count);
  const traces = copies.flatMap(({ name, isometry, patch, positions, mesh }) => {
    const lines = cutMesh(mesh, plane);
    if (lines.length === 0) return [];
    // A plane's notches are cut out already.
    const supports = 'areas' in patch ? () => true : supportOf(positions);
    const back = invert(isometry);
    const distanceOf = signedDistanceTo(movePrimitive(isometry, patch.surface));
    const deviation: FlatDistance = (point) => {
      const [x, y, z] = place(placement, point);
      return distanceOf(x, y, z);
    };
    return lines.flatMap((line) => {
      const flat = line.map((point) => flatten(placement, point));
      const runs: Vector[][] = [[]];
      for (const point of resample(flat, spacing).flatMap((one) => ontoSurface(deviation, one))) {
        if (supports(movePoint(back, place(placement, point)))) runs[runs.length - 1].push(point);
        else runs.push([]);
      }
      return runs.flatMap((points) =>
        points.length > 2 ? describe(name.primitive, deviation, points) : [],
      );
    });
  });
  return asFlatFit(traces, { ...scan.result, plane });
}
