/** A plane that slides along its normal through a cloud. */
import { planeThrough } from '../../shared/section.ts';
import { addScaled, cross, dot, scale, type Vector } from '../../shared/vector.ts';
import { samplePoints, type DisplayCloud, type LevelPlane } from '../drawing/display-cloud.ts';
import type { Stroke } from '../drawing/line-layer.ts';
import type { Colour } from '../drawing/palette.ts';
import type { Surface } from '../drawing/surface-layer.ts';

export const axisNormals = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

const EXTENT_POINTS = 4000;
/** Of the cloud's radius: how far a drawn plane reaches past the points. */
const MARGIN = 0.07;

const samples = new WeakMap<DisplayCloud, Vector[]>();

/** The lowest and highest level of the cloud, judged from a sample. */
export function rangeAlong(cloud: DisplayCloud, direction: Vector): [number, number] {
  const sample = samples.get(cloud) ?? samplePoints(cloud, () => true, EXTENT_POINTS);
  samples.set(cloud, sample);
  const levels = sample.map((point) => dot(point, direction));
  return [Math.min(...levels), Math.max(...levels)];
}

/** A power of ten, of which some hundreds span the cloud. */
export function levelStep({ radius }: DisplayCloud): number {
  return 10 ** Math.floor(Math.log10(radius / 100));
}

export function roundLevel(cloud: DisplayCloud, level: number): number {
  const step = levelStep(cloud);
  return Number((Math.round(level / step) * step).toPrecision(12)) + 0;
}

export function middlePlane(cloud: DisplayCloud, normal: Vector): LevelPlane {
  const [low, high] = rangeAlong(cloud, normal);
  return { normal, level: roundLevel(cloud, (low + high) / 2) };
}

/** Of the rectangle in the plane that covers the cloud, in turn. */
export function cornersOf(cloud: DisplayCloud, { normal, level }: LevelPlane): Vector[] {
  const { point, xAxis } = planeThrough(scale(normal, level), normal);
  const yAxis = cross(normal, xAxis);
  const [[left, right], [bottom, top]] = [xAxis, yAxis].map((axis) =>
    rangeAlong(cloud, axis).map((end, side) => end + (2 * side - 1) * MARGIN * cloud.radius),
  );
  const at = (x: number, y: number): Vector => addScaled(addScaled(point, xAxis, x), yAxis, y);
  return [at(left, bottom), at(right, bottom), at(right, top), at(left, top)];
}

export function outlineOf(corners: Vector[], colour: Colour): Stroke {
  const polylines = [[...corners, corners[0]].flat()];
  return { polylines, colour, width: 1.5, opacity: 0.9, hiddenOpacity: 0.25 };
}

export function sheetOf(corners: Vector[], colour: Colour): Surface {
  const positions = Float64Array.from(corners.flat());
  const triangles = Uint32Array.of(0, 1, 2, 0, 2, 3);
  return { meshes: [{ positions, triangles }], colour, opacity: 0.08 };
}
