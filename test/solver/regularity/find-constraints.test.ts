import { describe, expect, it } from 'vitest';
import { examples } from '../../../resources/examples/index.ts';
import { applyChange } from '../../../shared/findings.ts';
import { operandId } from '../../../shared/model.ts';
import { seededRandom } from '../../../shared/random.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { fitSegments } from '../../../solver/fit/fit.ts';
import { measureSegments } from '../../../solver/scan/points/segments.ts';
import { findConstraints } from '../../../solver/regularity/constraints/find-constraints.ts';

const NOISE = 0.01;
const line = (x, y, degrees) => [
  'line',
  (u) => [x + 20 * u * Math.cos(degrees * DEGREE), y + 20 * u * Math.sin(degrees * DEGREE)],
];
const circle = (x, y, radius) => [
  'circle',
  (u) => [x + radius * Math.cos(2 * Math.PI * u), y + radius * Math.sin(2 * Math.PI * u)],
];

function constrain(curves, options = {}, seed = 1) {
  const random = seededRandom(seed);
  const entries = Object.entries(curves);
  const labels = Int32Array.from({ length: 200 * entries.length }, (_, at) => at / 200);
  const points = [...labels].flatMap((label) => [
    ...entries[label][1][1](random.uniform()).map((value) => value + NOISE * random.gaussian()),
    0,
  ]);
  const segments = measureSegments({ dimension: 2, positions: Float64Array.from(points) }, labels);
  const primitives = entries.map(([id, [type]], label) => ({
    id,
    type,
    under: [],
    copies: [{ label, copy: [] }],
  }));
  const free = fitSegments(segments, {
    format: 'nfold-model',
    version: 1,
    symmetries: [],
    primitives,
    constraints: [],
  });
  return { segments, ...findConstraints(segments, free, { noise: NOISE, ...options }) };
}

const named = ({ constraints }) =>
  constraints.map(({ type, of }) => `${type} ${of.map(operandId).sort().join(' ')}`).sort();

describe('finding constraints', () => {
  it('finds those that hold, and no other', () => {
    const curves = {
      a: line(0, 0, 0),
      b: line(0, 9, 0),
      c: line(-3, 0, 90),
      d: line(0, 15, 33),
      e: circle(40, 5, 3),
      f: circle(40, 5, 7),
      g: circle(60, 22, 3),
    };
    for (const seed of [1, 2, 3, 4, 5]) {
      const { result } = constrain(curves, {}, seed);
      expect(named(result)).toEqual([
        'concentric e f',
        'equalRadius e g',
        'parallel a b',
        'perpendicular a c',
      ]);
      expect(result.constraints.every(({ state }) => state === 'held')).toBe(true);
    }
  });

  it('rejects a near miss with its evidence, and lets the user apply it', () => {
    const { model, proposals, segments } = constrain({ a: line(0, 0, 0), b: line(0, 9, 0.3) });
    expect(model.constraints).toEqual([]);
    const { evidence, change, labels } = proposals.find(({ state }) => state === 'rejected');
    expect(evidence.unit).toBe('degrees');
    expect(evidence.deviation).toBeCloseTo(0.3, 1);
    expect(evidence.allowed).toBeLessThan(0.15);
    expect(labels.toSorted()).toEqual([0, 1]);
    expect(named(fitSegments(segments, applyChange(model, change)))).toEqual(['parallel a b']);
  });

  it('accepts that near miss within a stated tolerance', () => {
    const { model } = constrain({ a: line(0, 0, 0), b: line(0, 9, 0.3) }, { tolerance: 0.1 });
    expect(named(model)).toEqual(['parallel a b']);
  });

  it('suggests a round diameter without applying it', () => {
    const { result, proposals } = constrain({ round: circle(0, 0, 3), odd: circle(20, 7, 4.137) });
    expect(result.constraints).toEqual([]);
    expect(proposals.map(({ state, change }) => [state, ...change.constraints])).toEqual([
      ['suggested', { type: 'radius', of: ['round'], value: 3 }],
    ]);
  });

  it.each(examples)('implies the constraints of the $id example', ({ generate }) => {
    const { cloud, labels, model } = generate();
    const segments = measureSegments(cloud, labels);
    const free = fitSegments(segments, { ...model, constraints: [] });
    const found = findConstraints(segments, free, { noise: free.rms });
    expect(found.result.status).toBe('converged');
    expect(found.result.rms).toBeLessThan(1.1 * free.rms);
    const relations = model.constraints.filter(({ value }) => value === undefined);
    const both = fitSegments(segments, {
      ...found.model,
      constraints: [...found.model.constraints, ...relations],
    });
    expect(
      both.constraints.slice(found.model.constraints.length).map(({ state }) => state),
    ).toEqual(relations.map(() => 'redundant'));
  });
});
