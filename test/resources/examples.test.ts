import { describe, expect, it } from 'vitest';
import { examples } from '../../resources/examples/index.ts';
import { compose, reflectionIn } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { rmsOf } from '../support/deviations.ts';
import { randomPose } from '../support/pose.ts';
import { violation } from '../support/violation.ts';

describe.each(examples)('$id', ({ generate, title }) => {
  const scan = generate();

  it('says that it is synthetic, and has the noise that it states', () => {
    expect(title).toContain('synthetic');
    expect(Math.abs(rmsOf(scan, scan.truth) / scan.noise - 1)).toBeLessThan(0.15);
  });

  it('lies on a truth that holds every constraint, in any pose', () => {
    const pose = randomPose(seededRandom(1), scan.cloud.dimension);
    for (const each of [pose, compose(pose, reflectionIn([0, 0], [1, 0]))]) {
      const exact = generate({ pose: each, noise: 0, density: 0.2 });
      expect(rmsOf(exact, exact.truth)).toBeLessThan(1e-12);
      for (const constraint of exact.truth.constraints) {
        expect(violation(exact.truth, constraint)).toBeLessThan(1e-12);
      }
    }
  });
});
