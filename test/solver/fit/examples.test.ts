import { describe, expect, it } from 'vitest';
import { examples } from '../../../resources/examples/index.ts';
import { parseModel } from '../../../shared/model-schema.ts';
import { seededRandom } from '../../../shared/random.ts';
import { deviations } from '../../support/deviations.ts';
import { expectOptimal, expectSound, fit } from '../../support/fit-checks.ts';
import { randomPose } from '../../support/pose.ts';
import { difference, geometryOf } from '../../support/violation.ts';

/** Sweeps thin the large scans to about this many points, which is quicker and no easier. */
const SWEEP_POINTS = 2500;

describe.each(examples)('$id', ({ generate }) => {
  const scan = generate();
  const density = Math.min(1, SWEEP_POINTS / scan.labels.length);
  const posed = (seed, reach = undefined) =>
    generate({ seed, density, pose: randomPose(seededRandom(seed), scan.cloud.dimension, reach) });

  it('reaches the optimum in 50 random poses', () => {
    const failures = [];
    for (let seed = 1; seed <= 50; seed++) {
      try {
        expectOptimal(posed(seed));
      } catch (error) {
        failures.push(`seed ${seed}: ${error.message}`);
      }
    }
    expect(failures).toEqual([]);
  });

  it.each([1, 2, 3])('reaches the same optimum 100,000 mm from the origin (seed %i)', (seed) => {
    const far = expectOptimal(posed(seed, 100_000), 1e-8);
    const near = posed(seed, 100_000);
    const origin = near.cloud.positions.slice(0, 3);
    near.cloud.positions = near.cloud.positions.map((value, at) => value - origin[at % 3]);
    expect(Math.abs(far.rms - fit(near).rms)).toBeLessThan(1e-8);
  });

  it('recovers the exact geometry from points without noise', () => {
    expect(expectOptimal(generate({ noise: 0, density })).max).toBeLessThan(1e-8);
  });

  it('gives the same output for the same input, and leaves the input alone', () => {
    const input = posed(4);
    const [first, second] = [fit(input), fit(input)];
    expect({ ...second, timings: first.timings }).toEqual(first);
    expect(input.model).toEqual(scan.model);
    expect(input.cloud.positions).toEqual(posed(4).cloud.positions);
  });

  it('gives itself when its result is fitted as a model', () => {
    const input = posed(5);
    const first = fit(input);
    const again = { ...input, model: parseModel(JSON.parse(JSON.stringify(first))) };
    const second = fit(again);
    expectSound(input, second);
    expect(second.rms).toBeCloseTo(first.rms, 10);
    for (const before of [...first.primitives, ...first.symmetries]) {
      expect(difference(geometryOf(second, before.id), before), before.id).toBeLessThan(1e-6);
    }
  });

  it('reports the statistics of the whole scan and of each copy', () => {
    const result = expectOptimal(scan);
    const all = deviations(scan, result);
    const sizes = all.map(Math.abs);
    expect(result).toMatchObject({ dimension: scan.cloud.dimension, points: all.length });
    expect(result.mean).toBeCloseTo(sizes.reduce((a, b) => a + b) / sizes.length, 10);
    expect(result.max).toBeCloseTo(Math.max(...sizes), 10);
    for (const { id, copies } of result.primitives) {
      for (const copy of copies) {
        const own = all.filter((_, index) => scan.labels[index] === copy.label);
        expect(copy.points).toBe(own.length);
        expect(copy.rms).toBeCloseTo(Math.hypot(...own) / Math.sqrt(own.length), 10);
        expect(copy.form).toBeCloseTo(Math.max(...own) - Math.min(...own), 10);
        expect(difference(copy, geometryOf(result, { id, copy: copy.copy }))).toBeLessThan(1e-9);
      }
    }
  });
});
