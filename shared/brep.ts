/** A part as faces and edges, from a STEP file or a reconstructed scan. Plain data, in millimetres. */
import type { PrimitiveGeometry } from './geometry.ts';
import type { Vector } from './vector.ts';

/** An arc that turns right-handed about `direction` from the edge's first point, by `sweep` radians. */
export interface CircularArc {
  center: Vector;
  direction: Vector;
  radius: number;
  sweep: number;
}

/** An edge of the shape. Seams and edges without length belong only to the file, and are left out. */
export interface BrepEdge {
  curve: 'line' | 'circle' | 'ellipse' | 'spline';
  /** The numbers of its end vertices, shared by the edges that meet there. They are equal if it is closed. */
  vertices: [number, number];
  faces: number[];
  length: number;
  centroid: Vector;
  /** Its course from the first vertex to the second: the ends of a line or an arc, otherwise a polyline. */
  points: Vector[];
  arc?: CircularArc;
  /** How far this edge may be from where the faces really meet, in mm. */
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
  /** How far `geometry` may be from the true surface, in mm. */
  slack: number;
}

/** A mesh to draw and sample. Faces share no vertices, and triangles turn anticlockwise from outside. */
export interface BrepMesh {
  positions: Float64Array;
  /** One outward normal a vertex. */
  normals: Float32Array;
  triangles: Uint32Array;
  /** Face f has the triangles from `faceStarts[f]` up to `faceStarts[f + 1]`. */
  faceStarts: Uint32Array;
  /** Edge e is the polyline of the points from `edgeStarts[e]` up to `edgeStarts[e + 1]`. */
  edgePositions: Float64Array;
  edgeStarts: Uint32Array;
}

export interface Brep {
  /** The faces, in the order in which the kernel walks them. Every occurrence in an assembly has its own. */
  faces: BrepFace[];
  edges: BrepEdge[];
  solids: number;
  /** The volume of the solids, in mm³; 0 without a solid. */
  volume: number;
  /** The centre of gravity, and the principal axes of inertia through it. */
  center: Vector;
  principalAxes: Vector[];
  min: Vector;
  max: Vector;
  warnings: string[];
  /** The milliseconds that the kernel took to read the file, and that describing its faces took. */
  timings: { read: number; faces: number };
  mesh?: BrepMesh;
}

const STEP_EXTENSIONS = ['.step', '.stp', '.p21'];

export function isStepPath(path: string): boolean {
  return STEP_EXTENSIONS.some((extension) => path.toLowerCase().endsWith(extension));
}
