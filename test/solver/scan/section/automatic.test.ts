import { describe, expect, it } from 'vitest';
import { polygon } from '../../../support/parts/outline.ts';
import { samplePart } from '../../../support/parts/sample.ts';
import { extrude, revolve, trim } from '../../../support/parts/solid.ts';
import { InputError } from '../../../../shared/errors.ts';
import { moveDirection, movePoint } from '../../../../shared/isometry.ts';
import { seededRandom } from '../../../../shared/random.ts';
import { distance, dot, normalize, subtract, vectorAt } from '../../../../shared/vector.ts';
import { sectionOfScan } from '../../../../solver/scan/section/section.ts';
import { signedDistanceTo } from '../../../support/plain-distance.ts';
import { randomPose } from '../../../support/pose.ts';
import { degreesBetween, errorsOf, generate, lifted, pointsOf, rms } from './truth.ts';

const poseOf = (seed, reach?) => randomPose(seededRandom(seed), 3, reach);
const auto = (scan) => sectionOfScan({ ...scan, section: 'auto' });
const sample = (solid, options) =>
  samplePart({ ...solid, symmetries: [] }, { points: 15_000, ...options });
// prettier-ignore
const ring = (inner, outer, height, top = outer) =>
  revolve(polygon([[inner, 0], [outer, 0], [top, height], [inner, height]]));

function misalignment({ sweep, plane }, pose) {
  const found = sweep.type === 'extrusion' ? plane.normal : plane.xAxis;
  return degreesBetween(found, moveDirection(pose, [0, 0, 1]));
}

describe('an extrusion', () => {
  it('is found within 0.005° on a dovetail of 80,000 points, with its ends and all its walls', () => {
    const pose = poseOf(1);
    const scan = generate('dovetail', { pose, points: 80_000 });
    const section = auto(scan);
    expect(misalignment(section, pose)).toBeLessThan(0.002);
    expect(section.sweep).toEqual({
      type: 'extrusion',
      from: expect.closeTo(-20, 2),
      to: expect.closeTo(20, 2),
    });
    const middle = subtract(movePoint(pose, [0, 0, 20]), section.plane.point);
    expect(dot(middle, section.plane.normal)).toBeCloseTo(0, 2);
    expect(section.labels.filter((label) => label < 2)).toHaveLength(0);
    expect(section.labels.length).toBeGreaterThan(0.98 * scan.labels.filter((l) => l >= 2).length);
    expect(rms(errorsOf(section, scan.faces)) / scan.noise).toBeCloseTo(1, 1);
    expect(section.warnings).toEqual([]);
  });

  it('is flagged where its ends were not scanned, also 5 km from the origin', () => {
    const pose = poseOf(2, 5e6);
    // prettier-ignore
    const { faces } = extrude(polygon([[0, 0], [40, 0, 6], [30, 20, 4], [-10, 30]]), 30);
    const section = auto(sample({ faces: faces.slice(2, -1) }, { pose }));
    expect(misalignment(section, pose)).toBeLessThan(0.005);
    expect(section.sweep.openEnds).toBe(true);
    expect(section.sweep.to - section.sweep.from).toBeCloseTo(30, 0);
  });

  it('is found in a sheet whose walls are too low to show a normal', () => {
    const pose = poseOf(3);
    // prettier-ignore
    const sheet = extrude(polygon([[0, 0], [60, 0, 9], [45, 30, 9], [-10, 40]]), 1);
    const scan = sample(sheet, { pose, points: 60_000, noise: 0.02 });
    const section = auto(scan);
    expect(misalignment(section, pose)).toBeLessThan(0.002);
    expect(section.sweep.to - section.sweep.from).toBeCloseTo(1, 2);
    expect(section.labels.length).toBeGreaterThan(0.7 * scan.labels.filter((l) => l >= 2).length);
  });

  it('is found in a scan made of a few dense rows', () => {
    const pose = poseOf(11);
    const { positions } = generate('dovetail', { points: 40_000, noise: 0.01 }).cloud;
    const rows = pointsOf({ cloud: { positions } })
      .filter(([, , z]) => z > 1 && z < 39)
      .flatMap(([x, y, z]) => movePoint(pose, [x, y, 8 * Math.round(z / 4)]));
    const section = auto({ cloud: { dimension: 3, positions: Float64Array.from(rows) } });
    expect(misalignment(section, pose)).toBeLessThan(0.002);
    expect(section.sweep.openEnds).toBe(true);
    expect(section.cloud.positions.length).toBeGreaterThan(0.98 * rows.length);
  });

  it('ends at the narrow rims of a thin tube', () => {
    const { sweep } = auto(sample(ring(20, 20.8, 30), { pose: poseOf(12), points: 30_000 }));
    expect(sweep.openEnds).toBeUndefined();
    expect(sweep.to - sweep.from).toBeCloseTo(30, 1);
  });

  it('leaves out a counterbore and stray points, and says so', () => {
    const scan = generate('ratchet', { pose: poseOf(4), points: 30_000, outliers: 0.03 });
    const section = auto(scan);
    const counterbore = scan.faces.findIndex(({ radius }) => radius === 16);
    const [kept, scanned] = [section, scan].map(
      ({ labels }) => labels.filter((label) => label === counterbore).length,
    );
    expect(kept / scanned).toBeLessThan(0.05);
    expect(section.labels.filter((label) => label < 0).length).toBeLessThan(30);
    expect(section.warnings[0]).toMatch(/% of the points do not follow the extrusion/);
  });

  it.each([
    ['tube', ring(12, 15, 60), 60],
    ['washer', ring(10, 25, 3), 3],
  ])('is what a plain %s gives, in every pose', (_, solid, height) => {
    for (const seed of [5, 6]) {
      const { sweep } = auto(sample(solid, { seed, pose: poseOf(seed) }));
      expect(sweep.to - sweep.from).toBeCloseTo(height, 1);
    }
  });
});

