/** A mesh's exact section, as evenly spaced points with the facets' outward normals. */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { invert, movePositions } from '../../../shared/isometry.ts';
import type { SectionPlane } from '../../../shared/result.ts';
import type { Mesh } from '../../../shared/scan.ts';
import {
  addScaled,
  distance,
  dot,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { frameAt } from './axis.ts';
import { pointsNear, spacingOf } from './slab.ts';

/** A coarse mesh's cut gets this many points; a dense one's, one for each facet that it crosses. */
const LEAST_POINTS = 4000;
/** Of the coordinates' size: a vertex this near is in the plane, but for single precision. */
const IN_PLANE = 2e-7;

/** It runs with the material on its left, from one of the mesh's edges to another. */
interface Chord {
  from: Vector;
  to: Vector;
  entry: string;
  exit: string;
}

/** A vertex in the plane counts as lying on the given side, so every crossing is counted once. */
function chordsOf(local: Float64Array, triangles: Uint32Array, side: number): Chord[] {
  const largest = local.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const above = (vertex: number): boolean => local[3 * vertex + 2] > -side * IN_PLANE * largest;
  const crossing = (low: number, high: number): [Vector, string] => {
    const [start, end] = [vectorAt(local, low), vectorAt(local, high)];
    const share = Math.min(1, Math.max(0, start[2] / (start[2] - end[2])));
    return [addScaled(start, subtract(end, start), share).slice(0, 2), `${low} ${high}`];
  };
  const chords: Chord[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const first = above(triangles[at]);
    if (first === above(triangles[at + 1]) && first === above(triangles[at + 2])) continue;
    const chord: Chord = { from: [], to: [], entry: '', exit: '' };
    for (let corner = 0; corner < 3; corner++) {
      const [start, end] = [triangles[at + corner], triangles[at + ((corner + 1) % 3)]];
      if (above(start) === above(end)) continue;
      if (above(start)) [chord.from, chord.entry] = crossing(end, start);
      else [chord.to, chord.exit] = crossing(start, end);
    }
    chords.push(chord);
  }
  return chords;
}

function inSequence(chords: Chord[]): Chord[] {
  const byEntry = new Map(chords.map((chord) => [chord.entry, chord]));
  const exits = new Set(chords.map(({ exit }) => exit));
  const ordered = new Set<Chord>();
  for (const start of [...chords.filter(({ entry }) => !exits.has(entry)), ...chords]) {
    let chord: Chord | undefined = start;
    for (; chord && !ordered.has(chord); chord = byEntry.get(chord.exit)) ordered.add(chord);
  }
  return [...ordered];
}

/** A plane that lies in a face gives the section just below it or, if that is empty, just above. */
export function cutMesh({ vertices, triangles }: Mesh, plane: SectionPlane): Cloud {
  const local = movePositions(invert(frameAt(plane.point, plane.xAxis, plane.normal)), vertices);
  const below = chordsOf(local, triangles, 1);
  const chords = inSequence(below.length ? below : chordsOf(local, triangles, -1));
  const total = chords.reduce((sum, { from, to }) => sum + distance(from, to), 0);
  const step = total / Math.max(LEAST_POINTS, chords.length);
  const positions: number[] = [];
  const normals: number[] = [];
  let next = step / 2;
  for (const { from, to } of chords) {
    const length = distance(from, to);
    const [x, y] = subtract(to, from).map((value) => value / length);
    for (; next < length; next += step) {
      positions.push(from[0] + next * x, from[1] + next * y, 0);
      normals.push(y, -x, 0);
    }
    next -= length;
  }
  return {
    dimension: 2,
    positions: Float64Array.from(positions),
    normals: Float32Array.from(normals),
  };
}

/** Each point of an exact cut takes the label of the nearest labelled point that faces its way. */
export function labelCut(cut: Cloud, plane: SectionPlane, cloud: Cloud, labels: Labels): Labels {
  const reach = 4 * spacingOf(cloud.positions);
  const { indices, local } = pointsNear(cloud.positions, plane, reach);
  const { linear } = frameAt(plane.point, plane.xAxis, plane.normal);
  const tree = new PointTree(local);
  const near = new Int32Array(8);
  const squares = new Float64Array(near.length);
  return new Int32Array(cut.positions.length / 3).map((_, index) => {
    const [x, y] = vectorAt(cut.positions, index);
    const own = cut.normals ? vectorAt(cut.normals, index) : [0, 0, 0];
    const facing = [0, 3, 6].map((row) => dot(linear.slice(row, row + 3), own));
    const sources = near
      .slice(0, tree.nearestFew(x, y, 0, near, squares))
      .map((other) => indices[other])
      .filter((source) => labels[source] !== UNASSIGNED);
    const agreement = (source: number): number =>
      cloud.normals ? Math.abs(dot(vectorAt(cloud.normals, source), facing)) : 0;
    const best = Math.max(...Array.from(sources, agreement));
    const source = sources.find((each) => agreement(each) >= 0.9 * best);
    return source === undefined ? UNASSIGNED : labels[source];
  });
}
