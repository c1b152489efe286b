/** Simulates the CT scan of a shape: partial voxels, beam hardening, blur and noise. */
import { seededRandom } from '../../shared/random.ts';
import { hardenSlice } from './beam-hardening.ts';

/** Signed distance in millimetres from the middle of the volume: negative in the material. */
export type Shape = (x: number, y: number, z: number) => number;

interface Scanner {
  /** At 0.5, a ray through material as wide as the volume measures a third too little. */
  hardening?: number;
  /** One standard deviation, in voxels. */
  blur?: number;
  /** One standard deviation, as a share of the contrast. */
  noise?: number;
  /** The noise is smoothed over this many voxels, one standard deviation, as a reconstruction smooths it. */
  correlation?: number;
  seed?: number;
}

export interface CtDesign extends Scanner {
  size: number[];
  /** In millimetres. */
  voxel: number[];
  shape: Shape;
  /** Lies in or on the part, and is `density` times as bright. */
  insert?: { shape: Shape; density: number };
}

export interface SyntheticVolume {
  size: number[];
  voxel: number[];
  /** Puts the middle of the volume at zero. */
  origin: number[];
  values: Uint16Array;
}

const AIR = 5000;
const CONTRAST = 12_000;

function blurAlong(values: Float32Array, stride: number, length: number, deviation: number): void {
  const radius = Math.ceil(3.5 * deviation);
  const bell = Array.from({ length: 2 * radius + 1 }, (_, at) =>
    Math.exp(-(((at - radius) / deviation) ** 2) / 2),
  );
  const total = bell.reduce((sum, weight) => sum + weight);
  const weights = Float64Array.from(bell, (weight) => weight / total);
  const line = new Float32Array(length + 2 * radius);
  for (let block = 0; block < values.length; block += stride * length) {
    for (let start = block; start < block + stride; start++) {
      for (let at = 0; at < line.length; at++) {
        line[at] = values[start + stride * Math.max(0, Math.min(length - 1, at - radius))];
      }
      for (let at = 0; at < length; at++) {
        let sum = 0;
        for (let tap = 0; tap < weights.length; tap++) sum += weights[tap] * line[at + tap];
        values[start + stride * at] = sum;
      }
    }
  }
}

function blurred(values: Float32Array, size: number[], deviation: number): Float32Array {
  if (deviation > 0)
    [1, size[0], size[0] * size[1]].forEach((stride, axis) =>
      blurAlong(values, stride, size[axis], deviation),
    );
  return values;
}

/** The grey values that a scanner shows for a density in each voxel, which is 1 in the material. It overwrites `field`. */
export function scanDensities(field: Float32Array, size: number[], scanner: Scanner): Uint16Array {
  const { hardening = 0.5, blur = 0.9, noise = 0.02, correlation = 0, seed = 1 } = scanner;
  const [width, height] = size;
  for (let start = 0; hardening > 0 && start < field.length; start += width * height)
    hardenSlice(field.subarray(start, start + width * height), width, hardening, blur);
  blurred(field, size, blur);
  const { gaussian } = seededRandom(seed);
  const errors = blurred(field.map(gaussian), size, correlation);
  const deviation =
    correlation > 0
      ? Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length)
      : 1;
  const values = new Uint16Array(field.length);
  for (let at = 0; at < values.length; at++) {
    const grey = AIR + CONTRAST * (field[at] + (noise / deviation) * errors[at]);
    values[at] = Math.max(0, Math.min(0xffff, Math.round(grey)));
  }
  return values;
}

export function simulateScan(design: CtDesign): SyntheticVolume {
  const { size, voxel, shape, insert } = design;
  const [width, height, depth] = size;
  const origin = size.map((count, axis) => ((1 - count) / 2) * voxel[axis]);
  const pitch = Math.cbrt(voxel[0] * voxel[1] * voxel[2]);
  const filled = (distance: number): number => Math.max(0, Math.min(1, 0.5 - distance / pitch));
  const field = new Float32Array(width * height * depth);
  for (let k = 0, at = 0; k < depth; k++) {
    for (let j = 0; j < height; j++) {
      for (let i = 0; i < width; i++, at++) {
        const [x, y, z] = [
          origin[0] + i * voxel[0],
          origin[1] + j * voxel[1],
          origin[2] + k * voxel[2],
        ];
        const grey = filled(shape(x, y, z));
        const dense = insert ? filled(insert.shape(x, y, z)) : 0;
        field[at] = Math.max(0, grey - dense) + dense * (insert?.density ?? 0);
      }
    }
  }
  return { size, voxel, origin, values: scanDensities(field, size, design) };
}

/** The parts of a NRRD file, in order. */
export function toNrrd({ size, voxel, origin, values }: SyntheticVolume): Uint8Array[] {
  const header = [
    'NRRD0004',
    'content: synthetic CT scan',
    'type: uint16',
    'dimension: 3',
    'space dimension: 3',
    `sizes: ${size.join(' ')}`,
    `space directions: (${voxel[0]},0,0) (0,${voxel[1]},0) (0,0,${voxel[2]})`,
    `space origin: (${origin.join(',')})`,
    'space units: "mm" "mm" "mm"',
    'endian: little',
    'encoding: raw',
  ];
  return [new TextEncoder().encode(`${header.join('\n')}\n\n`), new Uint8Array(values.buffer)];
}
