/** The marks in the view that stand for constraints and symmetries. */
import { computed, ref, type Component } from 'vue';
import { operandId, type ModelConstraint } from '../../../shared/model.ts';
import { addScaled, dot, norm, normalize, subtract, type Vector } from '../../../shared/vector.ts';
import { stateOf } from '../../state/conflict.ts';
import { unit } from '../../state/preferences.ts';
import { MILLIMETRES } from '../../controls/quantity.ts';
import { cloud, result } from '../../state/scene.ts';
import { hiddenLabels } from '../../state/segments.ts';
import { highlight, isSelected, type Selectable } from '../../state/selection.ts';
import { view, viewSize } from '../../viewport/camera.ts';
import { shown } from '../../viewport/display.ts';
import { toScreen, type View } from '../../drawing/view.ts';
import { typeIcons } from '../model/icons.ts';
import { nameOfConstraint, operandsOf } from '../model/wording.ts';
import { figureOf, meetingsOf, type Figure } from './figures.ts';

interface Mark {
  item: Selectable;
  title: string;
  icon?: Component;
  text?: string;
  tone?: 'conflict' | 'symmetry';
  figure: Figure;
  /** The places of the figure at which the glyph may point. */
  anchors: Vector[];
  labels: number[];
  ids: string[];
}

export interface Glyph extends Mark {
  /** Pixels from the middle of the view, y up. */
  foot: Vector;
  place: Vector;
}

/** Pixels. */
const HEIGHT = 20;
const TOOLBAR_HEIGHT = 54;
const LETTER_WIDTH = 6.5;
const STAND_OFFS = [14, 36, 58];
/** More glyphs would bury the scan. Past this, only those of the selection and conflicts are shown. */
const CROWD = { 2: 80, 3: 16 };
const ANCHORS_TRIED = 6;
const MOST_GLYPHS = 120;

export const showGlyphs = ref(true);

function textOf({ type, value }: ModelConstraint): string | undefined {
  if (value === undefined) return undefined;
  const number = Number(
    (type === 'angle' ? value : value / MILLIMETRES[unit.value]).toPrecision(6),
  );
  return type === 'angle' ? `${number}°` : `${type === 'radius' ? 'R ' : ''}${number}`;
}

/** A second place on the same line, so that the glyph can stand off across it. */
function nearestTo({ places }: Figure, anchor: Vector): Vector {
  const away = (place: Vector): number => norm(subtract(place, anchor));
  return places.toSorted((a, b) => away(a) - away(b))[2];
}

const marks = computed((): Mark[] => {
  const { constraints = [], symmetries = [], dimension } = result.value ?? {};
  const solid = dimension === 3;
  const ofSymmetries = symmetries.flatMap(({ id, type }): Mark[] => {
    const figure = figureOf.value(id);
    if (!figure) return [];
    const item = { kind: 'symmetry' as const, id };
    const look = { icon: typeIcons[type], text: id, tone: 'symmetry' as const };
    const anchors = figure.places;
    return [{ item, title: `Symmetry ${id}`, ...look, figure, anchors, labels: [], ids: [id] }];
  });
  const ofConstraints = constraints.flatMap((constraint, index): Mark[] => {
    const figures = constraint.of.flatMap((operand) => figureOf.value(operand) ?? []);
    const [first, second] = figures.toSorted(
      (a, b) => Number(a.label === undefined) - Number(b.label === undefined),
    );
    if (!first) return [];
    const joints = second && constraint.type === 'tangent' ? meetingsOf(first, second) : [];
    const flatAnchor = joints[0] ?? first.places[first.places.length >> 1];
    const anchors = solid ? (joints.length > 0 ? joints : first.places) : [flatAnchor];
    const text = textOf(constraint);
    return [
      {
        item: { kind: 'constraint', index },
        title: `${nameOfConstraint(constraint, unit.value)}: ${operandsOf(constraint)}`,
        icon: text && constraint.type !== 'distance' ? undefined : typeIcons[constraint.type],
        text,
        tone: stateOf(index) === 'conflict' ? 'conflict' : undefined,
        figure: first,
        anchors,
        labels: figures.flatMap(({ label }) => label ?? []),
        ids: constraint.of.map(operandId),
      },
    ];
  });
  return [...ofSymmetries, ...ofConstraints];
});

/** The most important first, since a glyph that finds no room is left out. */
const wanted = computed(() => {
  const { ids, labels } = highlight.value;
  const rank = (mark: Mark): number => {
    if (mark.tone === 'conflict' || isSelected(mark.item)) return 0;
    if (mark.tone === 'symmetry') return 1;
    return mark.labels.some((each) => labels.has(each)) || mark.ids.some((id) => ids.has(id))
      ? 2
      : 3;
  };
  const crowded = marks.value.length > CROWD[cloud.value?.dimension ?? 2];
  return marks.value
    .filter((mark) => (mark.tone === 'symmetry' ? shown.symmetries : showGlyphs.value))
    .filter((mark) => !mark.labels.some((label) => hiddenLabels.value.has(label)))
    .filter((mark) => !crowded || rank(mark) < 3)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MOST_GLYPHS);
});

/** A constraint is marked on the side that faces the eye, and a symmetry at its top. */
function anchorsToTry({ anchors, tone }: Mark, seen: View): Vector[] {
  const axis = tone === 'symmetry' ? seen.up : seen.toward;
  return anchors.toSorted((a, b) => dot(subtract(b, a), axis)).slice(0, ANCHORS_TRIED);
}

export const glyphs = computed((): Glyph[] => {
  const seen = view.value;
  if (!seen || !viewSize.value || !cloud.value) return [];
  const { width, height } = viewSize.value;
  const flat = (point: Vector): Vector => toScreen(seen, point).slice(0, 2);
  const middle = flat(cloud.value.origin);
  const taken: { place: Vector; span: number }[] = [];
  const isFree = ([left, top]: Vector, span: number): boolean =>
    Math.abs(left) < (width - span) / 2 &&
    top > HEIGHT - height / 2 &&
    top < height / 2 - TOOLBAR_HEIGHT &&
    taken.every(
      (other) =>
        Math.abs(other.place[0] - left) > (other.span + span) / 2 + 1 ||
        Math.abs(other.place[1] - top) > HEIGHT + 1,
    );
  return wanted.value.flatMap((mark) => {
    const span = (mark.icon ? HEIGHT : 8) + LETTER_WIDTH * (mark.text?.length ?? 0);
    const anchors = anchorsToTry(mark, seen);
    for (const standOff of STAND_OFFS) {
      for (const anchor of anchors) {
        const foot = flat(anchor);
        const [x, y] = normalize(subtract(flat(nearestTo(mark.figure, anchor)), foot));
        const across = x || y ? [-y, x] : [0, 1];
        const outward = dot(across, subtract(foot, middle)) < 0 ? -1 : 1;
        const reach = standOff + (Math.abs(across[0]) * (span - HEIGHT) + HEIGHT) / 2;
        const place = [outward, -outward]
          .map((side) => addScaled(foot, across, side * reach))
          .find((each) => isFree(each, span));
        if (!place) continue;
        taken.push({ place, span });
        return [{ ...mark, foot, place }];
      }
    }
    return [];
  });
});
