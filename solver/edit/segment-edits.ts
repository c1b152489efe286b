/** Edits of which points make a segment, and of which primitive it is. */
import { applicableTo } from '../../shared/applicable.ts';
import { UNASSIGNED, type Labels } from '../../shared/cloud.ts';
import { counted } from '../../shared/counted.ts';
import type { EditOf, Region } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import {
  isPrimitiveType,
  type Geometry,
  type PrimitiveGeometry,
  type PrimitiveType,
} from '../../shared/geometry.ts';
import { invert } from '../../shared/isometry.ts';
import { facesOf, operandId, type Model } from '../../shared/model.ts';
import { pointsInRegion } from '../../shared/region.ts';
import { fitAlone } from '../fit/choose-type.ts';
import { namer } from '../fit/model-of.ts';
import { varianceAbout, type Surface } from '../geometry/surface.ts';
import { unknownsOf } from '../geometry/surfaces/index.ts';
import { motionTo, symmetriesOf } from '../geometry/symmetries/symmetry.ts';
import { indicesWhere } from '../math/sampling.ts';
import { mostBy } from '../math/statistics.ts';
import { segmentsOf, type Segment } from '../scan/points/segments.ts';
import type { Change, Draft } from './draft.ts';
import { imagesOf, patternsAt, type Image } from './images.ts';
import { faceOf, ownerOf, regroup, withSplineForgotten, withoutLabels } from './regroup.ts';
import { renamed } from './rename.ts';

/** A copy of a new face has at least this share of its points, with at most this many times its variance. */
const LIKENESS = { points: 0.4, variance: 4 };
/** So many of the patterns that a new face touches are tried on it. */
const PATTERNS_TRIED = 3;

function noteOn({ length }: unknown[]): string | undefined {
  if (length === 0) return undefined;
  return `The same was done to ${counted(length, 'other copy', 'other copies')}. To change one alone, undo and release it first.`;
}

export function segmentAt(draft: Draft, label: number): Segment {
  const segment = segmentsOf(draft).byLabel.get(label);
  if (!segment) throw new InputError(`The scan has no segment ${label}.`);
  return segment;
}

function withPrimitive(model: Model, label: number, geometry: PrimitiveGeometry): Model {
  const id = namer(model)(geometry.type);
  const primitive = { id, ...geometry, under: [], copies: [{ label, copy: [] }] };
  return { ...model, primitives: [...model.primitives, primitive] };
}

/** Gives each set of points its label. A primitive that is left too few points to be fitted leaves the model. */
function relabel(draft: Draft, sets: { points: number[]; label: number }[]): Draft {
  const { cloud, model } = draft;
  const labels = draft.labels.slice();
  const robbed = new Set<number>();
  for (const { points, label } of sets) {
    for (const index of points) {
      robbed.add(labels[index]);
      labels[index] = label;
    }
  }
  const { byLabel } = segmentsOf({ cloud, labels });
  const countOf = (each: { label: number }): number => byLabel.get(each.label)?.pointCount ?? 0;
  const lost = facesOf(model).flatMap((face) => {
    const { copies } = face;
    const total = copies.reduce((sum, copy) => sum + countOf(copy), 0);
    const starved =
      total <
      (isPrimitiveType(face.type)
        ? unknownsOf(face.type)
        : 'knots' in face
          ? face.controlPoints.length
          : 0);
    return copies.filter((copy) => robbed.has(copy.label) && (starved || countOf(copy) === 0));
  });
  return { cloud, labels, model: withoutLabels(model, new Set(lost.map((copy) => copy.label))) };
}

function unusedLabel(labels: Labels): number {
  return labels.reduce((highest, label) => Math.max(highest, label), UNASSIGNED) + 1;
}

/** The pattern beside a new face that carries it to the most places where the scan has it too. */
function patternFor(
  draft: Draft,
  points: number[],
  surface: Surface,
): { host: number; images: Image[] } | undefined {
  const { positions } = draft.cloud;
  const allowed =
    LIKENESS.variance *
    Math.max(varianceAbout(surface, positions, points), (draft.result?.rms ?? 0) ** 2);
  const isLike = (image: Image): boolean =>
    image.points.length >= LIKENESS.points * points.length &&
    varianceAbout(surface.moved(image.motion), positions, image.points) <= allowed;
  const found = patternsAt(draft, points)
    .slice(0, PATTERNS_TRIED)
    .map((host) => ({ host, images: imagesOf(draft, host, points).filter(isLike) }))
    .filter(({ images }) => images.length > 0);
  return found.length > 0 ? mostBy(found, ({ images }) => images.length) : undefined;
}

