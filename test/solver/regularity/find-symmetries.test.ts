import { describe, expect, it } from 'vitest';
import { parts } from '../../support/parts/index.ts';
import { applyChange } from '../../../shared/findings.ts';
import { invert, movePoint } from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import { vectorAt } from '../../../shared/vector.ts';
import { fitSegments } from '../../../solver/fit/fit.ts';
import { surfaceOf } from '../../../solver/geometry/surfaces/index.ts';
import { findSymmetries } from '../../../solver/regularity/surfaces/find-symmetries.ts';
import { segmentationOf } from '../../../solver/segment/segmentation.ts';
import { meanOverlap } from '../../support/overlap.ts';
import { randomPose } from '../../support/pose.ts';
import { designs, scanDesign, scanFreeform } from '../../support/symmetric-parts.ts';
import { matchSymmetries } from '../../support/symmetry-match.ts';

const NOISE = 0.03;
const options = (seed, more) => ({
  seed,
  points: 20_000,
  pose: randomPose(seededRandom(seed), 3),
  ...more,
});
const generate = (id, ...rest) => parts.find((part) => part.id === id).generate(options(...rest));

/** The true faces stand in for a segmentation, so that only the search for symmetry is tested. */
function search({
  cloud,
  faces = [],
  labels = new Int32Array(cloud.positions.length / 3).fill(-1),
}) {
  const described = faces.map((geometry) => ({
    surface: surfaceOf(geometry),
    area: 0,
    neighbours: [],
  }));
  return findSymmetries(
    cloud,
    segmentationOf(cloud, labels, described, { noise: NOISE, spacing: 0.9 }),
  );
}

function expectTrueGroup(found, scan) {
  const { missed, extra, degrees, millimetres } = matchSymmetries(
    found.symmetries,
    scan.symmetries,
  );
  expect({ missed, extra }).toEqual({ missed: 0, extra: 0 });
  expect(degrees).toBeLessThan(0.02);
  expect(millimetres).toBeLessThan(NOISE);
}

const mostCopies = ({ model }) =>
  model.primitives.toSorted((a, b) => b.copies.length - a.copies.length)[0];

describe('the symmetries of a whole part', () => {
  it.each(parts)('are the true ones for the $id', ({ id }) => {
    const scan = generate(id, 2, { outliers: 0.02 });
    expectTrueGroup(search(scan), scan);
  });

  const quick = Object.keys(designs).filter((name) => !/gear|sieve/i.test(name));
  it.each(quick)('are the true ones for %s, with the fewest base primitives', (name) => {
    const scan = scanDesign(name, options(3, { points: 30_000 }));
    const found = search(scan);
    expectTrueGroup(found, scan);
    expect(found.model.primitives).toHaveLength(scan.bases);
  });

  it.each(['propeller', 'bean', 'potato'])('are found with no face at all, for the %s', (name) => {
    const scan = scanFreeform(name, options(4, { points: 40_000 }));
    expectTrueGroup(search(scan), scan);
  });
});

describe('patterns', () => {
  it('leave out a hole that is moved by 5σ, and report it', () => {
    const scan = generate('hole-plate', 5, { holeShift: 5 * NOISE });
    const found = search(scan);
    expectTrueGroup(found, scan);
    expect(mostCopies(found).copies).toHaveLength(11);
    const rejected = found.proposals.filter(({ state }) => state === 'rejected');
    expect(rejected.map(({ labels }) => labels)).toEqual([[scan.faces.length - 1]]);
    const restored = fitSegments(
      found.segmentation.segments,
      applyChange(found.model, rejected[0].change),
    );
    expect(mostCopies({ model: restored }).copies).toHaveLength(12);
  });

  it('give the order of a gear from six of its teeth', () => {
    const { pose } = options(6);
    const scan = scanDesign('gear', options(6, { points: 100_000 }));
    const back = invert(pose);
    const seen = [...scan.labels.keys()].filter((index) => {
      const [x, y] = movePoint(back, vectorAt(scan.cloud.positions, index));
      return x > 20 && y > 0.1 * x && y < 1.7 * x;
    });
    const positions = Float64Array.from(
      seen.flatMap((index) => vectorAt(scan.cloud.positions, index)),
    );
    const labels = Int32Array.from(seen, (index) => scan.labels[index]);
    const { symmetries } = search({
      cloud: { dimension: 3, positions },
      labels,
      faces: scan.faces,
    });
    expect(symmetries).toContainEqual(expect.objectContaining({ order: 37, global: false }));
  });

  it('mend a face that was missed, one that was split and one of the wrong type', () => {
    const scan = generate('flange', 7, { points: 40_000 });
    const holes = [...scan.faces.keys()].filter(
      (label) => Math.abs(scan.faces[label].radius - 3) < 1e-9,
    );
    const [missed, split, mistyped] = holes;
    const own = [...scan.labels.keys()].filter((index) => scan.labels[index] === split);
    const middle =
      own.reduce((sum, index) => sum + scan.cloud.positions[3 * index], 0) / own.length;
    const faces = [...scan.faces, scan.faces[split]];
    const { direction: axis, point: onAxis } = scan.faces[mistyped];
    const apex = onAxis.map((value, k) => value - 600 * axis[k]);
    faces[mistyped] = { type: 'cone', apex, direction: axis, halfAngle: 0.286 };
    const labels = scan.labels.map((label, index) => {
      if (label === missed) return -1;
      const beyond = scan.cloud.positions[3 * index] > middle;
      return label === split && beyond ? faces.length - 1 : label;
    });
    const found = search({ ...scan, labels, faces });
    expectTrueGroup(found, scan);
    expect(found.model.primitives).toHaveLength(10);
    expect(meanOverlap(scan.labels, labels)).toBeLessThan(0.94);
    expect(meanOverlap(scan.labels, found.segmentation.labels)).toBeGreaterThan(0.97);
  });

  it('pool their copies to show fillets that the segmentation missed', () => {
    const scan = scanDesign('filletedGear', options(8, { points: 70_000 }));
    const labels = scan.labels.map((label) => (scan.faces[label].radius < 1 ? -1 : label));
    const found = search({ ...scan, labels });
    expect(meanOverlap(scan.labels, labels)).toBeLessThan(0.8);
    expect(meanOverlap(scan.labels, found.segmentation.labels)).toBeGreaterThan(0.88);
    expect(found.model.primitives).toHaveLength(scan.bases);
  });
});
