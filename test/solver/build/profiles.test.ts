import { describe, expect, it } from 'vitest';
import { dovetail } from '../../../resources/examples/dovetail.ts';
import { arcPatch, heading, linePatch, smoothPath } from '../../../resources/examples/patches.ts';
import { spline } from '../../../resources/examples/spline.ts';
import { squares } from '../../../resources/examples/squares.ts';
import { allCopies } from '../../../resources/examples/synthesize.ts';
import { movePoint } from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import { distance, scale } from '../../../shared/vector.ts';
import { buildProfiles } from '../../../solver/build/profile/profiles.ts';
import { circleOf, enclosedArea, segmentPoint } from '../../../solver/topology/profile.ts';
import { drawing, exactFit } from '../../support/exact-fit.ts';
import { randomPose } from '../../support/pose.ts';

const shapes = ({ profiles }) =>
  profiles.map((profile) =>
    profile.type === 'circle'
      ? 'circle'
      : `${profile.closed ? 'closed' : 'open'} ${profile.segments.length}`,
  );
const build = (design, options = {}) => buildProfiles(exactFit(design, options), options);
const path = (...corners) => corners.slice(1).map((to, index) => linePatch(corners[index], to));
const polygon = (...corners) => path(...corners, corners[0]);
const resampled = (patch, where) => ({ ...patch, at: (u) => patch.at(where(u), 0) });
const mirror = { id: 'm', type: 'mirror', point: [0, 0], normal: [0, 1] };
const turn = (order) => ({ id: 'r', type: 'rotation', point: [0, 0], order, angle: -360 / order });
const mirrored = { under: ['m'], copies: allCopies(2) };
const side = [{ length: 10 }, { radius: 2, turn: 90 }];
const roundedSquare = () => smoothPath([0, 0], 0, [...side, ...side, ...side, ...side]);

/** In 12 poses, a third of them 100,000 mm from the origin. */
function inEveryPose(design, check, options = {}) {
  for (let seed = 1; seed <= 12; seed++) {
    const pose = randomPose(seededRandom(seed), 2, seed % 3 ? 50 : 100_000);
    check(build(design, { seed, pose, ...options }), pose);
  }
}

function expectShapes(design, expected, options = {}) {
  inEveryPose(design, (section) => expect(shapes(section)).toEqual(expected), options);
}

describe.each([0.25, 1, 12])('the examples at density %d', (density) => {
  it('completes the spline', () => expectShapes(spline, ['closed 224'], { density }));
  it('keeps the scanned teeth', () =>
    expectShapes(spline, ['open 24'], { density, observed: true }));
  it('closes every square', () => expectShapes(squares, Array(12).fill('closed 8'), { density }));
});

it.each([1, 12])('leaves the sides of the dovetail apart at density %d', (density) =>
  expectShapes(dovetail, ['open 16', 'open 16'], { density }),
);

