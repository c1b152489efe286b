/**
 * A CT scan's surface is open only where the volume's side cuts the part. The solid gets a plane face there,
 * within the rims of the openings.
 */
import {
  addScaled,
  basisAcross,
  cross,
  dot,
  normalize,
  pack,
  scale,
  subtract,
  vectorAt,
  vectorsOf,
  type Vector,
} from '../../../shared/vector.ts';
import { heightOver, type Axis } from '../../geometry/shape.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { makePlane } from '../../geometry/surfaces/plane.ts';
import { PointTree } from '../../math/point-tree.ts';
import { linearRange } from '../../math/ranges.ts';
import { thinned } from '../../math/sampling.ts';
import { mostBy, quantileOf } from '../../math/statistics.ts';
import type { LabelledMesh } from '../surface/labelled-mesh.ts';
import type { AddedFace } from './added-points.ts';

/** A rim lies within this many steps of the side that cuts it. */
const NEAR = 2.5;
/** A cut has a rim of at least this many vertices. A volume has six sides. */
const FEWEST = 20;
const SIDES = 6;
const TRIALS = 60;
/** The share of the scan's points that may lie beyond a side. */
const BEYOND = 0.002;

/** The plane that most of these places lie near and that has the whole scan behind it. */
function sideThrough(places: Vector[], scan: Vector[], reach: number): Axis | undefined {
  const near = (plane: Axis): Vector[] =>
    places.filter((place) => Math.abs(heightOver(plane, place)) < reach);
  const trials = Array.from({ length: TRIALS }, (_, trial) => {
    const stride = places.length / (3 + 3 * (trial % 4) ** 2);
    const [a, b, c] = [0, 1, 2].map(
      (rank) =>
        places[Math.floor((trial * places.length) / TRIALS + rank * stride) % places.length],
    );
    return { point: a, direction: normalize(cross(subtract(b, a), subtract(c, a))) };
  }).flatMap((rough) => {
    if (!(Math.hypot(...rough.direction) > 0.5)) return [];
    const { centroid, directions } = sampleOf({ positions: pack(near(rough)) });
    return [1, -1]
      .map((sense) => ({ point: centroid, direction: scale(directions[0], sense) }))
      .filter((plane) => quantileOf(scan, 1 - BEYOND, (point) => heightOver(plane, point)) < reach);
  });
  const best = trials.length > 0 ? mostBy(trials, (plane) => near(plane).length) : undefined;
  return best && near(best).length >= FEWEST ? best : undefined;
}

/** The same side, through the outermost of these points of the scan, which lie in the volume's last slice. */
function outermost(rough: Axis, points: Vector[]): Axis {
  let [plane, kept] = [rough, points];
  for (let round = 0; round < 3 && kept.length >= FEWEST; round++) {
    const { centroid, directions } = sampleOf({ positions: pack(kept) });
    const direction = scale(directions[0], Math.sign(dot(directions[0], rough.direction)));
    plane = { point: centroid, direction };
    const middle = quantileOf(points, 0.5, (point) => heightOver(plane, point));
    kept = points.filter((point) => heightOver(plane, point) >= middle);
  }
  return plane;
}

/** A grid of places on a plane, within an odd number of these outlines. */
function filled({ point, direction }: Axis, outlines: Vector[][], spacing: number): Vector[] {
  const axes = basisAcross(direction);
  const flat = outlines.map((outline) =>
    outline.map((place) => axes.map((axis) => dot(subtract(place, point), axis))),
  );
  const [low, high] = linearRange(flat.flat().map(([, y]) => y));
  const places: Vector[] = [];
  for (let y = low + spacing / 2; y < high; y += spacing) {
    const crossings = flat
      .flatMap((outline) =>
        outline.flatMap(([x1, y1], at) => {
          const [x0, y0] = outline.at(at - 1)!;
          return y0 < y === y1 < y ? [] : x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
        }),
      )
      .sort((a, b) => a - b);
    for (let at = 0; at + 1 < crossings.length; at += 2)
      for (let x = crossings[at] + spacing / 2; x < crossings[at + 1] - spacing / 4; x += spacing)
        places.push(addScaled(addScaled(point, axes[0], x), axes[1], y));
  }
  return places;
}

/** `scanned` are the scan's own points. */
export function cutFaces(mesh: LabelledMesh, scanned: Float64Array, spacing: number): AddedFace[] {
  const { rims } = mesh;
  const reach = NEAR * mesh.step;
  const scan = vectorsOf(thinned(scanned, 5000));
  const tree = new PointTree(scanned);
  const faces: AddedFace[] = [];
  for (let left = rims.flat(); left.length >= FEWEST && faces.length < SIDES;) {
    const rough = sideThrough(left, scan, reach);
    if (!rough) break;
    const isNear = (place: Vector): boolean => Math.abs(heightOver(rough, place)) < reach;
    const side = outermost(
      rough,
      left.filter(isNear).map(([x, y, z]) => vectorAt(scanned, tree.nearest(x, y, z))),
    );
    const places = filled(
      side,
      rims.map((rim) => rim.filter(isNear)),
      spacing,
    );
    faces.push({ surface: makePlane(side.point, side.direction), positions: pack(places) });
    left = left.filter((place) => !isNear(place));
  }
  return faces;
}
