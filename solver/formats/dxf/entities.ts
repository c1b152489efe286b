/** The lines, arcs and splines of one entity, in the coordinates of the drawing or block that holds it. */
import { InputError } from '../../../shared/errors.ts';
import { knotFault } from '../../../shared/freeform.ts';
import { limits } from '../../../shared/limits.ts';
import { addScaled, DEGREE, distance, TURN, type Vector } from '../../../shared/vector.ts';
import { curveBetween, domainOf, type BSplineCurve } from '../../geometry/b-spline.ts';
import { numberOf, toNumber, type DxfRecord } from './records.ts';

/** A line, or an arc that turns by `sweep` radians from start to end, counter-clockwise. */
export interface Stroke {
  start: Vector;
  end: Vector;
  sweep: number;
  /** Set for a spline, whose sweep is 0. */
  spline?: BSplineCurve;
  /** Whether it is the second half of an arc or circle. */
  continues?: boolean;
}

export interface Entity extends DxfRecord {
  /** The VERTEX records that follow a POLYLINE. */
  vertices: DxfRecord[];
}

/** An entity whose slope is more than this is not in the drawing's plane. */
const LEAN = 1e-6;
export const TILTED = 'outside the xy plane';

const pointOf = (record: DxfRecord, code: number): Vector => [
  numberOf(record, code),
  numberOf(record, code + 10),
];

/** 1, or -1 for an entity seen from below, whose own x runs the other way. 0 if it is tilted. */
export function sideOf(record: DxfRecord): number {
  const [x, y, z] = [numberOf(record, 210, 0), numberOf(record, 220, 0), numberOf(record, 230, 1)];
  return Math.hypot(x, y) > LEAN * Math.abs(z) ? 0 : Math.sign(z) || 1;
}

function fromOwnFrame(record: DxfRecord, strokes: Stroke[]): Stroke[] | string {
  const side = sideOf(record);
  if (side === 0) return TILTED;
  const move = ([x, y]: Vector): Vector => [side * x, y];
  return strokes.map(({ start, end, sweep, continues }) => ({
    continues,
    start: move(start),
    end: move(end),
    sweep: side * sweep,
  }));
}

/** An arc as two halves, since the ends of a whole turn would not tell its size. */
function arc(center: Vector, radius: number, from: number, turn: number): Stroke[] {
  const at = (angle: number): Vector =>
    addScaled(center, [Math.cos(angle), Math.sin(angle)], radius);
  const sweep = turn / 2;
  return [from, from + sweep].map((angle, half) => ({
    start: at(angle),
    end: at(angle + sweep),
    sweep,
    continues: half > 0,
  }));
}

/** The counter-clockwise turn from one angle to the other; a whole turn if they are the same. */
function turnBetween(from: number, to: number): number {
  const whole = TURN;
  const turn = (((to - from) % whole) + whole) % whole;
  return turn < 1e-9 ? whole : turn;
}

function round(record: DxfRecord, from: number, to: number): Stroke[] | string {
  const radius = Math.abs(numberOf(record, 40));
  return fromOwnFrame(record, arc(pointOf(record, 10), radius, from, turnBetween(from, to)));
}

function chain(vertices: { point: Vector; bulge: number }[], closed: boolean): Stroke[] {
  return vertices.slice(0, closed ? undefined : -1).map(({ point, bulge }, at) => ({
    start: point,
    end: vertices[(at + 1) % vertices.length].point,
    sweep: 4 * Math.atan(bulge),
  }));
}

function lightPolyline(record: DxfRecord): Stroke[] | string {
  const vertices: { point: Vector; bulge: number }[] = [];
  for (const group of record.groups) {
    const last = vertices.at(-1);
    if (group[0] === 10) vertices.push({ point: [toNumber(record, group)], bulge: 0 });
    else if (group[0] === 20) last?.point.push(toNumber(record, group));
    else if (group[0] === 42 && last) last.bulge = toNumber(record, group);
  }
  const stated = numberOf(record, 90, vertices.length);
  if (stated !== vertices.length || vertices.some(({ point }) => point.length !== 2)) {
    throw new InputError(`${record.place}: the LWPOLYLINE does not have its ${stated} vertices`);
  }
  return fromOwnFrame(record, chain(vertices, (numberOf(record, 70, 0) & 1) !== 0));
}

