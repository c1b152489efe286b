/** The lines that stand for each symmetry, sized to the copies that it makes. */
import type { SymmetryGeometry } from '../../shared/geometry.ts';
import type { OverlayCopy, OverlaySymmetry } from '../../shared/overlay.ts';
import { entriesOf, type FitResult } from '../../shared/result.ts';
import {
  add,
  addScaled,
  AXES,
  basisAcross,
  dot,
  norm,
  normalize,
  subtract,
  to3D,
  type Vector,
} from '../../shared/vector.ts';
import { linearRange, type Range } from '../math/ranges.ts';
import { polygonMesh } from './faces/mesh.ts';

type Figure = Pick<OverlaySymmetry, 'polylines' | 'mesh'>;

/** A line overshoots the geometry by this share of its size, which is also half a centre mark's width. */
const MARGIN = 0.05;
/** The length of an arrow's head, as a share of the step. */
const ARROW_HEAD = 0.12;

const polyline = (...points: Vector[]): Float64Array => Float64Array.from(points.flatMap(to3D));

const positionsOf = (copy: OverlayCopy): Float64Array[] =>
  copy.mesh ? [copy.mesh.positions] : copy.polylines;

/** The interval that copies cover along a direction, measured from `origin`. */
function shadow(copies: OverlayCopy[], origin: Vector, direction: Vector): Range {
  const [x, y, z] = to3D(direction);
  let [from, to] = [Infinity, -Infinity];
  for (const positions of copies.flatMap(positionsOf)) {
    for (let at = 0; at < positions.length; at += 3) {
      const along = positions[at] * x + positions[at + 1] * y + positions[at + 2] * z;
      from = Math.min(from, along);
      to = Math.max(to, along);
    }
  }
  return [from - dot(origin, direction), to - dot(origin, direction)];
}

function marginOf(copies: OverlayCopy[]): number {
  const sizes = AXES.map((axis) => shadow(copies, axis, axis)).map(([from, to]) => to - from);
  return MARGIN * Math.max(...sizes);
}

function overshoot(copies: OverlayCopy[], origin: Vector, direction: Vector): Range {
  const [from, to] = shadow(copies, origin, direction);
  const margin = marginOf(copies);
  return [from - margin, to + margin];
}

function lineThrough(copies: OverlayCopy[], point: Vector, direction: Vector): Figure {
  const ends = overshoot(copies, point, direction).map((to) => addScaled(point, direction, to));
  return { polylines: [polyline(...ends)] };
}

function mirrorFigure(
  { point, normal }: Extract<SymmetryGeometry, { type: 'mirror' }>,
  copies: OverlayCopy[],
): Figure {
  if (point.length === 2) return lineThrough(copies, point, [-normal[1], normal[0]]);
  const [u, v] = basisAcross(normal);
  const [left, right] = overshoot(copies, point, u);
  const [low, high] = overshoot(copies, point, v);
  const corner = (x: number, y: number): Vector => addScaled(addScaled(point, u, x), v, y);
  return polygonMesh([
    corner(left, low),
    corner(right, low),
    corner(right, high),
    corner(left, high),
  ]);
}

function rotationFigure(
  { point, direction }: { point: Vector; direction?: Vector },
  copies: OverlayCopy[],
): Figure {
  if (direction) return lineThrough(copies, point, direction);
  const arm = marginOf(copies);
  const stroke = (axis: Vector): Float64Array =>
    polyline(addScaled(point, axis, -arm), addScaled(point, axis, arm));
  return { polylines: AXES.slice(0, 2).map(stroke) };
}

/** A translation's arrow, which starts in the middle of the first cell. */
function translationFigure({ step }: { step: Vector }, cell: OverlayCopy[]): Figure {
  const tail = AXES.map((axis) => shadow(cell, [0, 0, 0], axis)).map(([a, b]) => (a + b) / 2);
  const tip = add(tail, step);
  const head = ARROW_HEAD * norm(step);
  const direction = normalize(subtract(tip, tail));
  const neck = addScaled(tip, direction, -head);
  const [across] = basisAcross(direction);
  const [left, right] = [1, -1].map((side) => addScaled(neck, across, (side * head) / 3));
  return { polylines: [polyline(tail, tip), polyline(left, tip, right)] };
}

function firstCell(copies: OverlayCopy[]): OverlayCopy[] {
  const rank = ({ copy }: OverlayCopy): number => copy.reduce((sum, index) => sum + index, 0);
  const [lowest] = linearRange(Float64Array.from(copies, rank));
  const first = copies.find((copy) => rank(copy) === lowest)!;
  return copies.filter(({ copy }) => copy.join() === first.copy.join());
}

export function symmetryFigures(result: FitResult, copies: OverlayCopy[]): OverlaySymmetry[] {
  if (copies.length === 0) return [];
  return result.symmetries.map((symmetry) => {
    const ids = new Set(
      entriesOf(result)
        .filter(({ under }) => under.includes(symmetry.id))
        .map(({ id }) => id),
    );
    const own = copies.filter(({ primitive }) => ids.has(primitive));
    const around = own.length > 0 ? own : copies;
    const names = { symmetry: symmetry.id, type: symmetry.type };
    switch (symmetry.type) {
      case 'mirror':
        return { ...names, ...mirrorFigure(symmetry, around) };
      case 'rotation':
        return { ...names, ...rotationFigure(symmetry, around) };
      case 'translation':
        return { ...names, ...translationFigure(symmetry, firstCell(around)) };
    }
  });
}
