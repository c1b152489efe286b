/** Fits the patches of a model to their segments, once its primitives and their symmetries are fitted. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { InputError } from '../../../shared/errors.ts';
import { operandId, type Model, type ModelFreeform } from '../../../shared/model.ts';
import type { FitResult } from '../../../shared/result.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { symmetryOf, type Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { mostBy } from '../../math/statistics.ts';
import { orientPoints } from '../../scan/points/oriented-points.ts';
import type { Segments } from '../../scan/points/segments.ts';
import { elementOf } from '../system/element.ts';
import { fitCopies, pooled, withPatches, type PatchPoints } from './fit-copies.ts';
import { finenessOf, fitPatch } from './fit-patch.ts';
import { flatten } from './flatten.ts';
import {
  componentsOf,
  linkedPoints,
  nodeCount,
  subgraph,
  withSmoothNormals,
} from './surface-graph.ts';

/** The smallest patch has 16 control points. */
const FEWEST_POINTS = 40;
/** A start value is found from this many points. */
const START_POINTS = 30_000;
/** At least this share of a segment's points must hang together. */
const CONNECTED = 0.8;

/** A patch for some points of a scan, with no start value. `subject` names them in an error. */
export function patchOfPoints(positions: Float64Array, subject: string): PatchSurface {
  const count = positions.length / 3;
  if (count < FEWEST_POINTS)
    throw new InputError(`${subject} has ${count} points, and a patch needs ${FEWEST_POINTS}.`);
  const fineness = finenessOf(positions);
  const labels = new Int32Array(count).fill(UNASSIGNED);
  const oriented = orientPoints({ dimension: 3, positions }, labels, new Map(), fineness.scatter);
  const graph = linkedPoints(oriented.positions, oriented.normals);
  const [largest = []] = componentsOf(graph);
  if (largest.length <= CONNECTED * nodeCount(graph))
    throw new InputError(
      `${subject} is not one piece of surface. Split it, and make a patch of each piece.`,
    );
  const piece = withSmoothNormals(subgraph(graph, largest));
  const parameters = flatten(piece, fineness.spacing);
  if (!parameters)
    throw new InputError(
      `${subject} goes round, or bends too far for one patch. Split it, and make a patch of each half.`,
    );
  return fitPatch({ positions: piece.positions, parameters }, fineness);
}

/** The model without its patches, and without the symmetries that only they are under. */
export function withoutPatches(model: Model): Model {
  const patches = model.freeforms?.filter(({ type }) => type === 'patch') ?? [];
  const freeforms = model.freeforms?.filter(({ type }) => type !== 'patch') ?? [];
  for (const id of model.constraints.flatMap(({ of }) => of.map(operandId))) {
    if (patches.some((patch) => patch.id === id))
      throw new InputError(
        `A constraint names the patch "${id}", but a patch takes none. It follows its points.`,
      );
  }
  const needed = new Set([...model.primitives, ...freeforms].flatMap(({ under }) => under));
  const theirs = new Set(patches.flatMap(({ under }) => under));
  const symmetries = model.symmetries.filter(({ id }) => needed.has(id) || !theirs.has(id));
  const isKept = (id: string): boolean => !theirs.has(id) || needed.has(id);
  const constraints = model.constraints.filter(({ of }) => of.map(operandId).every(isKept));
  if (constraints.length < model.constraints.length)
    throw new InputError('A symmetry that only patches are under takes no constraint.');
  return { ...model, symmetries, freeforms };
}

function pointsOf(
  patch: ModelFreeform,
  symmetries: Map<string, Symmetry>,
  { byLabel }: Segments,
): PatchPoints {
  const { id, under } = patch;
  const chain = under.map((name) => {
    const symmetry = symmetries.get(name);
    if (!symmetry) throw new InputError(`"${id}" is under the unknown id "${name}".`);
    return symmetry;
  });
  const copies = patch.copies.map(({ label, copy }) => {
    const positions = byLabel.get(label)?.stored;
    if (!positions) throw new InputError(`"${id}" names the label ${label}, which no point has.`);
    if (copy.length !== under.length)
      throw new InputError(`A copy of "${id}" needs one index for each symmetry that it is under.`);
    return { label, copy, positions };
  });
  if (copies.length === 0) throw new InputError(`The patch "${id}" has no copy.`);
  const fullest = mostBy(copies, ({ positions }) => positions.length);
  const surface =
    patch.type === 'patch' && patch.controlPoints
      ? PatchSurface.of(patch)
      : patchOfPoints(pooled(chain, [fullest], START_POINTS), `"${id}"`);
  return { id, under, surface, copies };
}

/** Adds the model's patches to the fit of the rest. Without `polish`, those that state their shape keep it. */
export function withModelPatches(
  segments: Segments,
  model: Model,
  rest: FitResult,
  polish: boolean,
): FitResult {
  const stated = model.freeforms?.filter(({ type }) => type === 'patch') ?? [];
  if (segments.dimension === 2)
    throw new InputError(`"${stated[0].id}" is a patch, but the scan is 2D. Use a spline.`);
  const entries = [...model.primitives, ...stated];
  for (const [label, owners] of Map.groupBy(
    entries.flatMap(({ copies }) => copies),
    (copy) => copy.label,
  ))
    if (owners.length > 1) throw new InputError(`The label ${label} is named twice.`);
  for (const [id, owners] of Map.groupBy([...model.symmetries, ...entries], (entry) => entry.id))
    if (owners.length > 1) throw new InputError(`The id "${id}" is used twice.`);
  const own = model.symmetries.filter(({ id }) => !rest.symmetries.some((each) => each.id === id));
  for (const symmetry of own) {
    if (
      !elementOf(symmetry, segments).complete ||
      (symmetry.type === 'rotation' && !symmetry.order)
    )
      throw new InputError(`Only patches are under "${symmetry.id}", so it needs start values.`);
  }
  const symmetries = new Map(
    [...rest.symmetries, ...own].map((each) => {
      const symmetry = symmetryOf(each, 3);
      return [
        each.id,
        symmetry.type === 'rotation' ? symmetry.withOrder(symmetry.order) : symmetry,
      ];
    }),
  );
  const patches = stated.map((patch) => pointsOf(patch, symmetries, segments));
  const fullest = mostBy(
    patches.flatMap(({ copies }) => copies),
    ({ positions }) => positions.length,
  );
  const free = own.map(({ id }) => id);
  // The knots stay, since the model does not say how closely they were meant to follow the scan.
  const fitted = polish
    ? fitCopies(patches, symmetries, free, { ...finenessOf(fullest.positions), allowed: Infinity })
    : { patches, symmetries };
  const result = withPatches(rest, fitted, !polish);
  const byId = new Map(result.symmetries.map((each) => [each.id, each]));
  return { ...result, symmetries: model.symmetries.map(({ id }) => byId.get(id)!) };
}
