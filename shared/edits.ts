/** The changes that a user can make to a scan's segments and model. Each is one undo step. */
import { z } from 'zod';
import { typesOf, type PrimitiveType } from './geometry.ts';
import { limits } from './limits.ts';
import { constraintTypes } from './model.ts';

const LONGEST_NAME = 60;
const MOST_PATH_POINTS = 4000;

const id = z.string();
const label = z.int().min(0);
const labels = z.array(label).max(limits.copies);
const vector = z.array(z.number()).length(3);
const type = z.enum(typesOf());
const constraint = z.object({
  type: z.enum(constraintTypes),
  of: z
    .array(z.union([id, z.object({ id, copy: z.array(z.int()) })]))
    .min(1)
    .max(4),
  value: z.number().optional(),
});
const constraints = z.array(constraint).min(1).max(limits.constraints);

const region = z.object({
  view: z.object({
    center: vector,
    right: vector,
    up: vector,
    toward: vector,
    pixelSize: z.number().positive(),
  }),
  /** Leaves out what lies more than `height` along `normal` from the view's centre. */
  clip: z.object({ normal: vector, height: z.number() }).optional(),
  /** An outline or, with `radius`, a brush stroke, in pixels from the middle of the view, y up. */
  path: z.array(z.array(z.number()).length(2)).min(1).max(MOST_PATH_POINTS),
  radius: z.number().positive().optional(),
  /** The spacing of the points, in mm. With it, points that lie behind others are left out. */
  frontSpacing: z.number().min(0).optional(),
  /** Hidden segments, whose points are not selected and do not cover others. */
  hidden: labels.optional(),
});
export type Region = z.infer<typeof region>;

const patterns = ['mirror', 'rotation', 'row', 'grid'] as const;
export type Pattern = (typeof patterns)[number];

/** Makes the same change on every copy of the pattern that the edit touches. */
const allCopies = z.boolean().optional();

export const growSchema = z.object({
  seed: z.int().min(0),
  type: type.optional(),
  /** How far a point may lie from a 3D face, in mm. By default it follows from the noise. */
  tolerance: z.number().positive().optional(),
});
export type GrowRequest = z.infer<typeof growSchema>;

/** The face that a click would grow. */
export interface GrowPreview {
  type: PrimitiveType;
  points: number;
  rms: number;
  /** Some of its points, with three numbers each. */
  places: number[];
}

/** Where `type` may be left out, the simplest primitive that fits is taken. */
export const editSchema = z.discriminatedUnion('kind', [
  growSchema.extend({ kind: z.literal('grow'), allCopies }),
  /** Makes a segment of a region's points; with `within`, only of that segment's. */
  z.object({
    kind: z.literal('carve'),
    region,
    type: type.optional(),
    within: label.optional(),
    allCopies,
  }),
  z.object({ kind: z.literal('extend'), region, label, allCopies }),
  z.object({ kind: z.literal('erase'), region, allCopies }),
  /** Each group becomes its first segment. */
  z.object({ kind: z.literal('merge'), groups: z.array(labels.min(2)).min(1), allCopies }),
  /** Gives loose segments a primitive each, and changes the type of the others' primitives. */
  z.object({ kind: z.literal('retype'), labels, type: type.optional() }),
  /** Takes segments out of the model, and keeps their points together. */
  z.object({ kind: z.literal('release'), labels }),
  /** Makes segments, and their copies, one patch or, in 2D, one spline. */
  z.object({ kind: z.literal('freeform'), labels: labels.min(1) }),
  /** Takes copies out of their patterns, and gives each a primitive of its own. */
  z.object({ kind: z.literal('detach'), labels: labels.min(1) }),
  /** Removes fillets or chamfers of a 3D model, so that the faces on their two sides meet in an edge. */
  z.object({ kind: z.literal('sharpen'), labels: labels.min(1) }),
  /** Removes faces of a 3D model, and gives their place to the faces beside them. */
  z.object({ kind: z.literal('dissolve'), labels: labels.min(1) }),
  z.object({ kind: z.literal('rename'), id, name: z.string().trim().min(1).max(LONGEST_NAME) }),
  z.object({
    kind: z.literal('delete'),
    labels: labels.optional(),
    symmetries: z.array(id).optional(),
    constraints: constraints.optional(),
  }),
  /** A dimension that is already fixed takes the new value. */
  z.object({ kind: z.literal('constrain'), constraints }),
  z.object({ kind: z.literal('repeat'), pattern: z.enum(patterns), labels: labels.min(2) }),
  z.object({ kind: z.literal('order'), id, order: z.int().min(2).max(limits.rotationOrder) }),
  /** Accepts or rejects a proposal, which is given by its index in the findings, or several. */
  z.object({
    kind: z.literal('review'),
    proposal: z.union([z.int().min(0), z.array(z.int().min(0)).min(1)]),
    accept: z.boolean(),
  }),
]);
export type Edit = z.infer<typeof editSchema>;
export type EditOf<Kind extends Edit['kind']> = Edit & { kind: Kind };

/** What the window is told of an edit. */
export interface EditReport {
  /** The segment or symmetry that it made. */
  made?: { label: number } | { symmetry: string };
  /** A remark on anything that the edit did and the view does not show. */
  note?: string;
}