export function addSegment(
  draft: Draft,
  points: number[],
  type?: PrimitiveType,
  allCopies = false,
): Change {
  const label = unusedLabel(draft.labels);
  const alone = relabel(draft, [{ points, label }]);
  const surface = fitAlone(segmentAt(alone, label), draft.cloud.dimension, type);
  const pattern = allCopies ? patternFor(draft, points, surface) : undefined;
  const id = namer(draft.model)(surface.type);
  const change = { title: `Add ${id}`, made: { label } };
  if (!pattern || !draft.result) {
    const primitive = { id, ...surface.geometry(), under: [], copies: [{ label, copy: [] }] };
    const primitives = [...alone.model.primitives, primitive];
    return { ...change, labels: alone.labels, model: { ...alone.model, primitives } };
  }
  const { under, copies } = faceOf(draft.model, pattern.host)!;
  const { copy } = copies.find((each) => each.label === pattern.host)!;
  const base = surface.moved(invert(motionTo(symmetriesOf(draft.result, { under }), copy)));
  const sets = [{ points, copy }, ...pattern.images].map((set, at) => ({
    ...set,
    label: label + at,
  }));
  const primitive = {
    id,
    ...base.geometry(),
    under,
    copies: sets.map(({ label, copy }) => ({ label, copy })),
  };
  const model = { ...draft.model, primitives: [...draft.model.primitives, primitive] };
  const next = relabel({ ...draft, model }, sets);
  return { ...change, labels: next.labels, model: next.model, note: noteOn(pattern.images) };
}

function pointsIn(
  { cloud, labels }: Draft,
  region: Region,
  wanted: (label: number) => boolean,
  advice: string,
): number[] {
  const hidden = new Set(region.hidden);
  const points = pointsInRegion(cloud.positions, region, (index) => !hidden.has(labels[index]));
  const kept = points.filter((index) => wanted(labels[index]));
  if (kept.length === 0) throw new InputError(advice);
  return kept;
}

function nameOf({ model }: Draft, label: number): string {
  return faceOf(model, label)?.id ?? `segment ${label}`;
}

export function carve(draft: Draft, { region, type, within, allCopies }: EditOf<'carve'>): Change {
  if (within === undefined) {
    const advice = 'There are no points there. Draw around, or brush over, a part of the scan.';
    return addSegment(
      draft,
      pointsIn(draft, region, () => true, advice),
      type,
      allCopies,
    );
  }
  const name = nameOf(draft, within);
  const advice = `To split ${name}, draw around some of its points, but not all.`;
  const points = pointsIn(draft, region, (label) => label === within, advice);
  if (points.length === segmentAt(draft, within).pointCount) throw new InputError(advice);
  return { ...addSegment(draft, points, type, allCopies), title: `Split ${name}` };
}

export function extend(draft: Draft, { region, label, allCopies }: EditOf<'extend'>): Change {
  segmentAt(draft, label);
  const name = nameOf(draft, label);
  const advice = `There are no points there to add to ${name}.`;
  const points = pointsIn(draft, region, (other) => other !== label, advice);
  const images = allCopies ? imagesOf(draft, label, points) : [];
  const { labels, model } = relabel(draft, [{ points, label }, ...images]);
  return {
    title: `Add points to ${name}`,
    labels,
    model: withSplineForgotten(model, label),
    note: noteOn(images),
  };
}

export function erase(draft: Draft, { region, allCopies }: EditOf<'erase'>): Change {
  const advice = 'No segment has points there.';
  const points = pointsIn(draft, region, (label) => label !== UNASSIGNED, advice);
  const [host] = allCopies ? patternsAt(draft, points) : [];
  const owner = faceOf(draft.model, host);
  const repeated = points.filter((point) =>
    owner?.copies.some(({ label }) => label === draft.labels[point]),
  );
  const images = repeated.length > 0 ? imagesOf(draft, host, repeated) : [];
  const all = [...points, ...images.flatMap((image) => image.points)];
  const { labels, model } = relabel(draft, [{ points: all, label: UNASSIGNED }]);
  return { title: `Erase ${counted(all.length, 'point')}`, labels, model, note: noteOn(images) };
}

