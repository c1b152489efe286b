/** The constraints that apply to the selection. */
import { computed } from 'vue';
import {
  applicableTo,
  isAboutSize,
  locusOf,
  operandKey,
  relationKey,
} from '../../../shared/applicable.ts';
import { operandId, type ConstraintType, type ModelConstraint } from '../../../shared/model.ts';
import { DEGREE, sine } from '../../../shared/vector.ts';
import { chosenOperands, type Chosen } from '../../state/editing.ts';
import { model } from '../../state/scene.ts';
import { figureOf, meetingsOf } from './figures.ts';

export interface Offer {
  type: ConstraintType;
  /** What it adds: several where more than two things are selected. */
  constraints: ModelConstraint[];
  /** A dimension's value: the one that is fixed, or else the one that is measured. */
  value?: number;
  /** The model has it already. */
  held: boolean;
}

/** Of several neighbours, those that meet at less than this are taken to join smoothly. */
const SMOOTH_SINE = Math.sin(12 * DEGREE);
/** Looking for joints compares every pair. */
const MOST_JOINED = 200;
/** What makes sense of many things at once. */
const CHAINED: ConstraintType[] = [
  'parallel',
  'concentric',
  'coincident',
  'equalRadius',
  'equalAngle',
];

function joinSmoothly(pair: Chosen[]): boolean {
  const [a, b] = pair.map(({ operand }) => figureOf.value(operand));
  const meeting = a && b && meetingsOf(a, b).at(0);
  const [first, second] = [a, b].map((figure) => meeting && figure?.normalNear(meeting));
  return !!first && !!second && sine(first, second) < SMOOTH_SINE;
}

/** Copies of one primitive have one size anyway. */
function offersFor(chosen: Chosen[]): { type: ConstraintType; value?: number }[] {
  const ids = new Set(chosen.map(({ operand }) => operandId(operand)));
  return applicableTo(chosen.map(({ geometry }) => geometry)).filter(
    ({ type }) => !isAboutSize(type) || ids.size === chosen.length,
  );
}

/** Two pairs, each a plane, cone, sphere or torus, and then the plane that it is measured from. */
function areTwoDepths(chosen: Chosen[]): boolean {
  const hasDepth = ({ geometry }: Chosen): boolean =>
    ['line', 'plane', 'cone', 'sphere', 'torus'].includes(geometry.type);
  const isFlat = ({ geometry }: Chosen): boolean => locusOf(geometry).kind === 'flat';
  return chosen.length === 4 && chosen.every((each, at) => (at % 2 ? isFlat : hasDepth)(each));
}

/** Two depths may be measured from one plane, which is then selected last. */
function withSharedPlane(chosen: Chosen[]): Chosen[] {
  return chosen.length === 3 ? [chosen[0], chosen[2], chosen[1], chosen[2]] : chosen;
}

function groupsFor(chosen: Chosen[]): [ConstraintType, Chosen[][]][] {
  const takes = (type: ConstraintType) => (group: Chosen[]) =>
    offersFor(group).some((offer) => offer.type === type);
  const pairs = chosen
    .slice(0, MOST_JOINED)
    .flatMap((one, at, all) => all.slice(at + 1).map((other) => [one, other]));
  const flat = chosen.every(({ geometry }) => locusOf(geometry).kind === 'flat');
  const toFirst = chosen.slice(1).map((other) => [chosen[0], other]);
  return [
    ['equalDepth', [withSharedPlane(chosen)].filter(areTwoDepths)],
    ['tangent', pairs.filter(takes('tangent')).filter(joinSmoothly)],
    ...CHAINED.map((type): [ConstraintType, Chosen[][]] => [
      type,
      toFirst.every(takes(type)) && (type !== 'coincident' || flat) ? toFirst : [],
    ]),
  ];
}

export const offers = computed((): Offer[] => {
  const distinct = Map.groupBy(chosenOperands.value, ({ operand }) => operandKey(operand));
  const chosen = [...distinct.values()].map(([first]) => first);
  const present = new Map(model.value?.constraints.map((each) => [relationKey(each), each]));
  const offer = (type: ConstraintType, groups: Chosen[][], value?: number): Offer => {
    const constraints = groups.map((group) => ({ type, of: group.map(({ operand }) => operand) }));
    const known = constraints.flatMap((constraint) => present.get(relationKey(constraint)) ?? []);
    return {
      type,
      constraints,
      value: known[0]?.value ?? value,
      held: known.length === groups.length,
    };
  };
  if (chosen.length === 0) return [];
  if (chosen.length <= 2)
    return offersFor(chosen).map(({ type, value }) => offer(type, [chosen], value));
  return groupsFor(chosen)
    .filter(([, groups]) => groups.length > 0)
    .map(([type, groups]) => offer(type, groups));
});