describe('joints', () => {
  it('puts vertices on the tangent points', () => {
    const patches = roundedSquare();
    inEveryPose(drawing(patches), ({ profiles: [profile], warnings }, pose) => {
      expect(warnings).toEqual([]);
      expect(enclosedArea(profile)).toBeCloseTo(180 + 4 * Math.PI, 6);
      for (const segment of profile.segments) {
        const patch = patches[Number(segment.copies[0].primitive.slice(1))];
        for (const share of [0, 0.3, 1]) {
          const truth = movePoint(pose, patch.at(share, 0));
          expect(distance(segmentPoint(segment, share), truth)).toBeLessThan(1e-8);
        }
        if (segment.sweep) expect(circleOf(segment).radius).toBeCloseTo(2, 8);
      }
    });
  });

  it('joins arcs that touch from inside and outside', () => {
    const bends = [5, 2, -3, -8].map((r) => ({ radius: Math.abs(r), turn: 50 * Math.sign(r) }));
    inEveryPose(drawing(smoothPath([0, 0], 0, bends)), (section) => {
      expect(shapes(section)).toEqual(['open 4']);
      for (const { sweep } of section.profiles[0].segments.slice(1, 3)) {
        expect(Math.abs(sweep)).toBeCloseTo((50 * Math.PI) / 180, 8);
      }
    });
  });

  it.each([-0.01, 0.01])('closes fillets that are %d mm off tangent, and says so', (error) => {
    const patches = roundedSquare();
    for (const { geometry } of patches) if (geometry.type === 'circle') geometry.radius += error;
    inEveryPose(drawing(patches), (section) => {
      expect(shapes(section)).toEqual(['closed 8']);
      expect(section.warnings).toEqual([expect.stringContaining('0.010 mm')]);
    });
  });

  it('extends to corners that have no points, and trims points that run past them', () => {
    const sides = polygon([0, 0], [0, 10], [3, 10], [3, 2], [20, 2], [20, 0]);
    for (const margin of [0.15, -0.02]) {
      const design = drawing(sides.map((s) => resampled(s, (u) => margin + (1 - 2 * margin) * u)));
      inEveryPose(design, (section) => {
        expect(shapes(section)).toEqual(['closed 6']);
        expect(enclosedArea(section.profiles[0])).toBeCloseTo(64, 6);
      });
    }
  });

  it.each([2, 5, 40, 600])('keeps a small chamfer among %d scattered points a side', (points) => {
    const random = seededRandom(points);
    const sides = polygon([0, 0], [20, 0], [20, 9.5], [19.5, 10], [0, 10]);
    const scattered = sides.map((s) => (points > 2 ? resampled(s, random.uniform) : s));
    expectShapes(drawing(scattered, { points }), ['closed 5']);
  });

  it('keeps the two sides of a thin wall apart', () => {
    const outer = polygon([0, 0], [20, 0], [20, 20], [0, 20]);
    const inner = polygon([0.2, 0.2], [19.8, 0.2], [19.8, 19.8], [0.2, 19.8]);
    inEveryPose(drawing([...inner, ...outer]), ({ profiles }) => {
      expect(profiles.map(enclosedArea)).toEqual([expect.closeTo(400), expect.closeTo(19.6 ** 2)]);
    });
  });

  it('splits a segment that a slot interrupts, and bridges a mere dropout', () => {
    const top = resampled(linePatch([0, 10], [20, 10]), (u) => 0.8 * u + (u > 0.5 ? 0.2 : 0));
    const rest = path([0, 10], [0, 0], [20, 0], [20, 10]);
    const slot = path([8, 10], [8, 5], [12, 5], [12, 10]);
    expectShapes(drawing([top, ...rest, ...slot], { points: 80 }), ['closed 8']);
    expectShapes(drawing([top, ...rest], { points: 80 }), ['closed 4']);
  });

  it('closes noisy fillets whose points are scattered at random', () => {
    const random = seededRandom(4);
    const primitives = squares.primitives.map((primitive) => ({
      ...primitive,
      points: 20,
      patch: resampled(primitive.patch, random.uniform),
    }));
    expectShapes({ ...squares, primitives }, Array(12).fill('closed 8'));
  });

  it('ignores a stray point far along a line', () => {
    const [first, ...rest] = polygon([0, 0], [10, 0], [10, 10], [0, 10]);
    expectShapes(drawing([resampled(first, (u) => (u > 29 / 30 ? 3 : u)), ...rest]), ['closed 4']);
  });
});

describe('circles', () => {
  it.each([8, 50, 3000])('tells a circle from an arc by %d points', (points) => {
    expectShapes(drawing([arcPatch([0, 0], 5)], { points }), ['circle']);
    expectShapes(drawing([arcPatch([0, 0], 5, [100, 300])], { points }), ['open 1']);
  });

  it('opens a bore at a narrow keyway', () => {
    const [x, y] = scale(heading(10), 10);
    const keyway = path([x, y], [12, y], [12, -y], [x, -y]);
    expectShapes(drawing([arcPatch([0, 0], 10, [10, 350]), ...keyway], { points: 90 }), [
      'closed 4',
    ]);
  });
});

describe('symmetries', () => {
  it('merges mirror halves', () => {
    const half = [...path([0, 0], [0, 3], [10, 3]), arcPatch([10, 0], 3, [0, 90])];
    expectShapes(drawing(half, mirrored, [mirror]), ['closed 4']);
    expectShapes(drawing([arcPatch([4, 0], 3, [0, 180])], mirrored, [mirror]), ['circle']);
  });

  it('draws a copy that falls on another once', () => {
    const each = { under: ['m', 'r'], copies: [[0, 2]] };
    const holes = drawing([arcPatch([20, 0], 2)], each, [mirror, turn(5)]);
    expectShapes(holes, Array(5).fill('circle'));
  });

  it('completes half teeth under a mirror and a rotation, whichever were scanned', () => {
    const tooth = [
      arcPatch([0, 0], 24, [0, 3]),
      linePatch(scale(heading(3), 24), scale(heading(6), 20)),
      arcPatch([0, 0], 20, [6, 180 / 17]),
    ];
    // prettier-ignore
    const copies = [[0, 3], [1, -1], [0, 18]];
    const design = drawing(tooth, { under: ['m', 'r'], copies, points: 6 }, [mirror, turn(17)]);
    expectShapes(design, ['closed 68']);
    expectShapes(design, Array(3).fill('open 3'), { observed: true });
  });

  it('makes whole a tooth that the scan cuts through', () => {
    const scan = exactFit(spline);
    const cut = [...scan.labels.keys()].filter((index) => scan.labels[index] === 0).slice(1);
    for (const index of cut) scan.labels[index] = -1;
    expect(shapes(buildProfiles(scan))).toEqual(['closed 224']);
  });

  it('refuses to complete past the limit on copies', () => {
    const symmetries = [turn(1000), { ...turn(1000), id: 's' }];
    const design = drawing([arcPatch([9, 0], 1)], { under: ['r', 's'] }, symmetries);
    expect(() => build(design)).toThrow(/1000000 copies/);
    expect(shapes(build(design, { observed: true }))).toEqual(['circle']);
  });
});
