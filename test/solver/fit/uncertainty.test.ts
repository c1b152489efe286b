import { describe, expect, it } from 'vitest';
import { arcPatch, cylinderPatch } from '../../../resources/examples/patches.ts';
import { allCopies, synthesize } from '../../../resources/examples/synthesize.ts';
import { norm, dot } from '../../../shared/vector.ts';
import { rootMeanSquare } from '../../support/deviations.ts';
import { expectOptimal, fit, scanOf } from '../../support/fit-checks.ts';
import {
  constraint,
  designOf,
  part,
  patches,
  primitive,
  rotation,
} from '../../support/operands.ts';
import { geometryOf } from '../../support/violation.ts';

const Z = [0, 0, 1];
const lone = (patch) => (id) => ({
  dimension: patch.at(0, 0).length,
  primitives: [primitive(id, patch)],
});
const row = (patch, step) => (id) => ({
  dimension: step.length,
  symmetries: [{ id: 'pitch', type: 'translation', step }],
  primitives: [primitive(id, patch, ['pitch'], allCopies(4))],
});
const holes = row(patches.cylinder([0, 0, 0], Z), [9, 0, 0]);
const fillet = {
  subject: lone(arcPatch([0, 0], 3, [0, 90])),
  wall: part('line', [3, -5], [1, 0]),
  top: part('line', [-5, 3], [0, 1]),
};
const tangents = ['wall', 'top'].map((id) => constraint('tangent', ['subject', id]));

describe('over 200 noisy repeats, the reported uncertainty is within 20% of the spread', () => {
  it.each([
    ['a circle', 'radius', designOf({ subject: part('circle', [0, 0]) })],
    ['a short arc', 'radius', designOf({ subject: lone(arcPatch([0, 0], 10, [0, 50])) })],
    ['a fillet between tangent lines', 'radius', designOf(fillet, tangents)],
    [
      'half a cylinder',
      'radius',
      designOf({ subject: lone(cylinderPatch([0, 0, 0], Z, 3, [0, 8], [0, 180])) }),
    ],
    ['a row of holes', 'radius', designOf({ subject: holes })],
    ['a cone', 'halfAngle', designOf({ subject: part('cone', [0, 0, 0]) })],
    ['a torus', 'minorRadius', designOf({ subject: part('torus', [0, 0, 0]) })],
  ])('for %s (%s)', (_, field, design) => {
    const repeats = Array.from({ length: 200 }, (_, seed) =>
      geometryOf(fit(synthesize(design, { seed })), 'subject'),
    );
    const mean = repeats.reduce((sum, each) => sum + each[field], 0) / repeats.length;
    const spread = rootMeanSquare(repeats.map((each) => each[field] - mean));
    const reported = rootMeanSquare(repeats.map(({ uncertainty }) => uncertainty[field]));
    expect(Math.abs(reported / spread - 1), `${reported} against ${spread}`).toBeLessThan(0.12);
  });
});

describe('what the data leave free', () => {
  const undeterminedIn = ({ symmetries, primitives }) =>
    [...symmetries, ...primitives].flatMap(({ id, undetermined }) =>
      undetermined.map((field) => `${id}.${field}`),
    );

  it("is a row of cylinders' step along their axis, which stays at its least", () => {
    const result = expectOptimal(scanOf(designOf({ holes })));
    expect(undeterminedIn(result)).toEqual(['pitch.step']);
    const { step } = result.symmetries[0];
    expect(Math.abs(dot(step, result.primitives[0].direction))).toBeLessThan(1e-6);
    expect(norm(step)).toBeCloseTo(9, 1);
    expect(result.primitives[0].uncertainty.radius).toBeGreaterThan(0);
  });

  it('is nothing once a constraint settles that step', () => {
    const across = constraint('perpendicular', ['holes', 'pitch']);
    expect(undeterminedIn(expectOptimal(scanOf(designOf({ holes }, [across]))))).toEqual([]);
  });

  it("is a stack of planes' step within them", () => {
    const stack = row(patches.plane([0, 0, 0], Z), [0, 0, 4]);
    expect(undeterminedIn(expectOptimal(scanOf(designOf({ stack }))))).toEqual(['pitch.step']);
  });

  it.each(['plane', 'sphere', 'cylinder', 'cone', 'torus', 'mirror', 'rotation', 'translation'])(
    'is nothing for a well-scanned %s',
    (type) => {
      const result = expectOptimal(scanOf(designOf({ subject: part(type, [0, 0, 0]) })));
      expect(undeterminedIn(result)).toEqual([]);
    },
  );

  it('is nothing for three holes of a bolt circle', () => {
    const design = designOf({ subject: lone(patches.cylinder([20, 0, 0], Z)) });
    design.symmetries = [rotation('bolts', [0, 0, 0], Z, 8)];
    Object.assign(design.primitives[0], { under: ['bolts'], copies: allCopies(3) });
    expect(undeterminedIn(expectOptimal(scanOf(design)))).toEqual([]);
  });
});
