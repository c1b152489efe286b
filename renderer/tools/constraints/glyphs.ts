/** The marks in the view that stand for constraints and symmetries. */
import { computed, ref, type Component } from 'vue';
import { operandId, type ModelConstraint } from '../../../shared/model.ts';
import { addScaled, norm, normalize, subtract, type Vector } from '../../../shared/vector.ts';
import { unit } from '../../state/preferences.ts';
import { MILLIMETRES } from '../../state/quantity.ts';
import { cloud, result } from '../../state/scene.ts';
import { hiddenLabels } from '../../state/segments.ts';
import { highlight, isSelected, type Selectable } from '../../state/selection.ts';
import { view, viewSize } from '../../viewport/camera.ts';
import { shown } from '../../viewport/display.ts';
import { toScreen } from '../../viewport/view.ts';
import { typeIcons } from '../model/icons.ts';
import { nameOfConstraint, operandsOf } from '../model/wording.ts';
import { figureOf, meetingOf, type Figure } from './figures.ts';

interface Mark {
  item: Selectable;
  title: string;
  icon?: Component;
  text?: string;
  tone?: 'conflict' | 'symmetry';
  anchor: Vector;
  /** A second place on the same line: the glyph stands off across it. */
  along: Vector;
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
const LETTER_WIDTH = 6.5;
const STAND_OFFS = [14, 36, 58];
/** More glyphs would bury the scan. Past this, only those of the selection and conflicts are shown. */
const CROWD = { 2: 80, 3: 16 };
const MOST_GLYPHS = 120;

export const showGlyphs = ref(true);

function textOf({ type, value }: ModelConstraint): string | undefined {
  if (value === undefined) return undefined;
  const number = Number(
    (type === 'angle' ? value : value / MILLIMETRES[unit.value]).toPrecision(6),
  );
  return type === 'angle' ? `${number}°` : `${type === 'radius' ? 'R ' : ''}${number}`;
}

function nearestTo({ places }: Figure, anchor: Vector): Vector {
  const away = (place: Vector): number => norm(subtract(place, anchor));
  return places.toSorted((a, b) => away(a) - away(b))[2];
}

const marks = computed((): Mark[] => {
  const { constraints = [], symmetries = [] } = result.value ?? {};
  const ofSymmetries = symmetries.flatMap(({ id, type }): Mark[] => {
    const [anchor, along] =
      figureOf
        .value(id)
        ?.places.toReversed()
        .filter((_, at) => at % 3 === 0) ?? [];
    const item = { kind: 'symmetry' as const, id };
    const look = { icon: typeIcons[type], text: id, tone: 'symmetry' as const };
    return anchor
      ? [{ item, title: `Symmetry ${id}`, ...look, anchor, along, labels: [], ids: [id] }]
      : [];
  });
  const ofConstraints = constraints.flatMap((constraint, index): Mark[] => {
    const figures = constraint.of.flatMap((operand) => figureOf.value(operand) ?? []);
    const [first, second] = figures.toSorted(
      (a, b) => Number(a.label === undefined) - Number(b.label === undefined),
    );
    if (!first) return [];
    const joint = second && constraint.type === 'tangent' && meetingOf(first, second);
    const anchor = joint || first.places[first.places.length >> 1];
    const text = textOf(constraint);
    return [
      {
        item: { kind: 'constraint', index },
        title: `${nameOfConstraint(constraint, unit.value)}: ${operandsOf(constraint)}`,
        icon: text && constraint.type !== 'distance' ? undefined : typeIcons[constraint.type],
        text,
        tone: constraint.state === 'conflict' ? 'conflict' : undefined,
        anchor,
        along: nearestTo(first, anchor),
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

export const glyphs = computed((): Glyph[] => {
  if (!view.value || !viewSize.value || !cloud.value) return [];
  const { width, height } = viewSize.value;
  const flat = (point: Vector): Vector => toScreen(view.value!, point).slice(0, 2);
  const middle = flat(cloud.value.origin);
  const taken: { place: Vector; span: number }[] = [];
  return wanted.value.flatMap((mark) => {
    const foot = flat(mark.anchor);
    const span = (mark.icon ? HEIGHT : 8) + LETTER_WIDTH * (mark.text?.length ?? 0);
    const [x, y] = normalize(subtract(flat(mark.along), foot));
    const [outX, outY] = subtract(foot, middle);
    const across = x || y ? [-y, x] : [0, 1];
    const sense = across[0] * outX + across[1] * outY < 0 ? -1 : 1;
    const reach = Math.abs(across[0]) * (span - HEIGHT) * 0.5 + HEIGHT / 2;
    const isFree = ([left, top]: Vector): boolean =>
      Math.abs(left) < (width - span) / 2 &&
      Math.abs(top) < (height - HEIGHT) / 2 &&
      taken.every(
        (other) =>
          Math.abs(other.place[0] - left) > (other.span + span) / 2 + 1 ||
          Math.abs(other.place[1] - top) > HEIGHT + 1,
      );
    const place = STAND_OFFS.flatMap((off) =>
      [sense, -sense].map((side) => addScaled(foot, across, side * (off + reach))),
    ).find(isFree);
    if (!place) return [];
    taken.push({ place, span });
    return [{ ...mark, foot, place }];
  });
});
