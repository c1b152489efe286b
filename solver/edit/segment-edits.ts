/** Edits of which points make a segment, and of which primitive it is. */
import { applicableTo } from '../../shared/applicable.ts';
import { UNASSIGNED, type Labels } from '../../shared/cloud.ts';
import { counted } from '../../shared/counted.ts';
import type { EditOf, Region } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import type { Geometry, PrimitiveGeometry, PrimitiveType } from '../../shared/geometry.ts';
import { operandId, type Model } from '../../shared/model.ts';
import { pointsInRegion } from '../../shared/region.ts';
import { fitAlone } from '../fit/choose-type.ts';
import { namer } from '../fit/model-of.ts';
import { unknownsOf } from '../geometry/surfaces/index.ts';
import { segmentsOf, type Segment } from '../scan/points/segments.ts';
import type { Change, Draft } from './draft.ts';
import { ownerOf, withoutLabels } from './regroup.ts';
import { renamed } from './rename.ts';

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

/** Gives points a label. A primitive that is left too few points to be fitted leaves the model. */
function relabel(draft: Draft, points: Iterable<number>, label: number): Draft {
  const { cloud, model } = draft;
  const labels = draft.labels.slice();
  const robbed = new Set<number>();
  for (const index of points) {
    robbed.add(labels[index]);
    labels[index] = label;
  }
  const { byLabel } = segmentsOf({ cloud, labels });
  const countOf = (each: { label: number }): number => byLabel.get(each.label)?.pointCount ?? 0;
  const lost = model.primitives.flatMap(({ type, copies }) => {
    const total = copies.reduce((sum, copy) => sum + countOf(copy), 0);
    const starved = total < unknownsOf(type);
    return copies.filter((copy) => robbed.has(copy.label) && (starved || countOf(copy) === 0));
  });
  return { cloud, labels, model: withoutLabels(model, new Set(lost.map((copy) => copy.label))) };
}

function unusedLabel(labels: Labels): number {
  return labels.reduce((highest, label) => Math.max(highest, label), UNASSIGNED) + 1;
}

export function addSegment(draft: Draft, points: Iterable<number>, type?: PrimitiveType): Change {
  const label = unusedLabel(draft.labels);
  const next = relabel(draft, points, label);
  const geometry = fitAlone(segmentAt(next, label), draft.cloud.dimension, type).geometry();
  const model = withPrimitive(next.model, label, geometry);
  return {
    title: `Add ${model.primitives.at(-1)?.id}`,
    labels: next.labels,
    model,
    made: { label },
  };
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
  return ownerOf(model, label)?.id ?? `segment ${label}`;
}

export function carve(draft: Draft, { region, type, within }: EditOf<'carve'>): Change {
  if (within === undefined) {
    const advice = 'There are no points there. Draw around, or brush over, a part of the scan.';
    return addSegment(
      draft,
      pointsIn(draft, region, () => true, advice),
      type,
    );
  }
  const name = nameOf(draft, within);
  const advice = `To split ${name}, draw around some of its points, but not all.`;
  const points = pointsIn(draft, region, (label) => label === within, advice);
  if (points.length === segmentAt(draft, within).pointCount) throw new InputError(advice);
  return { ...addSegment(draft, points, type), title: `Split ${name}` };
}

export function extend(draft: Draft, { region, label }: EditOf<'extend'>): Change {
  segmentAt(draft, label);
  const name = nameOf(draft, label);
  const advice = `There are no points there to add to ${name}.`;
  const points = pointsIn(draft, region, (other) => other !== label, advice);
  const { labels, model } = relabel(draft, points, label);
  return { title: `Add points to ${name}`, labels, model };
}

export function erase(draft: Draft, { region }: EditOf<'erase'>): Change {
  const advice = 'No segment has points there.';
  const points = pointsIn(draft, region, (label) => label !== UNASSIGNED, advice);
  const { labels, model } = relabel(draft, points, UNASSIGNED);
  return { title: `Erase ${counted(points.length, 'point')}`, labels, model };
}

export function merge(draft: Draft, { groups }: EditOf<'merge'>): Change {
  const merged = new Map<number, number>();
  const keepers = groups.map((group) => {
    group.forEach((label) => segmentAt(draft, label));
    const keeper = group.find((label) => ownerOf(draft.model, label)) ?? group[0];
    for (const label of group) if (label !== keeper) merged.set(label, keeper);
    return keeper;
  });
  if (keepers.some((label) => merged.has(label))) {
    throw new InputError('A segment can be merged into only one other.');
  }
  const labels = draft.labels.map((label) => merged.get(label) ?? label);
  const model = withoutLabels(draft.model, new Set(merged.keys()), merged);
  const title = `Merge into ${nameOf(draft, keepers[0])}`;
  return { title, labels, model, made: { label: keepers[0] } };
}

/** Retypes a segment's primitive. A name such as `line3` follows, and constraints that no longer apply go. */
function withType(draft: Draft, model: Model, label: number, type?: PrimitiveType): Model {
  const geometry = fitAlone(segmentAt(draft, label), draft.cloud.dimension, type).geometry();
  const owner = ownerOf(model, label);
  if (!owner) return withPrimitive(model, label, geometry);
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
