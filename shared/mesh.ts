/** A scan's surface as an oriented, manifold triangle mesh. */
import type { Mesh } from './scan.ts';

export interface MeshWithNormals extends Mesh {
  /** One outward normal a vertex. */
  normals: Float32Array;
}

/** What was wrong with a file's mesh, by how often it was mended. */
export interface Mended {
  /** Vertices that were one with another. */
  weldedVertices: number;
  /** Triangles without area, which were removed. */
  degenerateTriangles: number;
  duplicateTriangles: number;
  /** Triangles of fins and inner walls, which were removed. */
  strayTriangles: number;
  flippedTriangles: number;
  /** Edges of more than two triangles. */
  nonManifoldEdges: number;
  /** Vertices at which separate sheets touched. */
  nonManifoldVertices: number;
}

export interface SurfaceMesh {
  mesh: MeshWithNormals;
  /** The connected surfaces. A void's is one of them. */
  pieces: number;
  /** The loops at which the mesh is open. */
  borders: number;
  /** In mm². */
  area: number;
  /** In mm³, if there is no border. */
  volume?: number;
  /** For a mesh that came from a file. */
  mended?: Mended;
}
