/** The normals of a mesh. They point to the side from which a triangle's corners run anticlockwise. */
import type { Mesh } from '../../../shared/scan.ts';

export interface Facets {
  areas: Float64Array;
  /** Three numbers a triangle; zero where it has no area. */
  normals: Float32Array;
  longestEdges: Float32Array;
  totalArea: number;
}

export function measureFacets({ vertices, triangles }: Mesh): Facets {
  const count = triangles.length / 3;
  const areas = new Float64Array(count);
  const normals = new Float32Array(3 * count);
  const longestEdges = new Float32Array(count);
  let totalArea = 0;
  for (let triangle = 0; triangle < count; triangle++) {
    const a = 3 * triangles[3 * triangle];
    const b = 3 * triangles[3 * triangle + 1];
    const c = 3 * triangles[3 * triangle + 2];
    const ux = vertices[b] - vertices[a];
    const uy = vertices[b + 1] - vertices[a + 1];
    const uz = vertices[b + 2] - vertices[a + 2];
    const vx = vertices[c] - vertices[a];
    const vy = vertices[c + 1] - vertices[a + 1];
    const vz = vertices[c + 2] - vertices[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const length = Math.sqrt(nx * nx + ny * ny + nz * nz);
    if (length === 0) continue;
    areas[triangle] = length / 2;
    totalArea += length / 2;
    normals[3 * triangle] = nx / length;
    normals[3 * triangle + 1] = ny / length;
    normals[3 * triangle + 2] = nz / length;
    const [uu, vv] = [ux * ux + uy * uy + uz * uz, vx * vx + vy * vy + vz * vz];
    const uv = ux * vx + uy * vy + uz * vz;
    longestEdges[triangle] = Math.sqrt(Math.max(uu, vv, uu + vv - 2 * uv));
  }
  return { areas, normals, longestEdges, totalArea };
}

/** Scales each vector to length 1, in place. One that has no direction becomes zero. */
export function normalizeEach(vectors: Float32Array): Float32Array {
  for (let at = 0; at < vectors.length; at += 3) {
    const length = Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2);
    for (let axis = 0; axis < 3; axis++) vectors[at + axis] = vectors[at + axis] / length || 0;
  }
  return vectors;
}

/** Each vertex's normal: the mean of its triangles' normals, weighted by area. */
export function vertexNormals({ vertices, triangles }: Mesh, facets: Facets): Float32Array {
  const normals = new Float32Array(vertices.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const triangle = Math.floor(corner / 3);
    for (let axis = 0; axis < 3; axis++) {
      normals[3 * triangles[corner] + axis] +=
        facets.areas[triangle] * facets.normals[3 * triangle + axis];
    }
  }
  return normalizeEach(normals);
}
