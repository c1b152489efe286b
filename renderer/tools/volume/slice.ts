/** One slice of a volume, laid out in millimetres with voxel (0, 0) at the origin. */
import { cutTriangles } from '../../../shared/cut-triangles.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { cross, dot, scale, type Vector } from '../../../shared/vector.ts';
import { SLICE_PIXELS, type VolumeGrid } from '../../../shared/volume.ts';
import { pointsNear, type DisplayCloud, type LevelPlane } from '../../drawing/display-cloud.ts';
import type { Colour } from '../../drawing/palette.ts';

export interface SlicePlace {
  axis: number;
  index: number;
}

const MOST_POINTS = 40_000;
/** How far material is tinted. */
const TINT = 0.38;

/** The volume's axes that run to the right and upwards. */
export const axesAcross = (axis: number): number[] => [0, 1, 2].filter((other) => other !== axis);

/** As the solver thins a slice. */
export function layoutOf({ size }: VolumeGrid, axis: number): { step: number; pixels: number[] } {
  const sides = axesAcross(axis).map((other) => size[other]);
  const step = Math.ceil(Math.max(...sides) / SLICE_PIXELS);
  return { step, pixels: sides.map((side) => Math.ceil(side / step)) };
}

export function placeOfVoxel({ origin, axes, voxel }: VolumeGrid, indices: number[]): Vector {
  return origin.map((start, part) =>
    axes.reduce((sum, axis, at) => sum + axis[part] * voxel[at] * indices[at], start),
  );
}

/** The lengths along the volume's axes, as linear functions. The axes need not be square to one another. */
function rulersOf({ axes, origin }: VolumeGrid): LevelPlane[] {
  return axes.map((axis, each) => {
    const across = cross(axes[(each + 1) % 3], axes[(each + 2) % 3]);
    const normal = scale(across, 1 / dot(across, axis));
    return { normal, level: dot(origin, normal) };
  });
}

/** The indices, with their fractions, of a place in the scan. */
export function voxelAt(grid: VolumeGrid, point: Vector): number[] {
  return rulersOf(grid).map(
    ({ normal, level }, axis) => (dot(point, normal) - level) / grid.voxel[axis],
  );
}

/** The slice's own plane, then its two coordinates. */
function planesOf(grid: VolumeGrid, { axis, index }: SlicePlace): LevelPlane[] {
  const rulers = rulersOf(grid);
  const { normal, level } = rulers[axis];
  const own = { normal, level: level + index * grid.voxel[axis] };
  return [own, ...axesAcross(axis).map((other) => rulers[other])];
}

/** The points of the surface that lie within the slice. */
export function surfaceIn(cloud: DisplayCloud, grid: VolumeGrid, place: SlicePlace): number[] {
  return pointsNear(cloud, planesOf(grid, place), grid.voxel[place.axis] / 2, MOST_POINTS);
}

/** The lines in which the slice cuts a mesh. */
export function meshIn(
  { vertices, triangles }: Mesh,
  grid: VolumeGrid,
  place: SlicePlace,
): Vector[][] {
  const [own, first, second] = planesOf(grid, place);
  const local = new Float64Array(vertices.length);
  [first, second, own].forEach(({ normal: [x, y, z], level }, axis) => {
    for (let at = 0; at < local.length; at += 3)
      local[at + axis] = vertices[at] * x + vertices[at + 1] * y + vertices[at + 2] * z - level;
  });
  return cutTriangles(local, triangles);
}

/** Greys from black to white; with `tint`, those above its threshold are coloured. */
export function shade(
  values: Float32Array,
  [low, high]: number[],
  tint?: { threshold: number; colour: Colour },
): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * values.length).fill(255);
  for (let at = 0; at < values.length; at++) {
    const grey = Math.min(255, (255 * (values[at] - low)) / (high - low));
    const colour = tint && values[at] > tint.threshold ? tint.colour : undefined;
    for (let channel = 0; channel < 3; channel++) {
      pixels[4 * at + channel] = colour ? grey + TINT * (colour[channel] - grey) : grey;
    }
  }
  return pixels;
}
