import { expect } from 'vitest';

const STEP = 1e-5;

/**
 * Checks derivatives that were worked out by hand against central differences.
 * `valuesAt(step)` gives the values after a step of the unknowns, and `jacobian[k][i]` is the
 * derivative of value i by unknown k at the step 0.
 */
export function expectJacobian(valuesAt, jacobian, tolerance = 1e-6) {
  expect(jacobian.length).toBeGreaterThan(0);
  jacobian.forEach((claimed, unknown) => {
    const [ahead, behind] = [STEP, -STEP].map((length) =>
      valuesAt(jacobian.map((_, each) => (each === unknown ? length : 0))),
    );
    expect(claimed.length).toBe(ahead.length);
    ahead.forEach((value, row) => {
      const measured = (value - behind[row]) / (2 * STEP);
      const error = Math.abs(claimed[row] - measured) / Math.max(1, Math.abs(measured));
      expect(error, `value ${row} by unknown ${unknown}`).toBeLessThan(tolerance);
    });
  });
}
