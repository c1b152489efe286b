/** Where the plane z = 0 cuts a triangle mesh. */
import { addScaled, distance, scale, vectorAt, type Vector } from './vector.ts';

/**
 * Polylines in the plane, which run with the material on their left. A closed one repeats its first point.
 * A vertex counts as lying above the plane if it is above `level`, so every crossing is counted once.
 */
export function cutTriangles(
  vertices: Float64Array,
  triangles: Uint32Array,
  level = 0,
): Vector[][] {
  const above = (vertex: number): boolean => vertices[3 * vertex + 2] > level;
  const crossing = (low: number, high: number): Vector => {
    const [start, end] = [vectorAt(vertices, low), vectorAt(vertices, high)];
    const share = Math.min(1, Math.max(0, start[2] / (start[2] - end[2])));
    return addScaled(scale(start, 1 - share), end, share).slice(0, 2);
  };
  const chords: Vector[][] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const chord: Vector[] = [];
    for (let corner = 0; corner < 3; corner++) {
      const start = triangles[at + corner];
      const end = triangles[at + ((corner + 1) % 3)];
      if (above(start) === above(end)) continue;
      if (above(start)) chord[0] = crossing(end, start);
      else chord[1] = crossing(start, end);
    }
    if (chord.length > 0 && distance(chord[0], chord[1]) > 0) chords.push(chord);
  }

  // Chords are linked by their places, so that a line runs on across a seam.
  const leaving = Map.groupBy(chords, ([from]) => String(from));
  const reached = new Set(chords.map(([, to]) => String(to)));
  const lines: Vector[][] = [];
  for (const [start] of [...chords.filter(([from]) => !reached.has(String(from))), ...chords]) {
    const line = [start];
    for (let chord; (chord = leaving.get(String(line.at(-1)))?.pop());) line.push(chord[1]);
    if (line.length > 1) lines.push(line);
  }
  return lines;
}
