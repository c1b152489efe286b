import { describe, expect, test } from 'vitest';
import { parts } from '../../../support/parts/index.ts';
import { seededRandom } from '../../../../shared/random.ts';
import { vectorAt } from '../../../../shared/vector.ts';
import { readScan } from '../../../../solver/formats/read-scan.ts';
import { surfaceOf } from '../../../../solver/geometry/surfaces/index.ts';
import { unassignedShare } from '../../../../solver/segment/segmentation.ts';
import { growFromSeed } from '../../../../solver/segment/surfaces/grow-from-seed.ts';
import { reassignPoints } from '../../../../solver/segment/surfaces/reassign.ts';
import { segmentSurfaces } from '../../../../solver/segment/surfaces/segment-surfaces.ts';
import { faceOverlaps, meanOverlap } from '../../../support/overlap.ts';
import { signedDistanceTo } from '../../../support/plain-distance.ts';
import { randomPose } from '../../../support/pose.ts';
import { hasReferenceData, referencePath } from '../../../support/reference-data.ts';
import { prism, relief, rowsOf, scanOf } from '../../../support/scans.ts';

const generate = (id, options) => parts.find((part) => part.id === id).generate(options);
const typesOf = ({ faces }) => faces.map(({ surface }) => surface.type).sort();

test('generated parts in random poses fall into their true faces', () => {
  const random = seededRandom(7);
  const overlaps = parts.map(({ id, generate }) => {
    const scan = generate({ pose: randomPose(random, 3) });
    const { labels, faces, noise } = segmentSurfaces(scan.cloud);
    const types = faceOverlaps(scan.labels, labels).map(({ match }) => faces[match]?.surface.type);
    expect(types.sort(), id).toEqual(scan.faces.map(({ type }) => type).sort());
    expect(noise / scan.noise, id).toBeCloseTo(1, 1);
    return meanOverlap(scan.labels, labels);
  });
  expect(Math.min(...overlaps)).toBeGreaterThan(0.98);
});

test.skipIf(!hasReferenceData)('Fit4CAD clouds reach a mean IoU of 0.96', async () => {
  let sum = 0;
  for (const number of [1, 4, 10, 14, 20, 33]) {
    const { cloud, labels } = await readScan(referencePath('scans', 'fit4cad', `PC${number}.csv`));
    sum += meanOverlap(labels, segmentSurfaces(cloud).labels);
  }
  expect(sum / 6).toBeGreaterThan(0.96);
});

describe('an awkward scan of a flange gives the same faces', () => {
  const changed = (options, change) =>
    scanOf(change(rowsOf(generate('flange', { points: 15_000, ...options }))));
  const moved = (options, move) =>
    changed(options, (rows) => rows.map(([x, y, z, label]) => [...move(x, y, z), label]));
  test.each([
    ['with outliers', () => generate('flange', { points: 15_000, outliers: 0.04 })],
    [
      'with no noise, in single precision',
      () => moved({ noise: 0 }, (...point) => point.map(Math.fround)),
    ],
    ['tiny and far away', () => moved({}, (x, y, z) => [x / 1000 + 1e4, y / 1000, z / 1000])],
    ['with every point three times', () => changed({}, (rows) => [...rows, ...rows, ...rows])],
    [
      'five times as dense on one side',
      () =>
        changed({ points: 60_000 }, (rows) =>
          rows.filter(([x], index) => x > 0 || index % 5 === 0),
        ),
    ],
    [
      'warped by far more than its roughness',
      () =>
        moved({ noise: 0.005 }, (x, y, z) => [
          x + 0.05 * Math.sin(y / 7),
          y,
          z + 0.05 * Math.sin(x / 8),
        ]),
    ],
  ])('%s', (_, make) => {
    const { cloud, labels } = make();
    const found = segmentSurfaces(cloud);
    expect(found.faces.length).toBe(Math.max(...labels) + 1);
    expect(meanOverlap(labels, found.labels)).toBeGreaterThan(0.975);
  });
});

test('a finely faceted prism is a cylinder, and a hexagon is not', () => {
  expect(typesOf(segmentSurfaces(prism(36).cloud))).toEqual(['cylinder', 'plane', 'plane']);
  expect(typesOf(segmentSurfaces(prism(6).cloud))).toEqual(Array(8).fill('plane'));
});

