/**
 * Spreads points evenly over a coarse mesh. A triangle's points are stratified along its longest
 * edge and follow the golden ratio across it: that lattice stays even however thin the triangle is.
 */
import type { Cloud } from '../../../shared/cloud.ts';
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { seededRandom } from '../../../shared/random.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { normalizeEach, type Facets } from './mesh-normals.ts';

const USUAL_SAMPLES = 100_000;
const MOST_SAMPLES = 2_000_000;
/** Each face should get this many points, which are enough to fit any primitive. */
const SAMPLES_A_FACE = 30;
/** Triangles that meet more sharply than this belong to different faces. */
const CREASE_COSINE = Math.cos(30 * DEGREE);
/** A face with less than this share of the area is a flaw of the tessellation. */
const SLIVER_SHARE = 1e-7;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The smooth face that each triangle is part of, named by one of its triangles. */
function smoothFaces({ vertices, triangles }: Mesh, { normals }: Facets): Int32Array {
  const faces = new DisjointSets(triangles.length / 3);
  const openEdges = new Map<number, number>();
  triangles.forEach((from, corner) => {
    const triangle = Math.floor(corner / 3);
    const to = triangles[3 * triangle + ((corner + 1) % 3)];
    const edge = Math.min(from, to) * vertices.length + Math.max(from, to);
    const other = openEdges.get(edge);
    if (other === undefined) {
      openEdges.set(edge, triangle);
      return;
    }
    openEdges.delete(edge);
    let cosine = 0;
    for (let axis = 0; axis < 3; axis++)
      cosine += normals[3 * triangle + axis] * normals[3 * other + axis];
    if (cosine > CREASE_COSINE) faces.join(triangle, other);
  });
  return new Int32Array(triangles.length / 3).map((_, triangle) => faces.find(triangle));
}

/** How many points each triangle gets: by area, with extra for small faces that at most doubles the total. */
function samplesPerTriangle(mesh: Mesh, facets: Facets): Uint32Array {
  const { areas, totalArea } = facets;
  const target = Math.min(MOST_SAMPLES, Math.max(USUAL_SAMPLES, areas.length));
  const faces =
    areas.length < MOST_SAMPLES ? smoothFaces(mesh, facets) : new Int32Array(areas.length);
  const shares = new Float64Array(areas.length);
  areas.forEach((area, triangle) => (shares[faces[triangle]] += area / totalArea));
  const lacking = shares.map((share) =>
    share > SLIVER_SHARE ? Math.max(0, SAMPLES_A_FACE - share * target) : 0,
  );
  const granted = Math.min(1, target / lacking.reduce((sum, count) => sum + count, 0));
  // Carrying each face's remainder from triangle to triangle gives the face its exact number.
  const owed = new Float64Array(areas.length).fill(0.5);
  return Uint32Array.from(areas, (area, triangle) => {
    if (area === 0) return 0;
    const face = faces[triangle];
    owed[face] += (area / totalArea) * (target + (granted * lacking[face]) / shares[face]);
    const count = Math.floor(owed[face]);
    owed[face] -= count;
    return count;
  });
}

/** The corners at which x, y and z are least and greatest, as places in `triangles`. */
function extremeCorners({ vertices, triangles }: Mesh, { areas }: Facets): number[] {
  const extremes = new Array<number>(6).fill(3 * areas.findIndex(Boolean));
  triangles.forEach((vertex, corner) => {
    if (areas[Math.floor(corner / 3)] === 0) return;
    for (let side = 0; side < 6; side++) {
      const gain =
        vertices[3 * vertex + (side % 3)] - vertices[3 * triangles[extremes[side]] + (side % 3)];
      if (side < 3 ? gain < 0 : gain > 0) extremes[side] = corner;
    }
  });
  return [...new Set(extremes)];
}

/** Points on a mesh. Its outermost vertices are among them, so both have the same extent.
 * Each has its triangle's normal, or one between the `smooth` normals of the vertices. */
export function sampleMesh(
  mesh: Mesh,
  facets: Facets,
  smooth?: Float32Array,
): { cloud: Cloud; sourceTriangles: Int32Array } {
  const { vertices, triangles } = mesh;
  const counts = samplesPerTriangle(mesh, facets);
  const extremes = extremeCorners(mesh, facets);
  const total = counts.reduce((sum, count) => sum + count, extremes.length);
  const positions = new Float64Array(3 * total);
  const normals = new Float32Array(3 * total);
  const sourceTriangles = new Int32Array(total);
  const random = seededRandom(1);
  const product = (origin: number, a: number, b: number): number => {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      sum +=
        (vertices[a + axis] - vertices[origin + axis]) *
        (vertices[b + axis] - vertices[origin + axis]);
    }
    return sum;
  };
  let point = 0;
  counts.forEach((count, triangle) => {
    if (count === 0) return;
    const corner = (side: number): number => 3 * triangles[3 * triangle + (side % 3)];
    const squares = [0, 1, 2].map((side) =>
      product(corner(side), corner(side + 1), corner(side + 1)),
    );
    const longest = squares.indexOf(Math.max(...squares));
    const [a, b, c] = [corner(longest), corner(longest + 1), corner(longest + 2)];
    // Where the height from c meets ab, as a share of ab, is also the share of area on a's side.
    const foot = product(a, b, c) / squares[longest];
    const [shift, phase] = [random.uniform(), random.uniform()];
    for (let sample = 0; sample < count; sample++, point++) {
      const share = (sample + shift) / count;
      const isNearA = share < foot;
      const height = Math.sqrt(isNearA ? share / foot : (1 - share) / (1 - foot));
      const along = isNearA ? height * foot : 1 - height * (1 - foot);
      const towardC = height * ((phase + sample * GOLDEN_RATIO) % 1);
      const towardB = along - towardC * foot;
      for (let axis = 0; axis < 3; axis++) {
        const between = (values: ArrayLike<number>): number =>
          values[a + axis] +
          towardB * (values[b + axis] - values[a + axis]) +
          towardC * (values[c + axis] - values[a + axis]);
        positions[3 * point + axis] = between(vertices);
        normals[3 * point + axis] = smooth ? between(smooth) : facets.normals[3 * triangle + axis];
      }
      sourceTriangles[point] = triangle;
    }
  });
  for (const corner of extremes) {
    positions.set(vertices.subarray(3 * triangles[corner], 3 * triangles[corner] + 3), 3 * point);
    const triangle = Math.floor(corner / 3);
    normals.set(facets.normals.subarray(3 * triangle, 3 * triangle + 3), 3 * point);
    sourceTriangles[point++] = triangle;
  }
  if (smooth) normalizeEach(normals);
  return { cloud: { dimension: 3, positions, normals }, sourceTriangles };
}