const polylineFlags = { closed: 1, spline: 4, spatial: 8, mesh: 16 | 64 };

function polyline(entity: Entity): Stroke[] | string {
  const flags = numberOf(entity, 70, 0);
  if (flags & polylineFlags.mesh) return 'as a mesh';
  if (flags & polylineFlags.spline) return 'fitted by a spline';
  const vertices = entity.vertices.map((vertex) => ({
    point: pointOf(vertex, 10),
    bulge: numberOf(vertex, 42, 0),
  }));
  const strokes = chain(vertices, (flags & polylineFlags.closed) !== 0);
  if (!(flags & polylineFlags.spatial)) return fromOwnFrame(entity, strokes);
  const heights = entity.vertices.map((vertex) => numberOf(vertex, 30, 0));
  return heights.every((height) => Math.abs(height - heights[0]) < LEAN) ? strokes : TILTED;
}

function line(record: DxfRecord): Stroke[] | string {
  const [start, end] = [pointOf(record, 10), pointOf(record, 11)];
  const rise = Math.abs(numberOf(record, 30, 0) - numberOf(record, 31, 0));
  return rise > LEAN * distance(start, end) ? TILTED : [{ start, end, sweep: 0 }];
}

/** Some programs write circles as ellipses. An ellipse is in world coordinates. */
function ellipse(record: DxfRecord): Stroke[] | string {
  if (Math.abs(numberOf(record, 40) - 1) > 1e-9) return '';
  const side = sideOf(record);
  if (side === 0) return TILTED;
  const [x, y] = pointOf(record, 11);
  const from = numberOf(record, 41, 0);
  const turn = side * turnBetween(from, numberOf(record, 42, from));
  return arc(pointOf(record, 10), Math.hypot(x, y), Math.atan2(y, x) + side * from, turn);
}

/** A spline is in world coordinates. One that has only fit points leaves its shape to the program that reads it. */
function spline(record: DxfRecord): Stroke[] | string {
  const all = (code: number): number[] =>
    record.groups.filter((group) => group[0] === code).map((group) => toNumber(record, group));
  const [xs, ys, heights, knots, weights] = [10, 20, 30, 40, 41].map(all);
  if (xs.length === 0) return '';
  if (weights.some((weight) => Math.abs(weight / weights[0] - 1) > 1e-9)) return 'with weights';
  if (heights.some((height) => Math.abs(height - heights[0]) > LEAN)) return TILTED;
  const degree = numberOf(record, 71, 3);
  const isRead =
    Number.isInteger(degree) &&
    degree >= 1 &&
    degree <= limits.splineDegree &&
    xs.length <= limits.controlPoints;
  if (!isRead) return 'of too high a degree, or with too many control points';
  if (ys.length !== xs.length || knotFault(degree, knots, xs.length))
    return 'whose knots do not suit it';
  const stated = { degree, knots, controlPoints: xs.map((x, at) => [x, ys[at]]) };
  const curve = curveBetween(stated, ...domainOf(stated));
  const { controlPoints } = curve;
  if (controlPoints.every((point) => distance(point, controlPoints[0]) === 0)) return [];
  return [
    {
      start: controlPoints[0],
      end: controlPoints[controlPoints.length - 1],
      sweep: 0,
      spline: curve,
    },
  ];
}

const readers = new Map<string, (entity: Entity) => Stroke[] | string>([
  ['LINE', line],
  ['CIRCLE', (record) => round(record, 0, 0)],
  ['ARC', (record) => round(record, numberOf(record, 50) * DEGREE, numberOf(record, 51) * DEGREE)],
  ['LWPOLYLINE', lightPolyline],
  ['POLYLINE', polyline],
  ['ELLIPSE', ellipse],
  ['SPLINE', spline],
]);

/** An entity's strokes or, if it cannot be used, a phrase that says why, for the warning. */
export function strokesOf(entity: Entity): Stroke[] | string {
  return readers.get(entity.type)?.(entity) ?? '';
}