/** The same group of segments at each other copy of its first primitive. */
function groupsLike(draft: Draft, group: number[]): number[][] {
  const { labels, model } = draft;
  const host = group.find((label) => ownerOf(model, label));
  if (host === undefined) return [];
  const others = group.filter((label) => label !== host);
  if (others.some((label) => ownerOf(model, label) === ownerOf(model, host))) return [];
  const points = [...indicesWhere(labels.length, (point) => others.includes(labels[point]))];
  const used = new Set(group);
  return imagesOf(draft, host, points).flatMap((image) => {
    const like = [...Map.groupBy(image.points, (point) => labels[point])]
      .filter(([label]) => label >= 0 && !used.has(label))
      .filter(([label, some]) => 2 * some.length > segmentAt(draft, label).pointCount)
      .map(([label]) => label);
    for (const label of like) used.add(label);
    return like.length > 0 ? [[image.label, ...like]] : [];
  });
}

export function merge(draft: Draft, { groups: given, allCopies }: EditOf<'merge'>): Change {
  given.flat().forEach((label) => segmentAt(draft, label));
  const like = allCopies && given.length === 1 ? groupsLike(draft, given[0]) : [];
  const groups = [...given, ...like];
  const merged = new Map<number, number>();
  const keepers = groups.map((group) => {
    const keeper = group.find((label) => faceOf(draft.model, label)) ?? group[0];
    for (const label of group) if (label !== keeper) merged.set(label, keeper);
    return keeper;
  });
  if (keepers.some((label) => merged.has(label))) {
    throw new InputError('A segment can be merged into only one other.');
  }
  const labels = draft.labels.map((label) => merged.get(label) ?? label);
  const model = keepers.reduce(
    withSplineForgotten,
    withoutLabels(draft.model, new Set(merged.keys()), merged),
  );
  const title = `Merge into ${nameOf(draft, keepers[0])}`;
  return { title, labels, model, made: { label: keepers[0] }, note: noteOn(like), merged };
}

/** Retypes a segment's primitive. A name such as `line3` follows, and constraints that no longer apply go. */
function withType(draft: Draft, model: Model, label: number, type?: PrimitiveType): Model {
  const geometry = fitAlone(segmentAt(draft, label), draft.cloud.dimension, type).geometry();
  const owner = ownerOf(model, label);
  const former = faceOf(model, label);
  if (!former) return withPrimitive(model, label, geometry);
  if (!owner) {
    const { under, copies } = former;
    const start = under.length === 0 ? geometry : { type: geometry.type };
    const primitive = { id: namer(model)(geometry.type), ...start, under, copies };
    return regroup(model, { primitives: [...model.primitives, primitive] });
  }
  if (owner.type === geometry.type) return model;
  const { id, under, copies } = owner;
  const geometryOf = (name: string): Geometry | undefined =>
    name === id
      ? geometry
      : [...(draft.result?.primitives ?? []), ...(draft.result?.symmetries ?? [])].find(
          (member) => member.id === name,
        );
  const constraints = model.constraints.filter(({ type: relation, of }) => {
    const ids = of.map(operandId);
    if (!ids.includes(id)) return true;
    const operands = ids.flatMap((name) => geometryOf(name) ?? []);
    if (relation === 'fixed' || operands.length < ids.length) return false;
    return applicableTo(operands).some((offer) => offer.type === relation);
  });
  const start = under.length === 0 ? geometry : { type: geometry.type };
  const primitives = model.primitives.map((other) =>
    other === owner ? { id, ...start, under, copies } : other,
  );
  const retyped = { ...model, primitives, constraints };
  const generic = new RegExp(`^${owner.type}\\d+$`).test(id);
  return generic ? renamed(retyped, id, namer(model)(geometry.type)) : retyped;
}

export function retype(draft: Draft, { labels, type }: EditOf<'retype'>): Change {
  const model = labels.reduce((sum, label) => withType(draft, sum, label, type), draft.model);
  const added = model.primitives.length - draft.model.primitives.length;
  const dropped = draft.model.constraints.length - model.constraints.length;
  return {
    title:
      added > 0 ? `Add ${counted(added, 'primitive')}` : `Change to ${type ?? 'the best type'}`,
    model,
    note: dropped > 0 ? `Removed ${counted(dropped, 'constraint')} of the former type.` : undefined,
  };
}
