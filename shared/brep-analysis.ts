/** What `symmetry` and `congruence` report of a part's faces. A face is its index, or a scan's label. */
import type { ListedSymmetry } from './findings.ts';
import type { Vector } from './vector.ts';

/** In mm: the modelling tolerance of common CAD systems. */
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
  /** Symmetric, with all their edges. */
  faces: number[];
  /** Their surface is symmetric, but at least one edge is not. */
  facesButForAnEdge: number[];
  asymmetricFaces: number[];
  /** Of a translation: the longest run of copies. */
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
  /** Of a pair of similar faces, from 0 to 1. */
  similarity?: number;
};

export interface SymmetryOptions {
  /** In mm. */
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
  /** 4 × 4, row by row. */
  matrix: number[];
  /** It makes a mirror image. */
  mirrored: boolean;
}

export interface CongruentGroup {
  /** Connected sets of faces that share none. */
  members: number[][];
  /** All of them from member 0 to each other member. */
  isometries: MemberIsometry[];
  /** Of one member, in mm². */
  area: number;
  /** Member 0 is round about this axis: any turn about it may precede each isometry. */
  axis?: { point: Vector; direction: Vector };
}

export interface CongruenceOptions {
  /** In mm, or `auto` to take it from how much alike faces differ. */
  tolerance?: number | 'auto';
}

export interface Congruences {
  faces: number;
  maximalFaces: number;
  tolerance: number;
  /** Those with the most faces a member first. */
  groups: CongruentGroup[];
  warnings: string[];
}