test('a freeform area stays unassigned', () => {
  const wave = (x, y) => Math.min(1, x / 5) * (x / 2 + 3 * Math.sin(x / 5) * Math.cos(y / 6));
  const found = segmentSurfaces(relief((x, y) => (x < 0 ? [0, 0] : [wave(x, y), -1])).cloud);
  expect(typesOf(found)).toEqual(['plane']);
  expect(unassignedShare(found)).toBeCloseTo(0.5, 1);
});

test('a tolerance decides whether a small step is an edge', () => {
  const { cloud } = relief((x) => (Math.abs(x) < 5 ? [0.3, 0] : [0, 1]), { points: 4000 });
  expect(segmentSurfaces(cloud).faces.length).toBe(3);
  expect(segmentSurfaces(cloud, { tolerance: 1 }).faces.length).toBe(1);
});

test.each([0, 5, 100])('%i equal points give no face', (count) => {
  const found = segmentSurfaces(scanOf(Array(count).fill([1, 2, 3, 0])).cloud);
  expect(found.faces).toEqual([]);
  expect([...found.labels]).toEqual(Array(count).fill(-1));
  expect(found.noise).toBeGreaterThan(0);
});

test('a cloud larger than the working sample is labelled whole', () => {
  const { cloud, labels } = generate('nut', { points: 260_000 });
  expect(meanOverlap(labels, segmentSurfaces(cloud).labels)).toBeGreaterThan(0.98);
});

describe('the faces of a flange', () => {
  const scan = generate('flange', { points: 15_000 });
  const found = segmentSurfaces(scan.cloud);
  const pointsOf = (label) =>
    [...found.labels.keys()].filter((point) => found.labels[point] === label);
  const hole = found.faces.findLast(({ surface }) => surface.type === 'cylinder');

  test('are the same every time', () => {
    expect(segmentSurfaces(structuredClone(scan.cloud))).toEqual(found);
  });

  test('report their own points, rms, area and neighbours', () => {
    for (const { label, surface, points, scatter, neighbours } of found.faces) {
      const deviation = signedDistanceTo(surface.geometry());
      const squares = pointsOf(label).map(
        (point) => deviation(...vectorAt(scan.cloud.positions, point)) ** 2,
      );
      expect(squares.length).toBe(points);
      const rms = Math.sqrt(squares.reduce((a, b) => a + b) / points);
      expect(scatter / Math.max(rms, found.noise)).toBeCloseTo(1, 1);
      for (const other of neighbours) expect(found.faces[other].neighbours).toContain(label);
    }
    const touched = hole.neighbours.map((other) => found.faces[other].surface.type);
    expect(touched.sort()).toEqual(['cone', 'plane']);
    const rim = found.faces.find(({ surface }) => surface.type === 'cylinder');
    const heights = pointsOf(rim.label).map((point) => scan.cloud.positions[3 * point + 2]);
    const area = 2 * Math.PI * rim.surface.radius * (Math.max(...heights) - Math.min(...heights));
    expect(Math.abs(rim.area / area - 1)).toBeLessThan(0.1);
  });

  test('regain a predicted copy, and give none to one that is not there', () => {
    const labels = found.labels.map((label) => (label === hole.label ? -1 : label));
    const known = found.faces.map(({ surface, label }) => ({ surface, from: [label] }));
    const own = pointsOf(hole.label).map((point) => vectorAt(scan.cloud.positions, point));
    const expected = own.map((point) => point.map((value) => value + 0.1));
    known[hole.label] = { surface: hole.surface, expected };
    known.push({
      surface: surfaceOf({ type: 'sphere', center: [0, 0, 500], radius: 3 }),
      expected,
    });
    const again = reassignPoints(scan.cloud, { ...found, labels }, known);
    expect(again.faces[hole.label].points / hole.points).toBeCloseTo(1, 1);
    expect(again.faces.at(-1).points).toBe(0);
    expect(meanOverlap(scan.labels, again.labels)).toBeGreaterThan(0.975);
  });

  test('are picked one at a time', () => {
    const points = pointsOf(hole.label);
    expect([...growFromSeed(scan.cloud, points[0]).points]).toEqual(points);
    const loose = growFromSeed(scan.cloud, points[0], { type: 'cylinder', tolerance: 0.12 });
    expect(loose.surface.radius).toBeCloseTo(hole.surface.radius, 1);
    expect(points.filter((point) => loose.points.includes(point)).length).toBeGreaterThan(
      0.95 * points.length,
    );
  });
});