describe('a revolution', () => {
  it('folds a pulley into a profile that encloses its volume', () => {
    const pose = poseOf(7);
    const scan = generate('pulley', { pose, points: 40_000, noise: 0.02 });
    const section = auto(scan);
    expect(section.sweep).toEqual({ type: 'revolution', point: [0, 0], direction: [1, 0] });
    expect(misalignment(section, pose)).toBeLessThan(0.002);
    const errors = errorsOf(section, scan.faces);
    expect(errors.length).toBeGreaterThan(39_900);
    expect(rms(errors) / scan.noise).toBeCloseTo(1, 1);
    // No face's mean offset could change the volume by 0.2%: that takes 0.01 mm all over.
    scan.faces.forEach((_, label) => {
      const own = errors.filter((__, at) => section.labels[at] === label);
      expect(Math.abs(own.reduce((a, b) => a + b) / own.length)).toBeLessThan(0.003);
    });
  });

  it('leaves out the bolt holes of a flange', () => {
    const scan = generate('flange', { pose: poseOf(8), points: 30_000 });
    const section = auto(scan);
    const turned = scan.faces.slice(0, 8).map(signedDistanceTo);
    const inHoles = lifted(section).filter((point) =>
      turned.every((face) => Math.abs(face(...point)) > 10 * scan.noise),
    );
    expect(section.sweep.type).toBe('revolution');
    expect(inHoles.length).toBeLessThan(10);
  });

  it('wins where a tube tapers by half a degree', () => {
    expect(auto(sample(ring(8, 15, 60, 15.5), { pose: poseOf(9) })).sweep.type).toBe('revolution');
  });

  it('is found from a quarter of the turn', () => {
    const pose = poseOf(10);
    const faces = ring(10, 40, 30, 20).faces.map((face) => trim(face, ([x, y]) => x > 0 && y > 0));
    expect(misalignment(auto(sample({ faces }, { pose })), pose)).toBeLessThan(0.02);
  });

  it('turns the normals of a ball into those of a half circle', () => {
    const random = seededRandom(1);
    const normals = Float32Array.from(
      Array.from({ length: 5000 }, () => normalize([0, 0, 0].map(random.gaussian))).flat(),
    );
    const positions = Float64Array.from(normals, (value) => 10 * value);
    const section = auto({ cloud: { dimension: 3, positions, normals } });
    pointsOf(section).forEach((point, at) => {
      expect(distance(normalize(point), vectorAt(section.cloud.normals, at))).toBeLessThan(1e-3);
    });
  });
});

describe('neither', () => {
  const random = seededRandom(2);
  const cloudOf = (count, make) => ({
    cloud: {
      dimension: 3,
      positions: Float64Array.from(Array.from({ length: count }, make).flat()),
    },
  });

  it.each([
    [
      'an ellipsoid',
      10_000,
      () =>
        normalize([0, 0, 0].map(random.gaussian)).map((value, axis) => value * [40, 25, 15][axis]),
    ],
    ['points that fill a box', 3000, () => [0, 0, 0].map(random.uniform)],
    ['one point, repeated', 500, () => [1, 2, 3]],
    ['a few points', 20, () => [0, 0, 0].map(random.uniform)],
  ])('%s is refused, with a plane to try', (_, count, make) => {
    const attempt = () => auto(cloudOf(count, make));
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(/--section z=-?\d/);
  });
});
