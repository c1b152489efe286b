/** The points under an outline or a brush stroke that was drawn on the screen. */
import type { Region } from './edits.ts';
import { dot, vectorAt, type Vector } from './vector.ts';

/** Depth cells this many spacings wide nearly always hold a point of the nearest surface. */
const CELL_SPACINGS = 3;
const LEAST_CELL_PIXELS = 3;
/** One surface, seen at a slant, may recede by this many cell widths within a cell. */
const SLANT_CELLS = 3;

function encloses(path: Vector[], x: number, y: number): boolean {
  let inside = false;
  for (let at = 0, before = path.length - 1; at < path.length; before = at++) {
    const [a, b] = [path[before], path[at]];
    if (a[1] > y === b[1] > y) continue;
    if (x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

function touches(path: Vector[], radius: number, x: number, y: number): boolean {
  for (let at = 0; at < path.length; at++) {
    const [a, b] = [path[at], path[at + 1] ?? path[at]];
    const [dx, dy, px, py] = [b[0] - a[0], b[1] - a[1], x - a[0], y - a[1]];
    const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
    if ((px - along * dx) ** 2 + (py - along * dy) ** 2 <= radius * radius) return true;
  }
  return false;
}

/** The indices of the points in a region. `positions` holds three numbers a point. */
export function pointsInRegion(
  positions: ArrayLike<number>,
  { view, path, radius, frontSpacing, clip }: Region,
  isShown: (index: number) => boolean,
): number[] {
  const cell = Math.max(LEAST_CELL_PIXELS, (CELL_SPACINGS * (frontSpacing ?? 0)) / view.pixelSize);
  const margin = (radius ?? 0) + cell;
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
    const values = path.map((point) => point[axis]);
    return [Math.min(...values) - margin, Math.max(...values) + margin];
  });
  const [across, upward, nearness] = [view.right, view.up, view.toward].map((axis) => {
    const [x, y, z] = axis.map((value) => value / view.pixelSize);
    const offset = dot(view.center, [x, y, z]);
    return (at: number): number =>
      positions[at] * x + positions[at + 1] * y + positions[at + 2] * z - offset;
  });
  const columns = Math.ceil((right - left) / cell) + 1;
  const cellOf = (x: number, y: number): number =>
    Math.floor((y - bottom) / cell) * columns + Math.floor((x - left) / cell);

  const clipLevel = clip ? clip.height + dot(view.center, clip.normal) : 0;
  const found: number[] = [];
  const nearest = new Map<number, number>();
  for (let index = 0, at = 0; at < positions.length; index++, at += 3) {
    const x = across(at);
    const y = upward(at);
    if (x < left || x > right || y < bottom || y > top || !isShown(index)) continue;
    if (clip && dot(vectorAt(positions, index), clip.normal) > clipLevel) continue;
    if (radius ? touches(path, radius, x, y) : encloses(path, x, y)) found.push(index);
    if (frontSpacing === undefined) continue;
    const key = cellOf(x, y);
    nearest.set(key, Math.max(nearest.get(key) ?? -Infinity, nearness(at)));
  }
  return found.filter((index) => {
    const front = nearest.get(cellOf(across(3 * index), upward(3 * index))) ?? -Infinity;
    return nearness(3 * index) >= front - SLANT_CELLS * cell;
  });
}
