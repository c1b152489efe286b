import { expect, it } from 'vitest';
import { expectSound, fit, scanOf } from '../../../support/fit-checks.ts';
import { constraint, designOf, part } from '../../../support/operands.ts';
import { Z, itHolds, itRefuses } from './cases.ts';

itHolds('a circle', 'radius', { first: part('circle', [0, 0], Z, 2.5) }, 2.5);
for (const type of ['sphere', 'cylinder', 'torus']) {
  itHolds(`a ${type}`, 'radius', { first: part(type, [0, 0, 0], Z, 2.5) }, 2.5);
}

it('holds against the points, and leaves the radius no uncertainty', () => {
  const scan = scanOf(
    designOf({ hole: part('circle', [0, 0]) }, [constraint('radius', ['hole'], 3.2)]),
  );
  const result = fit(scan);
  expectSound(scan, result);
  expect(result.rms).toBeCloseTo(0.2, 1);
  expect(result.primitives[0].uncertainty.radius).toBeLessThan(1e-9);
});

itRefuses('radius', [['line'], ['plane'], ['cone'], ['rotation'], ['circle', 'circle']], 3);
