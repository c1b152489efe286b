/** What reconstructing a scan reports beside the fit. */
import type { SymmetryGeometry } from './geometry.ts';
import {
  makeModel,
  operandId,
  type Model,
  type ModelConstraint,
  type ModelCopy,
  type ModelPrimitive,
  type ModelSymmetry,
} from './model.ts';
import type { Vector } from './vector.ts';

/** Every rotation about an axis, and every mirror through it. */
interface Revolution {
  type: 'revolution';
  point: Vector;
  /** Absent in 2D. */
  direction?: Vector;
}

/** A rotation is listed once an axis, with its highest order. */
export type ListedSymmetry = (SymmetryGeometry | Revolution) & {
  /** Whether the whole part maps onto itself. */
  global: boolean;
  /** The share of the part's area (in 2D, length) that maps onto the part, from 0 to 1. */
  coverage: number;
};

/** What accepting a proposal adds to the model. See `applyChange`. */
export interface ModelChange {
  symmetries?: ModelSymmetry[];
  primitives?: ModelPrimitive[];
  /** Further copies of primitives that the model has. */
  copies?: (ModelCopy & { primitive: string })[];
  constraints?: ModelConstraint[];
}

export interface Evidence {
  /** How far the scan is from holding the proposal, in `unit`. */
  deviation: number;
  /** How large a deviation the scan's noise and form error explain, in `unit`. */
  allowed: number;
  unit: 'mm' | 'degrees';
}

export interface Proposal {
  /** `copy`: one segment as a member of a pattern. `value`: a round dimension. */
  kind: 'symmetry' | 'copy' | 'constraint' | 'value';
  /** Only what is accepted is in the model. A round value is never more than suggested. */
  state: 'accepted' | 'rejected' | 'suggested';
  /** The proposal in the user's words: "cylinder4 is concentric with rotation1". */
  description: string;
  evidence: Evidence;
  /** Set once an edit has changed those segments, so that the evidence no longer describes them. */
  stale?: true;
  /** The segments that it is about. */
  labels: number[];
  /** Absent where the model cannot express it, or has it already. */
  change?: ModelChange;
}

/** What a 3D scan's faces show of the scanner. Each is one standard deviation or a length, in mm. */
export interface ScanErrors {
  /** The deviation that differs from each point to the next. */
  noise: number;
  /** The deviation that neighbouring points share, on the scan's better faces, and the distance over which they share it. */
  form: number;
  correlation: number;
  /** The form error that a face may have before it counts as several, or as a richer primitive. */
  allowance: number;
  /** The blur of a volume's grey values; 0 for any other scan. */
  blur: number;
}

export interface Findings {
  /** Absent in 2D, and in results of earlier releases. */
  errors?: ScanErrors;
  /** One standard deviation of the points about their surface, in mm. */
  noise: number;
  /** The usual distance between neighbouring points, in mm. */
  spacing: number;
  /** The share of the points that no primitive explains, from 0 to 1. */
  unassignedShare: number;
  /** The part's symmetries, the global ones first. */
  symmetries: ListedSymmetry[];
  proposals: Proposal[];
  /** Set where patches were turned off. The solid then has none either. */
  freeform?: false;
}

/**
 * The model with a proposal accepted. A label that the change names leaves its former primitive; a
 * primitive left without copies goes, and its constraints with it.
 */
export function applyChange(model: Model, change: ModelChange): Model {
  const { symmetries = [], primitives = [], copies = [], constraints = [] } = change;
  const moved = new Set(
    [...copies, ...primitives.flatMap((primitive) => primitive.copies)].map(({ label }) => label),
  );
  const gone = new Set<string>();
  const kept = model.primitives.flatMap((primitive) => {
    const own = [
      ...primitive.copies.filter(({ label }) => !moved.has(label)),
      ...copies.flatMap(({ primitive: id, ...copy }) => (id === primitive.id ? [copy] : [])),
    ];
    if (own.length > 0 || primitive.copies.length === 0) return [{ ...primitive, copies: own }];
    gone.add(primitive.id);
    return [];
  });
  return makeModel({
    symmetries: [...model.symmetries, ...symmetries],
    primitives: [...kept, ...primitives],
    freeforms: model.freeforms,
    constraints: [
      ...model.constraints.filter(({ of }) => !of.some((operand) => gone.has(operandId(operand)))),
      ...constraints,
    ],
  });
}
