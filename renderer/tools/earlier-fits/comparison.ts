/** Two fits side by side: their deviations, their make-up, and the sizes that share an id. */
import { describeConstraint } from '../../../shared/model.ts';
import type { FitResult } from '../../../shared/result.ts';
import { norm } from '../../../shared/vector.ts';
import {
  formatCount,
  formatFixed,
  formatTabled,
  withSign,
  type DisplayUnit,
} from '../../controls/quantity.ts';

export interface ComparedRow {
  name: string;
  earlier: string;
  current: string;
  change: string;
}

interface Figure {
  value: number;
  kind: 'length' | 'angle' | 'count';
}

function figuresOf(result?: FitResult): Map<string, Figure> {
  const figures = new Map<string, Figure>();
  if (!result) return figures;
  const add = (name: string, value: number, kind: Figure['kind'] = 'length'): unknown =>
    figures.set(name, { value, kind });
  add('RMS deviation', result.rms);
  add('Largest deviation', result.max);
  add('Points fitted', result.points, 'count');
  add('Primitives', result.primitives.length + (result.freeforms?.length ?? 0), 'count');
  add('Constraints', result.constraints.length, 'count');
  for (const member of [...result.symmetries, ...result.primitives]) {
    const { id } = member;
    if (member.type === 'rotation') add(`${id}: order`, member.order, 'count');
    if (member.type === 'translation') add(`${id}: pitch`, norm(member.step));
    if (member.type === 'cone') add(`${id}: half angle`, member.halfAngle, 'angle');
    if ('radius' in member) add(`${id}: radius`, member.radius);
    if (!('minorRadius' in member)) continue;
    add(`${id}: major radius`, member.majorRadius);
    add(`${id}: minor radius`, member.minorRadius);
  }
  return figures;
}

function shown({ value, kind }: Figure, unit: DisplayUnit): string {
  if (kind === 'count') return formatCount(value).replace('-', '−');
  if (kind === 'angle') return `${formatFixed(value)}°`;
  return formatTabled(value, unit);
}

export function compareFits(
  earlier: FitResult,
  current: FitResult | undefined,
  unit: DisplayUnit,
): ComparedRow[] {
  const [before, now] = [figuresOf(earlier), figuresOf(current)];
  return [...new Set([...before.keys(), ...now.keys()])].map((name) => {
    const [from, to] = [before.get(name), now.get(name)];
    const change = from && to ? shown({ ...to, value: to.value - from.value }, unit) : '';
    return {
      name,
      earlier: from ? shown(from, unit) : '–',
      current: to ? shown(to, unit) : '–',
      change: /[1-9]/.test(change) ? withSign(change) : '',
    };
  });
}

/** The constraints that `one` has and `other` lacks. */
export function constraintsOnlyIn(one?: FitResult, other?: FitResult): string[] {
  const others = new Set(other?.constraints.map(describeConstraint));
  return (one?.constraints.map(describeConstraint) ?? []).filter((name) => !others.has(name));
}
