import { expect } from 'vitest';
import { synthesize } from '../../resources/examples/synthesize.ts';
import { InputError } from '../../shared/errors.ts';
import { describeConstraint } from '../../shared/model.ts';
import { seededRandom } from '../../shared/random.ts';
import { fitModel } from '../../solver/fit/fit.ts';
import { rmsOf } from './deviations.ts';
import { randomPose } from './pose.ts';
import { violation } from './violation.ts';

/** Millimetres or radians: what Nfold promises of every constraint. */
export const HELD = 1e-10;
/** Millimetres: rounding in an rms, 100 m from the origin included. */
const ROUNDING = 1e-9;

export const fit = ({ cloud, labels, model }) => fitModel(cloud, labels, model);

/** A scan of the design in a pose, and with noise, that the seed decides. */
export function scanOf(design, seed = 1, options = {}) {
  const pose = randomPose(seededRandom(seed), design.dimension);
  return synthesize(design, { seed, pose, ...options });
}

/** The result holds its constraints and has the rms that it reports, as measured here. */
export function expectSound(scan, result, held = HELD) {
  expect(result.status).toBe('converged');
  expect(result.constraintError, 'reported constraint error').toBeLessThan(held);
  expect(result.constraints).toMatchObject(scan.model.constraints);
  for (const constraint of scan.model.constraints) {
    const off = violation(result, constraint, scan.model);
    expect(off, describeConstraint(constraint)).toBeLessThan(held);
  }
  expect(Math.abs(result.rms - rmsOf(scan, result)), 'reported rms').toBeLessThan(ROUNDING);
}

/** The truth holds every constraint, so the optimum cannot fit the points worse than it does. */
export function expectOptimal(scan, held = HELD) {
  for (const constraint of scan.model.constraints) {
    const off = violation(scan.truth, constraint);
    expect(off, `the truth's own ${describeConstraint(constraint)}`).toBeLessThan(held);
  }
  const result = fit(scan);
  const orders = ({ symmetries }) => symmetries.map(({ order }) => order);
  expect(orders(result), 'orders').toEqual(orders(scan.truth));
  expectSound(scan, result, held);
  expect(result.rms, "rms against the truth's").toBeLessThan(rmsOf(scan, scan.truth) + ROUNDING);
  return result;
}

/** An InputError whose message has each of these words. */
export function expectRefusal(action, ...words) {
  let caught;
  try {
    action();
  } catch (error) {
    caught = error;
  }
  expect(caught).toBeInstanceOf(InputError);
  for (const word of words) expect(caught.message).toMatch(word);
}
