/** Turns a volume into the points of its surface, in millimetres, with outward normals. */
import type { Cloud } from '../../../shared/cloud.ts';
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import type { Scan } from '../../../shared/scan.ts';
import { DEFAULT_MAX_POINTS, type VolumeGrid } from '../../../shared/volume.ts';
import type { ReadOptions } from '../read-options.ts';
import { indexGradientsOf, stepsOf, type Volume } from '../voxels/volume.ts';
import { calibrate, describeVolume, roundGrey, type Calibration } from './calibration.ts';
import { RECORD, ThinnedPoints } from './thinning.ts';
import { findPoints } from './threads.ts';

const PIECE_POINTS = 2 ** 17;

/** Converts records from voxel indices to space. `map` holds the origin, three steps and three gradients. */
function convert(
  records: Float32Array,
  map: Float64Array,
  positions: Float64Array,
  normals: Float32Array,
  first: number,
): void {
  for (let at = 0, to = 3 * first; at < records.length; at += RECORD, to += 3) {
    const i = records[at];
    const j = records[at + 1];
    const k = records[at + 2];
    positions[to] = map[0] + i * map[3] + j * map[6] + k * map[9];
    positions[to + 1] = map[1] + i * map[4] + j * map[7] + k * map[10];
    positions[to + 2] = map[2] + i * map[5] + j * map[8] + k * map[11];
    const u = records[at + 3];
    const v = records[at + 4];
    const w = records[at + 5];
    const x = u * map[12] + v * map[15] + w * map[18];
    const y = u * map[13] + v * map[16] + w * map[19];
    const z = u * map[14] + v * map[17] + w * map[20];
    const inverse = 1 / Math.sqrt(x * x + y * y + z * z);
    normals[to] = x * inverse;
    normals[to + 1] = y * inverse;
    normals[to + 2] = z * inverse;
  }
}

/** The points as clouds of at most `size` each, which share their memory. There is at least one. */
export function* cloudsOf(
  grid: VolumeGrid,
  { slices }: { slices: Float32Array[] },
  size: number,
): Generator<Cloud> {
  const dimension = grid.size[2] === 1 ? 2 : 3;
  const positions = new Float64Array(3 * size);
  const normals = new Float32Array(3 * size);
  const map = Float64Array.from([grid.origin, ...stepsOf(grid), ...indexGradientsOf(grid)].flat());
  let filled = 0;
  for (let records of slices) {
    while (records.length > 0) {
      if (filled === size) {
        yield { dimension, positions, normals };
        filled = 0;
      }
      const taken = records.subarray(0, RECORD * (size - filled));
      convert(taken, map, positions, normals, filled);
      filled += taken.length / RECORD;
      records = records.subarray(taken.length);
    }
  }
  yield {
    dimension,
    positions: positions.subarray(0, 3 * filled),
    normals: normals.subarray(0, 3 * filled),
  };
}

export function whyNoSurface({ edges, greys }: Calibration): string {
  if (!edges) return 'there is no surface: the grey values are all alike, or only noise';
  const { low, binWidth, counts } = greys.histogram;
  const range = [low, low + binWidth * counts.length].map(roundGrey).join(' to ');
  return `there is no surface at the threshold ${edges.threshold}; grey values run from about ${range}`;
}

export async function surfaceOfVolume(volume: Volume, options: ReadOptions = {}): Promise<Scan> {
  const { maxPoints = DEFAULT_MAX_POINTS, progress } = options;
  if (!(Number.isInteger(maxPoints) && maxPoints >= 1 && maxPoints <= limits.points)) {
    throw new InputError(
      `the most points to keep must be from 1 to ${limits.points.toLocaleString('en')}`,
    );
  }
  progress?.('Finding the threshold', 0);
  const calibration = calibrate(volume, options);
  const { edges, box } = calibration;
  const points = edges
    ? await findPoints({ volume, edges, box }, maxPoints, progress)
    : new ThinnedPoints(maxPoints);
  const warnings = [...volume.warnings, ...calibration.warnings];
  if (points.count === 0) {
    if (!options.allowEmpty) throw new InputError(whyNoSurface(calibration));
    warnings.push(whyNoSurface(calibration));
  } else if (points.cutoff < 1) {
    const found = Number((points.count / points.cutoff).toPrecision(2)).toLocaleString('en');
    warnings.push(
      `the surface's points, about ${found}, were thinned evenly to ` +
        `${points.count.toLocaleString('en')}; --max-points sets how many are kept`,
    );
  }
  const description = describeVolume(volume, edges);
  const { count } = points;
  const inPieces = options.inPieces && !options.section;
  const [cloud] = cloudsOf(volume, inPieces ? new ThinnedPoints(0) : points, inPieces ? 0 : count);
  const pieces = { count, clouds: () => cloudsOf(volume, points, PIECE_POINTS) };
  return { kind: 'volume', cloud, ...(inPieces && { pieces }), volume: description, warnings };
}
