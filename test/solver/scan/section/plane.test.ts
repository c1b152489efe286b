import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../shared/errors.ts';
import { moveDirection, movePoint } from '../../../../shared/isometry.ts';
import { seededRandom } from '../../../../shared/random.ts';
import { parseSection, planeThrough } from '../../../../shared/section.ts';
import { distance, dot, vectorAt } from '../../../../shared/vector.ts';
import { sectionOfScan } from '../../../../solver/scan/section/section.ts';
import { randomPose } from '../../../support/pose.ts';
import { errorsOf, generate, pointsOf, rms } from './truth.ts';

const cut = (scan, text, preview = false) =>
  sectionOfScan({ ...scan, section: parseSection(text), preview });

describe('the words of a section', () => {
  it('give a level, or any plane', () => {
    const level = { point: [0, 0, 12.5], normal: [0, 0, 1], xAxis: [1, 0, 0] };
    for (const text of ['z=12.5', ' Z = 12,5', '0,0,12.5,0,0,3', '0 0 1.25e1 0 0 1']) {
      expect(parseSection(text)).toEqual(level);
    }
    expect(parseSection('x=-2')).toEqual({
      point: [-2, 0, 0],
      normal: [1, 0, 0],
      xAxis: [0, 1, 0],
    });
    expect(parseSection('AUTO')).toBe('auto');
  });

  it.each(['', 'z=', 'w=1', 'z=1mm', 'z=1e999', '1,2,3', '1,2,3,0,0,0', '1,2,,3,0,0'])(
    'are refused as "%s"',
    (text) => expect(() => parseSection(text)).toThrow(InputError),
  );
});

describe("a cloud's section", () => {
  const pulley = generate('pulley', { noise: 0.01 });

  it('slides points along a wall that lies 23° from the plane', () => {
    const section = cut(pulley, 'z=5', true);
    const errors = errorsOf(section, pulley.faces);
    const onCone = errors.filter((_, at) => pulley.faces[section.labels[at]].type === 'cone');
    expect(onCone.length).toBeGreaterThan(300);
    expect(rms(onCone)).toBeLessThan(0.025);
  });

  it('takes nothing from a wall that stops just short of the plane', () => {
    const section = cut(pulley, 'z=29.3', true);
    const radii = pointsOf(section).map(([x, y]) => Math.round(Math.hypot(x, y)));
    expect(new Set(radii)).toEqual(new Set([8, 16]));
  });

  it('finds the axis in a plane that holds it, and in no other', () => {
    const { sweep } = cut(pulley, 'x=0');
    expect(sweep.type).toBe('revolution');
    expect(sweep.point[0]).toBeCloseTo(0, 2);
    expect(sweep.direction[1]).toBeCloseTo(1, 8);
    const sparse = generate('pulley', { points: 10_000 });
    expect(cut(sparse, 'x=5').sweep).toBeUndefined();
    expect(cut(sparse, 'z=15').sweep).toBeUndefined();
  });

  it('measures an extrusion from the plane, along its normal', () => {
    const pose = randomPose(seededRandom(3), 3);
    const scan = generate('splined-hub', { pose, points: 30_000 });
    const plane = planeThrough(movePoint(pose, [3, 4, 5]), moveDirection(pose, [0, 0, -1]));
    const section = sectionOfScan({ ...scan, section: plane });
    expect(section.sweep).toEqual({
      type: 'extrusion',
      from: expect.closeTo(-15, 2),
      to: expect.closeTo(5, 2),
    });
    expect(new Set(section.labels).size).toBe(scan.faces.length - 2);
    expect(rms(errorsOf(section, scan.faces))).toBeLessThan(1.2 * scan.noise);
  });

  it('says where the scan is when the plane misses it', () => {
    expect(() => cut(pulley, 'z=50')).toThrow(
      /misses the scan, which runs from -0.0\d+ to 39.0\d+ along z/,
    );
    expect(pointsOf(cut(pulley, 'z=50', true))).toEqual([]);
    expect(() => cut(cut(pulley, 'z=5', true), 'z=0')).toThrow(/2D already/);
  });
});

describe("a mesh's section", () => {
  // A square pyramid on z = 0, 20 wide and 10 high.
  const vertices = Float64Array.of(-10, -10, 0, 10, -10, 0, 10, 10, 0, -10, 10, 0, 0, 0, 10);
  const triangles = Uint32Array.of(0, 1, 4, 2, 3, 4, 1, 2, 4, 3, 0, 4, 0, 2, 1, 0, 3, 2);
  const pyramid = { cloud: { dimension: 3, positions: vertices }, mesh: { vertices, triangles } };

  it.each([4, 0])('is exact at z=%d, with evenly spaced points and outward normals', (height) => {
    const section = cut(pyramid, `z=${height}`);
    const points = pointsOf(section);
    const half = 10 - height;
    const step = (8 * half) / points.length;
    points.forEach((point, at) => {
      expect(Math.max(...point.map(Math.abs))).toBeCloseTo(half, 9);
      expect(dot(point, vectorAt(section.cloud.normals, at))).toBeCloseTo(half, 5);
      expect(Math.abs(distance(point, points.at(at - 1)) / step - 0.85)).toBeLessThan(0.151);
    });
  });

  it('is whole through vertices and along edges', () => {
    const section = cut(pyramid, '0,0,0,1,-1,0');
    const onBase = pointsOf(section).filter(([, y]) => Math.abs(y) < 1e-9).length;
    const [base, edge] = [Math.hypot(20, 20), Math.hypot(10, 10, 10)];
    expect(onBase / pointsOf(section).length).toBeCloseTo(base / (base + 2 * edge), 3);
  });

  it('takes labels from the points', () => {
    const positions = Float64Array.of(0, -6, 4, 6, 0, 4, 0, 6, 4, -6, 0, 4);
    const labelled = {
      ...pyramid,
      cloud: { dimension: 3, positions },
      labels: Int32Array.of(7, 8, 9, 10),
    };
    const section = cut(labelled, 'z=4');
    pointsOf(section).forEach(([x, y], at) => {
      expect(section.labels[at]).toBe(Math.abs(x) > Math.abs(y) ? (x > 0 ? 8 : 10) : y > 0 ? 9 : 7);
    });
  });
});
