import { describe, expect, it } from 'vitest';
import { patchGaps } from '../../../solver/build/profile/patch-gaps.ts';
import { enclosedArea, segmentPoint } from '../../../solver/topology/profile.ts';

const chain = (...corners) => ({
  type: 'chain',
  closed: false,
  segments: corners.slice(1).map((end, at) => ({ start: corners[at], end, sweep: 0, copies: [] })),
});
const cloudOn = (profiles) => ({
  dimension: 2,
  positions: Float64Array.from(
    profiles
      .flatMap(({ segments }) => segments)
      .flatMap((segment) =>
        Array.from({ length: 101 }, (_, at) => [...segmentPoint(segment, at / 100), 0]).flat(),
      ),
  ),
});

describe('gaps in a found profile', () => {
  const lower = chain([0, 5], [0, 0], [10, 0], [10, 5]);

  it('are closed where that makes a loop', () => {
    const halves = [lower, chain([0, 5.3], [0, 10], [10, 10], [10, 5.2])];
    const { profiles, gaps } = patchGaps(halves, cloudOn(halves), 0.1);
    expect(profiles).toMatchObject([{ closed: true }]);
    expect(enclosedArea(profiles[0])).toBeCloseTo(100);
    expect(gaps).toHaveLength(2);
  });

  it.each([
    ['the profile would still be open', chain([0, 5.3], [0, 10], [10, 10])],
    ['nothing was scanned', chain([0, 6], [0, 10], [10, 10], [10, 5.2])],
  ])('stay where %s', (_, upper) => {
    expect(patchGaps([lower, upper], cloudOn([lower, upper]), 0.1).profiles).toEqual([
      lower,
      upper,
    ]);
  });
});
