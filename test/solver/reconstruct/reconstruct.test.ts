import { describe, expect, it } from 'vitest';
import { polygon, polyline } from '../../support/parts/outline.ts';
import { samplePart } from '../../support/parts/sample.ts';
import { drill, extrude } from '../../support/parts/solid.ts';
import { prismatic } from '../../support/parts/symmetries.ts';
import { flange } from '../../support/parts/turned.ts';
import { rotationAbout, translationBy } from '../../../shared/isometry.ts';
import { DEGREE, dot, subtract } from '../../../shared/vector.ts';
import { fitModel } from '../../../solver/fit/fit.ts';
import { reconstruct } from '../../../solver/reconstruct/reconstruct.ts';
import { matchSymmetries } from '../../support/symmetry-match.ts';

const POINTS = 25_000;
// prettier-ignore
const slab = (x, y, height) => extrude(polygon([[-x, -y], [x, -y], [x, y], [-x, y]]), height);

function deformed(scan, move) {
  const { positions } = scan.cloud;
  for (let at = 0; at < positions.length; at += 3)
    positions.set(move(...positions.subarray(at, at + 3)), at);
  return scan;
}

function gridPlate(options) {
  const steps = [-27, -9, 9, 27];
  const places = steps.flatMap((x) => steps.map((y) => translationBy([x, y, 0])));
  // prettier-ignore
  const plate = drill(slab(40, 40, 8), polyline([[4, 8], [4, 0]]), places);
  return samplePart({ ...plate, symmetries: [] }, { points: POINTS, ...options });
}

const globalOnes = ({ findings }) => findings.symmetries.filter(({ global }) => global);

describe('reconstructing a raw 3D scan', () => {
  it.each([
    [0, 1],
    [15, 0],
  ])('reports a hole moved by 5σ at %i° to its radius, and keeps %i mirror', (degrees, mirrors) => {
    const [dx, dy] = [Math.cos, Math.sin].map((part) => 0.15 * part(degrees * DEGREE));
    const { cloud } = deformed(samplePart(flange(), { points: POINTS }), (x, y, z) =>
      Math.hypot(x - 30, y) < 5.6 ? [x + dx, y + dy, z] : [x, y, z],
    );
    const { result } = reconstruct(cloud);
    expect(globalOnes(result).map(({ type }) => type)).toEqual(Array(mirrors).fill('mirror'));
    const holes = result.primitives.filter(({ radius }) => Math.abs(radius - 3) < 0.05);
    const bores = holes.filter(({ type }) => type === 'cylinder');
    expect(bores.map(({ copies }) => copies.length)).toEqual([5, 1]);
    expect(result.warnings.join()).toContain(`${bores[1].id} is left out of the pattern`);
  });

  it('describes a square grid as two rows, and sees its planes and symmetries through a warp', () => {
    const { cloud } = deformed(gridPlate({ noise: 0.015 }), (x, y, z) => [
      x + 0.03 * Math.sin(y / 15),
      y + 0.03 * Math.cos(x / 18),
      z + 0.03 * Math.cos(Math.hypot(x, y) / 16),
    ]);
    const { result } = reconstruct(cloud);
    const match = matchSymmetries(result.findings.symmetries, prismatic(4, 8));
    expect(match).toMatchObject({ missed: 0, extra: 0 });
    const { primitives, symmetries } = result;
    expect(primitives.map(({ type }) => type).sort()).toEqual(['cylinder', 'plane', 'plane']);
    const { under } = primitives.find(({ type }) => type === 'cylinder');
    const kinds = under.map((name) => symmetries.find(({ id }) => id === name).type);
    expect(kinds).toEqual(['translation', 'translation']);
  });

  it('gives countersinks that face opposite ways one angle and one depth', () => {
    // prettier-ignore
    const sunk = polyline([[7, 12], [4, 8], [4, 0]]);
    const places = [translationBy([22, 9, 0]), rotationAbout([-7, -3, 6], [0.6, 0.8, 0], Math.PI)];
    const block = { ...drill(slab(40, 25, 12), sunk, places), symmetries: [] };
    const { cloud } = samplePart(block, { points: POINTS });
    const { labels, model } = reconstruct(cloud);
    const { status, primitives, constraints } = fitModel(cloud, labels, model);
    expect(status).toBe('converged');
    expect(constraints.filter(({ state }) => state !== 'held')).toEqual([]);
    const copies = primitives.flatMap((each) => each.copies);
    const cones = copies.filter(({ type }) => type === 'cone');
    const faces = copies.filter(({ normal }) => Math.abs(normal?.[2]) > 0.9);
    const [one, other] = cones.map(({ apex, direction }) =>
      Math.max(...faces.map(({ point }) => dot(subtract(point, apex), direction))),
    );
    expect(cones[0].halfAngle).toBeCloseTo(cones[1].halfAngle, 7);
    expect(one).toBeCloseTo(other, 7);
  });
});
