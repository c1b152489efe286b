import { describe, expect, it } from 'vitest';
import { heading } from '../../../resources/examples/patches.ts';
import { describeConstraint } from '../../../shared/model.ts';
import { HELD, expectOptimal, fit, scanOf } from '../../support/fit-checks.ts';
import { constraint, designOf, part } from '../../support/operands.ts';
import { violation } from '../../support/violation.ts';

const parts = {
  left: part('line', [0, 0], [1, 0]),
  middle: part('line', [6, 0], [1, 0]),
  right: part('line', [20, 0], [1, 0]),
  top: part('line', [10, 9], [0, 1]),
  slope: part('line', [30, 0], heading(30)),
  pin: part('circle', [3, 0]),
  hole: part('circle', [13, 0]),
  boss: part('circle', [13, 0], [0, 1], 5),
  ring: part('circle', [13, 0], [0, 1], 6),
};
/** `angle left top 90` */
const parse = (text) => {
  const [type, ...words] = text.split(' ');
  const value = Number.isNaN(Number(words.at(-1))) ? undefined : Number(words.pop());
  return constraint(type, words, value);
};
const scanWith = (texts) => scanOf(designOf(parts, texts.map(parse)));
const inState = (result, state) =>
  result.constraints.filter((each) => each.state === state).map(describeConstraint);

describe('a redundant constraint is accepted and changes nothing', () => {
  it.each([
    ['radius pin 3', ['radius pin 3']],
    ['parallel left right', ['parallel left middle', 'parallel middle right']],
    ['parallel left right', ['perpendicular left top', 'perpendicular right top']],
    ['angle left top 90', ['perpendicular left top']],
    ['equalRadius pin hole', ['radius pin 3', 'radius hole 3']],
    ['concentric hole ring', ['concentric hole boss', 'concentric boss ring']],
    ['distance left right 20', ['distance left middle 6', 'distance middle right 14']],
    ['radius pin 3', ['distance left middle 6', 'tangent pin left', 'tangent pin middle']],
  ])('%s after %j', (extra, needed) => {
    const lean = expectOptimal(scanWith(needed));
    const result = expectOptimal(scanWith([...needed, extra]));
    expect(inState(lean, 'redundant')).toEqual([]);
    expect(inState(result, 'redundant')).toHaveLength(1);
    expect(inState(result, 'conflict')).toEqual([]);
    expect(result.rms).toBeCloseTo(lean.rms, 10);
  });
});

describe('conflicting constraints are named, and only those', () => {
  const bystanders = ['concentric boss ring', 'radius ring 6', 'angle slope left 30'];

  it.each([
    [['radius pin 3', 'radius pin 3.1']],
    [['radius pin 3', 'radius pin 3.00001']],
    [['parallel left right', 'perpendicular left right']],
    [['radius pin 3', 'equalRadius pin hole', 'radius hole 3.2']],
    [['parallel left middle', 'parallel middle right', 'angle left right 5']],
    [['distance left middle 6', 'distance middle right 14', 'distance left right 21']],
    [['concentric hole boss', 'distance hole boss 1']],
    [['distance left middle 6', 'tangent pin left', 'tangent pin middle', 'radius pin 3.1']],
    [['radius pin 3', 'radius pin 3.1', 'angle top right 90', 'angle top right 88']],
  ])('%j', (culprits) => {
    const result = fit(scanWith([bystanders[0], ...culprits, ...bystanders.slice(1)]));
    expect(result.status).toBe('conflict');
    expect(inState(result, 'conflict')).toEqual(culprits.map(parse).map(describeConstraint));
    expect(result.constraintError).toBeGreaterThan(HELD);
    expect(Number.isFinite(result.rms)).toBe(true);
    for (const held of result.constraints.filter(({ state }) => state !== 'conflict')) {
      expect(violation(result, held), describeConstraint(held)).toBeLessThan(HELD);
    }
  });

  it('when one contradicts a symmetry', () => {
    const copies = [0, 1].map((index) => ({ id: 'pitchBall', copy: [index] }));
    const constraints = [
      constraint('radius', ['pitchBall'], 2),
      constraint('distance', ['pitch'], 9),
      constraint('distance', copies, 9.5),
    ];
    const result = fit(
      scanOf(designOf({ pitch: part('translation', [0, 0], [1, 0]) }, constraints)),
    );
    expect(result.status).toBe('conflict');
    expect(result.constraints.map(({ state }) => state)).toEqual(['held', 'conflict', 'conflict']);
  });
});
