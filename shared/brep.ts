/** A part as faces and edges, from a STEP file or a reconstructed scan. Plain data, in millimetres. */
import type { PrimitiveGeometry } from './geometry.ts';
import type { Vector } from './vector.ts';

/** Turns right-handed about `direction` from the edge's first point, by `sweep` radians. */
export interface CircularArc {
  center: Vector;
  direction: Vector;
  radius: number;
  sweep: number;
}

/** Seams, and edges without length, are left out: they belong to the file, not to the shape. */
export interface BrepEdge {
  curve: 'line' | 'circle' | 'ellipse' | 'spline';
  /** Numbers that the edges meeting there share. The same twice for a closed edge. */
  vertices: [number, number];
  faces: number[];
  length: number;
  centroid: Vector;
  /** From the first vertex to the second: the ends of a line or an arc, otherwise a polyline. */
  points: Vector[];
  arc?: CircularArc;
  /** How far these numbers may be from where the faces really meet. */
  slack: number;
}

/** A surface that is no primitive: its points on a grid of parameters, row by row. */
export interface Freeform {
  type: 'freeform';
  columns: number;
  rows: number;
  positions: Float64Array;
}

export interface BrepFace {
  geometry: PrimitiveGeometry | Freeform;
  /** The file holds a spline or swept surface, and `geometry` is the primitive that fits it. */
  recognised: boolean;
  /** 1 if a positive deviation from `geometry` is outside the material, -1 for a hole. */
  outward: 1 | -1;
  area: number;
  centroid: Vector;
  /** The edges of each boundary, the outer one first. */
  loops: number[][];
  neighbours: number[];
  /** A few points of the surface, on or beside the face. */
  samples: Vector[];
  /** How far `geometry` may be from the true surface. */
  slack: number;
}

/** For drawing and sampling. Faces share no vertices, and triangles turn anticlockwise from outside. */
export interface BrepMesh {
  positions: Float64Array;
  /** Outward, one a vertex. */
  normals: Float32Array;
  triangles: Uint32Array;
  /** Face f has the triangles from `faceStarts[f]` up to `faceStarts[f + 1]`. */
  faceStarts: Uint32Array;
  /** Edge e is the polyline of the points from `edgeStarts[e]` up to `edgeStarts[e + 1]`. */
  edgePositions: Float64Array;
  edgeStarts: Uint32Array;
}

export interface Brep {
  /** In the order in which the kernel walks the shape; every occurrence in an assembly has its own. */
  faces: BrepFace[];
  edges: BrepEdge[];
  solids: number;
  /** 0 without a solid. */
  volume: number;
  /** The centre of gravity, and the principal axes of inertia through it. */
  center: Vector;
  principalAxes: Vector[];
  min: Vector;
  max: Vector;
  warnings: string[];
  /** In milliseconds: the kernel's reading of the file, and describing its faces. */
  timings: { read: number; faces: number };
  mesh?: BrepMesh;
}

const STEP_EXTENSIONS = ['.step', '.stp', '.p21'];

export function isStepPath(path: string): boolean {
  return STEP_EXTENSIONS.some((extension) => path.toLowerCase().endsWith(extension));
}
