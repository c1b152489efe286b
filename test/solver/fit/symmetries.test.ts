import { describe, expect, it } from 'vitest';
import { allCopies } from '../../../resources/examples/synthesize.ts';
import { spline } from '../../../resources/examples/spline.ts';
import { normalize } from '../../../shared/vector.ts';
import { expectOptimal, scanOf } from '../../support/fit-checks.ts';
import { patches, primitive, rotation } from '../../support/operands.ts';

const Z = [0, 0, 1];
const typesIn = { 2: ['line', 'circle'], 3: ['plane', 'sphere', 'cylinder', 'cone', 'torus'] };
const indices = (...list) => list.map((index) => [index]);

function symmetriesIn(dimension) {
  const at = (...point) => point.slice(0, dimension);
  return {
    translation: { id: 'translation', type: 'translation', step: at(70, 9, 4) },
    rows: { id: 'rows', type: 'translation', step: at(-8, 60, 5) },
    mirror: {
      id: 'mirror',
      type: 'mirror',
      point: at(0, -2, 0),
      normal: normalize(at(0.1, 1, 0.2)),
    },
    across: { id: 'across', type: 'mirror', point: at(3, 0, 0), normal: at(1, 0, 0) },
    rotation: rotation('rotation', at(0, 0, 0), Z, 7),
    satellite: rotation('satellite', at(18, 4, 0), Z, 3),
  };
}

/** Primitives of these types, in general position, all under the same symmetries. */
function designWith(dimension, types, symmetries, copies) {
  const under = symmetries.map(({ id }) => id);
  const primitives = types.map((type, index) => {
    const point = [24 + 5 * index, 11 - 3 * index, 3].slice(0, dimension);
    const vector = normalize([0.5 - index, 0.6, 0.7].slice(0, dimension));
    return primitive(type, patches[type](point, vector), under, copies);
  });
  return { dimension, noise: 0.01, symmetries, primitives, constraints: [] };
}

function expectOptimalInPoses(design) {
  for (const seed of [1, 2]) expectOptimal(scanOf(design, seed));
}

describe.each([2, 3])('in %iD', (dimension) => {
  const named = symmetriesIn(dimension);
  const mixed = dimension === 2 ? ['line', 'circle'] : ['plane', 'cylinder'];

  describe.each(typesIn[dimension])('a %s alone', (type) => {
    it.each([
      ['translation', [0, 1, 2]],
      ['translation', [-2, 1, 3]],
      ['mirror', [0, 1]],
      ['rotation', [0, 1, 2, 3, 4, 5, 6]],
      ['rotation', [1, 2, 4, 5]],
    ])('under a %s, with copies %j', (name, list) => {
      expectOptimalInPoses(designWith(dimension, [type], [named[name]], indices(...list)));
    });
  });

  describe.each([
    ['translation', 'rows'],
    ['mirror', 'across'],
    ['mirror', 'rotation'],
    ['rotation', 'mirror'],
    ['mirror', 'translation'],
    ['translation', 'mirror'],
    ['rotation', 'translation'],
    ['translation', 'rotation'],
    ['satellite', 'rotation'],
  ])('%s, then %s', (...names) => {
    const symmetries = names.map((name) => named[name]);
    const copies = allCopies(...symmetries.map(({ type }) => (type === 'mirror' ? 2 : 3)));

    it('with every copy', () => {
      expectOptimalInPoses(designWith(dimension, mixed, symmetries, copies));
    });

    it('without the base copy', () => {
      expectOptimalInPoses(designWith(dimension, mixed, symmetries, copies.slice(1)));
    });
  });

  it('nests three symmetries', () => {
    const symmetries = [named.mirror, named.rotation, named.translation];
    expectOptimalInPoses(designWith(dimension, mixed, symmetries, allCopies(2, 3, 2).slice(1)));
  });

  describe.each([1, -1])('a rotation numbered in sense %i', (sense) => {
    it.each([
      [2, [0, 1]],
      [3, [0, 1]],
      [4, [0, 1, 2, 3]],
      [5, [0, 2, 3]],
      [12, [0, 1]],
      [12, [11, 0, 1]],
      [17, [3, 4, 5]],
      [36, [0, 1, 2]],
    ])('has order %i, from copies %j', (order, list) => {
      const turn = rotation('turn', [0, 0, 0].slice(0, dimension), Z, order, sense);
      const design = designWith(dimension, mixed, [turn], indices(...list));
      const { angle } = expectOptimal(scanOf(design, order)).symmetries[0];
      expect(Math.abs(angle)).toBeCloseTo(360 / order, 12);
      if (dimension === 2 && order > 2) expect(Math.sign(angle)).toBe(sense);
    });

    it('keeps the order that the model gives', () => {
      const turn = rotation('turn', [0, 0, 0].slice(0, dimension), Z, 9, sense);
      const scan = scanOf(designWith(dimension, mixed, [turn], indices(0, 1, 3)));
      scan.model.symmetries[0].order = 9;
      expectOptimal(scan);
    });
  });
});

it.each([2, 3])("finds a spline's 56 teeth from %i of them", (count) => {
  const primitives = spline.primitives.map((each) => ({ ...each, copies: allCopies(count) }));
  // So few teeth tell 56 from 57 only in a clean scan.
  for (const seed of [1, 2, 3]) {
    expectOptimal(scanOf({ ...spline, primitives }, seed, { noise: 0.0004 }));
  }
});
