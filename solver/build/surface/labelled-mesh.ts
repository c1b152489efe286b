/** The closed mesh of a fitted scan, with the sheet that each vertex lies on. */
import type { Mesh } from '../../../shared/scan.ts';
import { mean, vectorAt, type Vector } from '../../../shared/vector.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { indicesWhere } from '../../math/sampling.ts';
import {
  fansOf,
  flood,
  nextCorner,
  oppositesOf,
  partOf,
  piecesOf,
  type Fans,
} from '../../scan/mesh/connectivity.ts';
import { contour } from '../../scan/mesh/contour.ts';
import { capped, holesOf, unpinch } from '../../scan/mesh/holes.ts';
import { FREE, type OrientedPoints, type Sheet } from '../../scan/points/oriented-points.ts';
import { PointField } from './point-field.ts';

/** In place of a sheet's index: not scanned. Such vertices are the rim and the cap of a hole in the scan. */
export const OPEN = -2;

export interface LabelledMesh extends Mesh {
  fans: Fans;
  /** Each vertex's index in the points' `sheets`, or `FREE` or `OPEN`. */
  sheetOf: Int32Array;
  /** The size of the grid's cubes, in mm. */
  step: number;
  /** The places round each hole in the scan. */
  rims: Vector[][];
}

/** The grid's step, in spacings of the points. */
const STEP = 1.2;
/** A closed piece of the mesh with fewer vertices than this is a speck. */
const SPECK = 100;
/** A piece of a sheet with fewer vertices than this is not resolved. */
const LEAST_REGION = 4;
/** Beside free vertices or a patch, a piece needs this many: its outline is then only as true as the mesh. */
const LEAST_BESIDE_FREE = 25;
/** A piece that mends a place beside another needs this many. */
const LEAST_MENDING = 8;
/** The scan ends where no point is within this many spacings. */
const RIM = 1.2;
/** A hole whose rim's square is over this share of its piece of the mesh is real, however narrow. */
const SPUR_SHARE = 0.5;

export function neighboursAt({ triangles, fans }: LabelledMesh, vertex: number): number[] {
  const found: number[] = [];
  for (let slot = fans.starts[vertex]; slot < fans.starts[vertex + 1]; slot++)
    found.push(triangles[nextCorner(fans.corners[slot])]);
  return found;
}

/** Gives the vertices of the pieces that are too small to their neighbours. */
export function dissolveSpecks(mesh: LabelledMesh, sheets: Sheet[]): void {
  const { sheetOf, fans } = mesh;
  const isFreeform = (kind: number): boolean =>
    kind === FREE || sheets[kind]?.surface instanceof PatchSurface;
  const isMending = (kind: number): boolean =>
    isFreeform(kind) && sheets[kind]?.label === undefined;
  const { pieceOf, sizes } = piecesOf(mesh, sheetOf);
  const least = new Uint8Array(sizes.length).fill(LEAST_REGION);
  for (let corner = 0; corner < mesh.triangles.length; corner++) {
    const vertex = mesh.triangles[corner];
    const [own, beside] = [sheetOf[vertex], sheetOf[mesh.triangles[nextCorner(corner)]]];
    if (own !== beside && isFreeform(beside))
      least[pieceOf[vertex]] = isMending(own) ? LEAST_MENDING : LEAST_BESIDE_FREE;
  }
  const settled = new Uint8Array(pieceOf.length).map((_, vertex) =>
    sizes[pieceOf[vertex]] < least[pieceOf[vertex]] && sheetOf[vertex] !== OPEN ? 0 : 1,
  );
  const front = Array.from(indicesWhere(settled.length, (vertex) => !settled[vertex]))
    .flatMap((vertex) => neighboursAt(mesh, vertex))
    .filter((vertex) => settled[vertex]);
  flood(mesh, fans, front, (vertex, from) => {
    if (settled[vertex] || sheetOf[from] === OPEN) return false;
    sheetOf[vertex] = sheetOf[from];
    settled[vertex] = 1;
    return true;
  });
}

/** The contour with its sheets, and which of its vertices the scan bears out. */
function scannedPart(
  whole: Mesh,
  field: PointField,
  spacing: number,
): { sheets: Int32Array; scanned: Uint8Array } {
  const { vertices, triangles } = whole;
  const clearances = new Float32Array(vertices.length / 3);
  const sheets = new Int32Array(clearances.length).map((_, vertex) => {
    const sheet = field.sheetAt(
      vertices[3 * vertex],
      vertices[3 * vertex + 1],
      vertices[3 * vertex + 2],
    );
    clearances[vertex] = field.clearance;
    return sheet;
  });
  const scanned = new Uint8Array(sheets.length).fill(1);
  const fans = fansOf(whole);
  const ends: number[] = [];
  oppositesOf(whole, fans).forEach((other, corner) => other < 0 && ends.push(triangles[corner]));
  flood(whole, fans, ends, (vertex) => {
    if (!scanned[vertex] || clearances[vertex] < RIM * spacing) return false;
    scanned[vertex] = 0;
    return true;
  });
  return { sheets, scanned };
}

export function labelledMesh(points: OrientedPoints): LabelledMesh {
  const field = new PointField(points);
  const { spacing } = points.scale;
  const step = STEP * spacing;
  const whole = contour((x, y, z) => field.distance(x, y, z), points.positions, step);
  const { sheets, scanned } = scannedPart(whole, field, spacing);
  const part = partOf(whole, (vertex) => scanned[vertex] === 1);
  const opposites = oppositesOf(part.mesh, fansOf(part.mesh));
  const { mesh: open, sources } = unpinch(part.mesh, opposites);
  const { pieceOf, sizes } = piecesOf(open);
  const holes = holesOf(open, opposites);
  const sheetOf = new Int32Array(sources.length + holes.length);
  sources.forEach((source, vertex) => (sheetOf[vertex] = sheets[part.sources[source]]));
  const rims: Vector[][] = [];
  // The field bridges any gap within its reach of the points, so such a hole is where a stray spur was cut off.
  holes.forEach((hole, index) => {
    const rim = hole.map((vertex) => vectorAt(open.vertices, vertex));
    const middle = mean(rim);
    const isSmall =
      hole.length ** 2 < SPUR_SHARE * sizes[pieceOf[hole[0]]] &&
      [middle, ...rim.map((point) => mean([point, middle]))].every(
        ([x, y, z]) => points.tree.nearest(x, y, z, field.reach) >= 0,
      );
    sheetOf[sources.length + index] = isSmall ? sheetOf[hole[0]] : OPEN;
    if (isSmall) return;
    for (const vertex of hole) sheetOf[vertex] = OPEN;
    if (sizes[pieceOf[hole[0]]] >= SPECK) rims.push(rim);
  });
  const closed = capped(open, holes);
  const large = partOf(
    closed,
    (vertex) => vertex >= sources.length || sizes[pieceOf[vertex]] >= SPECK,
  );
  return {
    ...large.mesh,
    fans: fansOf(large.mesh),
    sheetOf: Int32Array.from(large.sources, (vertex) => sheetOf[vertex]),
    step,
    rims,
  };
}
