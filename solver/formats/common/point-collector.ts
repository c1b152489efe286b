/** Gathers a reader's rows into a cloud: converts the unit, and leaves out rows with a missing coordinate. */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import type { Scan } from '../../../shared/scan.ts';
import type { Columns } from './columns.ts';
import { judgeZeros } from './no-returns.ts';
import { Tally } from './tally.ts';
import type { Scaling } from './units.ts';

/** A coordinate beyond this many mm marks missing data: there a double cannot resolve a micrometre. */
const LARGEST_COORDINATE = 1e13;

export function refuseTooManyPoints(count: number): void {
  if (count <= limits.points) return;
  const [held, limit] = [count, limits.points].map((value) => value.toLocaleString('en'));
  throw new InputError(`${held} points are more than the limit of ${limit}; thin the scan`);
}

export class PointCollector {
  /** How many rows were added, including those that were left out. */
  rows = 0;
  /** The rows that were left out, counted from 0. */
  leftOut: number[] = [];
  /** The rows whose coordinates are all 0, which is how scanners write a ray that met nothing. */
  readonly zeroRows: number[] = [];
  private readonly missing = new Tally();
  private readonly zeros = new Tally();
  private count = 0;
  private positions = new Float64Array(0);
  private normals = new Float32Array(0);
  private labels = new Int32Array(0);
  private readonly columns: Columns;
  private readonly scaling: Scaling;
  private readonly millimetres: Float64Array;

  constructor(columns: Columns, scaling: Scaling, expectedCount: number) {
    this.columns = columns;
    this.scaling = scaling;
    this.millimetres = Float64Array.from(scaling.millimetres);
    this.reserve(expectedCount);
  }

  private reserve(capacity: number): void {
    const { positions, normals, labels, columns } = this;
    this.positions = new Float64Array(3 * capacity);
    this.positions.set(positions.subarray(0, 3 * this.count));
    this.normals = new Float32Array(columns.normal ? 3 * capacity : 0);
    this.normals.set(normals.subarray(0, 3 * this.count));
    this.labels = new Int32Array(columns.label === undefined ? 0 : capacity);
    this.labels.set(labels.subarray(0, this.count));
  }

  /** `place` and `number` name the row in a message: line 12. */
  add(values: Float64Array, place: string, number: number): void {
    const { position, normal, label } = this.columns;
    this.rows++;
    const x = values[position[0]] * this.millimetres[0];
    const y = values[position[1]] * this.millimetres[1];
    const z = position.length > 2 ? values[position[2]] * this.millimetres[2] : 0;
    if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) < LARGEST_COORDINATE)) {
      this.leftOut.push(this.rows - 1);
      this.missing.add(place, number);
      return;
    }
    if (x === 0 && y === 0 && z === 0) {
      this.zeroRows.push(this.rows - 1);
      this.zeros.add(place, number);
    }
    const at = 3 * this.count;
    if (at === this.positions.length) {
      refuseTooManyPoints(this.count + 1);
      this.reserve(Math.min(limits.points, Math.ceil(1.5 * this.count) + 16));
    }
    this.positions[at] = x;
    this.positions[at + 1] = y;
    this.positions[at + 2] = z;
    if (normal) {
      const nx = values[normal[0]];
      const ny = values[normal[1]];
      const nz = normal.length > 2 ? values[normal[2]] : 0;
      const length = Math.sqrt(nx * nx + ny * ny + nz * nz);
      if (length > 0 && length < Infinity) {
        this.normals[at] = nx / length;
        this.normals[at + 1] = ny / length;
        this.normals[at + 2] = nz / length;
      }
    }
    if (label !== undefined) {
      const value = Number.isNaN(values[label]) ? UNASSIGNED : values[label];
      if ((value | 0) !== value) {
        throw new InputError(`${place} ${number}: the label ${value} is not a 32-bit whole number`);
      }
      this.labels[this.count] = value;
    }
    this.count++;
  }

  private isZero(point: number): boolean {
    const { positions } = this;
    return !(positions[3 * point] || positions[3 * point + 1] || positions[3 * point + 2]);
  }

  private dropZeros(): void {
    let kept = 0;
    for (let point = 0; point < this.count; point++) {
      if (this.isZero(point)) continue;
      this.positions.copyWithin(3 * kept, 3 * point, 3 * point + 3);
      this.normals.copyWithin(3 * kept, 3 * point, 3 * point + 3);
      this.labels.copyWithin(kept++, point, point + 1);
    }
    this.count = kept;
    this.leftOut = this.leftOut.concat(this.zeroRows).sort((a, b) => a - b);
  }

  /** With `zerosAreReal`, as where faces name them, points at the origin are always kept. */
  finish(zerosAreReal = false): Scan {
    const { columns, rows, zeros, scaling } = this;
    const ofAll = `of ${rows} points`;
    const warnings = [
      ...scaling.warnings,
      ...this.missing.warnings(ofAll, 'a coordinate is missing, NaN or infinite'),
    ];
    const verdict =
      zerosAreReal || zeros.count === 0
        ? 'real'
        : judgeZeros(this.positions.subarray(0, 3 * this.count), zeros.count);
    const habit = 'scanners write 0, 0, 0 where they saw nothing';
    if (verdict === 'noReturns') {
      this.dropZeros();
      warnings.push(...zeros.warnings(ofAll, habit));
    } else if (verdict === 'doubtful') {
      warnings.push(
        `Kept ${zeros.count} points at the origin, which is on the part; but ${habit}.`,
      );
    }
    const { count } = this;
    if (count === 0) {
      throw new InputError(rows ? 'no point has valid coordinates' : 'the file holds no points');
    }
    if (3 * count < this.positions.length) this.reserve(count);
    const cloud: Cloud = {
      dimension: columns.position.length > 2 ? 3 : 2,
      positions: this.positions,
    };
    if (this.normals.some((value) => value !== 0)) cloud.normals = this.normals;
    return {
      kind: 'points',
      cloud,
      ...(columns.label !== undefined && { labels: this.labels }),
      scale: scaling.scale,
      warnings,
    };
  }
}
