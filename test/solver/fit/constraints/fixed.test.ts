import { expect, it } from 'vitest';
import { expectOptimal, expectSound, fit, scanOf } from '../../../support/fit-checks.ts';
import { constraint, designOf, part } from '../../../support/operands.ts';
import { geometryOf } from '../../../support/violation.ts';
import { X, spaces } from './cases.ts';

const fixed = constraint('fixed', ['first']);

function withStartValues(scan) {
  Object.assign(geometryOf(scan.model, 'first'), geometryOf(scan.truth, 'first'));
  return scan;
}

for (const { dimension, flats, centres, axes, at } of spaces) {
  it.each([...flats, ...centres, ...axes, 'translation'])(`keeps a %s in ${dimension}D`, (type) => {
    expectOptimal(
      withStartValues(scanOf(designOf({ first: part(type, at(0, 0, 0), X) }, [fixed]))),
    );
  });
}

it('keeps values that the points disagree with, and carries them to a neighbour', () => {
  const parts = { first: part('circle', [0, 0]), second: part('circle', [0, 0], X, 5) };
  const constraints = [fixed, constraint('concentric', ['first', 'second'])];
  const scan = withStartValues(scanOf(designOf(parts, constraints)));
  const [first] = scan.model.primitives;
  first.center = [first.center[0] + 0.2, first.center[1]];
  first.radius = 3.1;
  const result = fit(scan);
  expectSound(scan, result);
  expect(result.primitives[1].center[0]).toBeCloseTo(first.center[0], 9);
});

it('warns of an operand that has no start values', () => {
  const scan = scanOf(designOf({ first: part('circle', [0, 0]) }, [fixed]));
  expect(fit(scan).warnings).toEqual([expect.stringMatching(/first.*no start values/)]);
});
