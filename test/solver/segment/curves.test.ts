import { describe, expect, it } from 'vitest';
import { dovetail } from '../../../resources/examples/dovetail.ts';
import { seededRandom } from '../../../shared/random.ts';
import { across, along, centerOf, placeAt } from '../../../solver/geometry/curves/arc.ts';
import { growCurveFromSeed } from '../../../solver/segment/curves/grow-from-seed.ts';
import { fitArc } from '../../../solver/geometry/curves/circle-fit.ts';
import { traceSection } from '../../../solver/segment/curves/trace.ts';
import { scanSection, sections } from '../../support/sections.ts';

describe('arcs', () => {
  it('are recovered from their own points, far from the origin', () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 50; trial++) {
      const angle = random.between(0, 7);
      const curvature = random.between(0.02, 1) * (trial % 2 ? 1 : -1);
      const [tangentX, tangentY] = [Math.cos(angle), Math.sin(angle)];
      const arc = { x: 1e5, y: -3e4, tangentX, tangentY, curvature, half: random.between(0.5, 2) };
      const lengths = Array.from({ length: 21 }, (_, at) => (at / 10 - 1) * arc.half);
      const places = lengths.map((length) => placeAt(arc, length));
      const fitted = fitArc(
        Float64Array.from(places.flatMap(({ x, y }) => [x, y, 0])),
        [...places.keys()],
        true,
      );
      expect(fitted.half).toBeCloseTo(arc.half, 6);
      expect(centerOf(fitted)[0]).toBeCloseTo(centerOf(arc)[0], 4);
      const { x, y, ...tangent } = places[3];
      const left = [x - 0.1 * tangent.tangentY, y + 0.1 * tangent.tangentX];
      expect(across(arc, left[0], left[1])).toBeCloseTo(0.1, 8);
      expect(along(arc, left[0], left[1])).toBeCloseTo(lengths[3], 8);
    }
  });
});

describe('tracing', { timeout: 30_000 }, () => {
  it.each([
    ['sparse, even points', { each: 8, even: true }],
    ['random points', { points: 1500 }],
    ['a band much wider than its spacing', { points: 20_000, noise: 0.03 }],
    ['outliers', { points: 3000, outliers: 0.04 }],
    ['micrometres far from the origin', { points: 1500, unit: 1e-3, reach: 1e6 }],
  ])('finds the noise and the 32 pieces of a dovetail from %s', (_, options) => {
    const { cloud, noise } = scanSection(dovetail, options);
    const { pieces, scale } = traceSection(cloud.positions);
    expect(pieces).toHaveLength(32);
    expect(Math.abs(scale.noise / noise - 1)).toBeLessThan(0.15);
  });

  it('takes a meshed circle for a circle', () => {
    const corner = (index) => [Math.cos, Math.sin].map((wave) => 10 * wave((index * Math.PI) / 24));
    const positions = Float64Array.from({ length: 3 * 2400 }, (_, at) => {
      const [facet, share] = [Math.floor(at / 150), (Math.floor(at / 3) % 50) / 50];
      return at % 3 < 2
        ? (1 - share) * corner(facet)[at % 3] + share * corner(facet + 1)[at % 3]
        : 0;
    });
    const { pieces } = traceSection(positions);
    expect(pieces.map(({ arc }) => 1 / Math.abs(arc.curvature))).toEqual([expect.closeTo(10, 1)]);
  });

  it('passes over detail within a tolerance', () => {
    const { cloud } = scanSection(sections.filletedGear, { points: 12_000, noise: 0.004 });
    expect(traceSection(cloud.positions).pieces).toHaveLength(240);
    expect(traceSection(cloud.positions, 0.3).pieces).toHaveLength(120);
  });
});

describe('growing from a pick', () => {
  const { cloud, exact, place } = scanSection(sections.bracket);
  const [x, y] = place([8, 12]);
  const onHole = [...exact.keys()].filter(
    (index) => Math.abs(Math.hypot(exact[index][0] - x, exact[index][1] - y) - 4) < 1e-9,
  );

  it('takes the whole hole and nothing else', () => {
    const { surface, points } = growCurveFromSeed(cloud, onHole[0]);
    expect(surface.geometry()).toMatchObject({ type: 'circle', radius: expect.closeTo(4, 2) });
    expect([...points]).toEqual(onHole);
  });

  it('gives the type that is asked for', () => {
    expect(growCurveFromSeed(cloud, onHole[0], { type: 'line' }).surface.type).toBe('line');
  });
});
