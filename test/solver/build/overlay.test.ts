import { expect, it } from 'vitest';
import { examples } from '../../../resources/examples/index.ts';
import { arcPatch, cylinderPatch } from '../../../resources/examples/patches.ts';
import { spline } from '../../../resources/examples/spline.ts';
import { buildOverlay } from '../../../solver/build/overlay.ts';
import { drawing, exactFit, withTruth } from '../../support/exact-fit.ts';

it.each(examples)('draws every copy and symmetry of $id', ({ generate }) => {
  const scan = withTruth(generate());
  const { copies, symmetries } = buildOverlay(scan);
  const drawn = copies.filter(({ ghost }) => !ghost).map(({ label }) => label);
  expect(drawn.toSorted()).toEqual([...new Set(scan.labels)].sort());
  expect(symmetries.map(({ symmetry }) => symmetry)).toEqual(
    scan.result.symmetries.map(({ id }) => id),
  );
  for (const { mesh } of copies) expect(mesh !== undefined).toBe(scan.cloud.dimension === 3);
  for (const { polylines } of [...copies, ...symmetries]) {
    expect(polylines.length).toBeGreaterThan(0);
    expect(polylines.every((line) => line.length >= 6 && line.every(Number.isFinite))).toBe(true);
  }
});

it('shows the teeth that were not scanned as ghosts', () => {
  const ghosts = buildOverlay(exactFit(spline)).copies.filter(({ ghost }) => ghost);
  expect(ghosts).toHaveLength(200);
  expect(ghosts.every(({ label }) => label === undefined)).toBe(true);
});

it('repeats the first position of a circle', () => {
  const [line] = buildOverlay(exactFit(drawing([arcPatch([3, 4], 5)]))).copies[0].polylines;
  expect(line.slice(-3)).toEqual(line.slice(0, 3));
});

it('completes a bolt circle, without ghosts on top of scanned holes', () => {
  const [point, direction] = [
    [0, 0, 0],
    [0, 0, 1],
  ];
  const rotation = { id: 'r', type: 'rotation', point, direction, order: 6, angle: 60 };
  const parts = [
    cylinderPatch([20, 0, 0], direction, 2, [0, 5]),
    cylinderPatch(point, direction, 8, [0, 5]),
  ];
  const design = drawing(parts, { under: ['r'], copies: [[1], [4]], points: 300 }, [rotation]);
  const ghosts = buildOverlay(exactFit(design)).copies.filter(({ ghost }) => ghost);
  expect(ghosts.map(({ primitive, copy }) => `${primitive} ${copy}`)).toEqual(
    [0, 2, 3, 5].map((index) => `p0 ${index}`),
  );
  const [x, y] = ghosts[2].mesh.positions;
  expect(Math.hypot(x + 20, y)).toBeCloseTo(2, 9);
});
