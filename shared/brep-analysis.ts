/** What `symmetry` and `congruence` report of a part's faces. A face is its index, or a scan's label. */
import type { ListedSymmetry } from './findings.ts';
import type { Vector } from './vector.ts';

/** The default tolerance for a STEP model, in mm: the modelling tolerance of common CAD systems. */
export const STEP_TOLERANCE = 0.001;

export const similarityMeasures = [
  'cosine',
  'jaccard',
  'dice',
  'overlap',
  'braun-blanquet',
] as const;
export type SimilarityMeasure = (typeof similarityMeasures)[number];

/** Every face of the part is in exactly one of the three lists. */
export type FaceSymmetry = ListedSymmetry & {
  /** The faces that are symmetric, with all their edges. */
  faces: number[];
  /** The faces whose surface is symmetric, but at least one of whose edges is not. */
  facesButForAnEdge: number[];
  asymmetricFaces: number[];
  /** The longest run of copies, for a translation. */
  count?: number;
};

export type CandidateSource = 'similarFaces' | 'cylinder' | 'cylinderPair' | 'inertia';

export type Candidate = (
  | { type: 'plane'; point: Vector; normal: Vector }
  | { type: 'axis'; point: Vector; direction: Vector }
) & {
  /** What proposed it first, and everything that did. */
  source: CandidateSource;
  sources: CandidateSource[];
  /** The faces that proposed it first. */
  faces: number[];
  /** How alike the pair of faces that proposed it are, from 0 to 1. */
  similarity?: number;
};

export interface SymmetryOptions {
  /** How far a face may lie from its image, in mm. */
  tolerance?: number;
  similarity?: SimilarityMeasure;
  /** List the candidates too. */
  candidates?: boolean;
}

export interface StepSymmetries {
  /** How many faces the file has, and how many remain once split faces are merged. */
  faces: number;
  maximalFaces: number;
  /** The maximal faces that consist of several. */
  mergedFaces: number[][];
  tolerance: number;
  /** The global ones first, then by coverage. */
  symmetries: FaceSymmetry[];
  candidates?: Candidate[];
  warnings: string[];
}

interface MemberIsometry {
  from: number;
  to: number;
  /** The isometry's 4 × 4 matrix, row by row. */
  matrix: number[];
  /** Whether it makes a mirror image. */
  mirrored: boolean;
}

export interface CongruentGroup {
  /** Connected sets of faces that share none. */
  members: number[][];
  /** Every isometry that carries member 0 onto another member. */
  isometries: MemberIsometry[];
  /** The area of one member, in mm². */
  area: number;
  /** Member 0 is round about this axis: any turn about it may precede each isometry. */
  axis?: { point: Vector; direction: Vector };
}

export interface CongruenceOptions {
  /** How far congruent faces may differ, in mm; `auto` takes it from how much similar faces do differ. */
  tolerance?: number | 'auto';
}

export interface Congruences {
  faces: number;
  maximalFaces: number;
  tolerance: number;
  /** The groups whose members have the most faces come first. */
  groups: CongruentGroup[];
  warnings: string[];
}
