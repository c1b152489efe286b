/**
 * The outline where a plane cuts a volume. The plane is sampled on a lattice one voxel wide, whose
 * rows are level, so that the slab passes through the volume once. Each crossing is placed on the
 * edge as a point of the surface is, and then slides along the surface back into the plane.
 */
import type { Cloud } from '../../../shared/cloud.ts';
import { InputError } from '../../../shared/errors.ts';
import type { SectionPlane } from '../../../shared/result.ts';
import {
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import type { SurfaceOptions, VoxelBox } from '../../../shared/volume.ts';
import { indexGradientsOf, stepsOf, type Volume } from '../voxels/volume.ts';
import { calibrate } from './calibration.ts';
import type { Edges } from './edges.ts';
import { measureLink, SMOOTHED } from './gradient.ts';
import { whyNoSurface } from './isosurface.ts';
import { marginFor, Placement } from './placement.ts';
import { Slab } from './slab.ts';
import { SpeckTest } from './specks.ts';

/** A surface that meets the plane at a smaller sine lies in it, and its outline would be noise. */
const LEAST_SINE = 0.05;
/** A point moves at most this many voxels, which limits its slide where the surface grazes the plane. */
const LONGEST_SLIDE = 3;
/** A margin in voxels, so that a plane through the outermost voxels' centres counts as inside. */
const ROUNDING = 1e-6;

/** A plane whose coordinates are voxel indices. */
interface IndexPlane {
  normal: Vector;
  offset: number;
}

type Visit = (point: Vector, normal: Vector) => void;

/** Calls `visit` for each pair of neighbouring nodes that lie on either side of the threshold. */
function forEachCrossing(
  slab: Slab,
  { min, max }: VoxelBox,
  { normal, offset }: IndexPlane,
  threshold: number,
  visit: (from: Vector, to: Vector, fraction: number) => void,
): void {
  const level = Math.hypot(normal[0], normal[1]) < ROUNDING / 1e6;
  const along = level ? [1, 0, 0] : normalize([-normal[1], normal[0], 0]);
  const upwards = level ? [0, 1, 0] : cross(normal, along);
  const [[firstColumn, lastColumn], [firstRow, lastRow]] = [along, upwards].map((direction) =>
    [Math.min, Math.max].map((extreme) =>
      Math.round(
        direction.reduce((sum, part, axis) => sum + extreme(part * min[axis], part * max[axis]), 0),
      ),
    ),
  );
  const inBox = (value: number, axis: number): boolean =>
    value >= min[axis] - ROUNDING && value <= max[axis] + ROUNDING;
  const [probe, grey] = [new Float64Array(3), new Float64Array(1)];
  let previous = new Float64Array(lastColumn - firstColumn + 1).fill(NaN);
  for (let row = firstRow; row <= lastRow; row++) {
    const start = addScaled(addScaled(scale(normal, offset), upwards, row), along, firstColumn);
    const values = new Float64Array(previous.length).fill(NaN);
    if (inBox(start[2], 2)) slab.moveTo(Math.max(0, Math.floor(start[2])));
    for (let column = 0; column < values.length && inBox(start[2], 2); column++) {
      const [x, y] = [start[0] + column * along[0], start[1] + column * along[1]];
      if (!inBox(x, 0) || !inBox(y, 1)) continue;
      probe.set([x, y, start[2]]);
      slab.sample(probe, 0, 1, grey);
      const value = (values[column] = grey[0]);
      for (let side = 0; side < 2; side++) {
        const other = side === 0 ? (column > 0 ? values[column - 1] : NaN) : previous[column];
        if (Number.isNaN(other) || other > threshold === value > threshold) continue;
        const node = [x, y, start[2]];
        visit(
          node,
          subtract(node, side === 0 ? along : upwards),
          (threshold - value) / (other - value),
        );
      }
    }
    previous = values;
  }
}

/** What `measureLink` gives, at any point: a blend of the four links around it. */
function measureAt(slab: Slab, point: Vector, into: Float64Array): void {
  const [i, j, k] = point.map((value) => Math.max(0, Math.floor(value)));
  const link = new Float64Array(into.length).fill(point[0] - i);
  into.fill(0);
  for (const row of [j, j + 1]) {
    for (const slice of [k, k + 1]) {
      const weight = (1 - Math.abs(row - point[1])) * (1 - Math.abs(slice - point[2]));
      if (weight < ROUNDING) continue;
      measureLink(slab, i, row, slice, 0, link);
      for (let part = 0; part <= SMOOTHED; part++) into[part] += weight * link[part];
    }
  }
}

function traceOutline(
  volume: Volume,
  box: VoxelBox,
  edges: Edges,
  plane: IndexPlane,
  visit: Visit,
): void {
  // A crossing may lie up to a slice below the row that finds it.
  const slab = new Slab(volume, marginFor(edges) + 1, edges.air, edges.padding);
  const placement = new Placement(slab, edges);
  const specks = new SpeckTest(slab, edges.threshold);
  const inSpeck = (node: Vector): boolean =>
    specks.isSpeck(Math.round(node[0]), Math.round(node[1]), Math.round(node[2]));
  forEachCrossing(slab, box, plane, edges.threshold, (from, to, fraction) => {
    const start = addScaled(from, subtract(to, from), fraction);
    const [i, j, k] = start.map(Math.floor);
    if (slab.padding?.isNear(i, j, k)) return;
    placement.point.set(start);
    measureAt(slab, start, placement.normal);
    if (!placement.place() || (placement.profile.thin && (inSpeck(from) || inSpeck(to)))) return;
    const [point, normal] = [[...placement.point], [...placement.normal.subarray(0, 3)]];
    const slide = reject(plane.normal, normal);
    const sine = norm(slide);
    if (sine < LEAST_SINE) return;
    const move = subtract(
      addScaled(point, slide, (plane.offset - dot(point, plane.normal)) / sine ** 2),
      start,
    );
    visit(addScaled(start, move, Math.min(1, LONGEST_SLIDE / norm(move))), normal);
  });
}

/** A volume's section as 2D points with outward normals. Empty if the plane misses the part. */
export function sectionOfVolume(
  volume: Volume,
  plane: SectionPlane,
  options: SurfaceOptions = {},
): Cloud {
  const calibration = calibrate(volume, options);
  if (!calibration.edges) throw new InputError(whyNoSurface(calibration));
  const [steps, gradients] = [stepsOf(volume), indexGradientsOf(volume)];
  const shift = subtract(volume.origin, plane.point);
  const inIndices = (direction: Vector, basis: Vector[]): Vector =>
    basis.map((row) => dot(row, direction));
  const tilt = inIndices(plane.normal, steps);
  const indexPlane = { normal: normalize(tilt), offset: -dot(shift, plane.normal) / norm(tilt) };
  const frame = [plane.xAxis, cross(plane.normal, plane.xAxis)].map((axis) => ({
    start: dot(shift, axis),
    ofPoint: inIndices(axis, steps),
    ofNormal: inIndices(axis, gradients),
  }));
  const positions: number[] = [];
  const normals: number[] = [];
  traceOutline(volume, calibration.box, calibration.edges, indexPlane, (point, normal) => {
    positions.push(...frame.map(({ start, ofPoint }) => start + dot(ofPoint, point)), 0);
    normals.push(...normalize(frame.map(({ ofNormal }) => dot(ofNormal, normal))), 0);
  });
  return {
    dimension: 2,
    positions: Float64Array.from(positions),
    normals: Float32Array.from(normals),
  };
}
