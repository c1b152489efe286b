import { expect, it } from 'vitest';
import { dovetail } from '../../../resources/examples/dovetail.ts';
import { spline } from '../../../resources/examples/spline.ts';
import { synthesize } from '../../../resources/examples/synthesize.ts';
import { seededRandom } from '../../../shared/random.ts';
import { planeThrough } from '../../../shared/section.ts';
import { cross, distance, dot, norm, vectorAt } from '../../../shared/vector.ts';
import { alignScan } from '../../../solver/inspect/frame/align.ts';
import { measureDeviations } from '../../../solver/fit/deviations.ts';
import { fitModel } from '../../../solver/fit/fit.ts';
import { place, planePlacement } from '../../../solver/topology/body.ts';
import { fitOfPart } from '../../support/part-fits.ts';
import { randomPose } from '../../support/pose.ts';

const near = (vector, digits = 9) => vector.map((value) => expect.closeTo(value, digits));

function fitted(design, seed) {
  const { cloud, labels, model } = synthesize(design, { pose: randomPose(seededRandom(seed), 2) });
  return { cloud, labels, result: fitModel(cloud, labels, model) };
}

function inSpace({ cloud, result }, index) {
  const point = vectorAt(cloud.positions, index);
  return result.plane ? place(planePlacement(result.plane), point) : point;
}

/** The matrix is a rigid motion that takes the scan to the export, and no deviation changes. */
function aligned(scan) {
  const moved = alignScan(scan);
  const rows = [0, 4, 8].map((at) => moved.result.alignment.matrix.slice(at, at + 4));
  const [x, y, z] = rows.map((row) => row.slice(0, 3));
  expect(dot(cross(x, y), z)).toBeCloseTo(1, 12);
  const [before, after] = [scan, moved].map(
    ({ cloud, labels, result }) => measureDeviations(cloud, labels, result).deviations,
  );
  for (const index of [0, 50, 200]) {
    const image = rows.map((row) => dot(row, inSpace(scan, index)) + row[3]);
    expect(distance(image, inSpace(moved, index))).toBeLessThan(1e-9);
    expect(after[index]).toBeCloseTo(before[index], 9);
  }
  return moved.result;
}

it.each([1, 2, 3])('stands a flange on its largest plane, about Z, from pose %i', (seed) => {
  const { primitives } = aligned(fitOfPart('flange', { seed, points: 8000 }));
  const [base, rim] = primitives;
  expect(base.point[2]).toBeCloseTo(0, 2);
  expect(base.normal).toEqual(near([0, 0, -1], 2));
  expect(rim.point).toEqual([...near([0, 0], 2), expect.closeTo(4, 0)]);
  expect(rim.copies[0].bounds.middle[2]).toBeCloseTo(4, 0);
});

it('puts a block with no symmetry in a corner', () => {
  const { alignment } = aligned(fitOfPart('bracket', { points: 5000 }));
  expect(alignment.datums.map((datum) => datum.slice(-2)).sort()).toEqual(['XY', 'XZ', 'YZ']);
});

it('puts a centre on the origin, and a mirror on the Y axis', () => {
  expect(norm(aligned(fitted(spline, 1)).symmetries[0].point)).toBeLessThan(1e-9);
  const [{ point, normal }] = aligned(fitted(dovetail, 2)).symmetries;
  expect([point[0], normal[1]]).toEqual(near([0, 0]));
});

it("stands a section's extrusion on XY, and turns its axis of revolution to Z", () => {
  const scan = fitted(dovetail, 3);
  const plane = planeThrough([5, 6, 7], [1, -2, 2]);
  const section = (sweep) => aligned({ ...scan, result: { ...scan.result, plane, sweep } });
  const extruded = section({ type: 'extrusion', from: -3, to: 4 });
  expect(extruded.plane).toMatchObject({ point: [0, 0, 3], normal: [0, 0, 1] });
  const [{ point, normal }] = scan.result.symmetries;
  const turned = section({ type: 'revolution', point, direction: [-normal[1], normal[0]] });
  expect(place(planePlacement(turned.plane), turned.sweep.direction)).toEqual(near([0, 0, 1]));
  expect(turned.sweep.point[0]).toBeCloseTo(0, 9);
});
