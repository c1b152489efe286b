/** What the tests of the constraints share: the types of operand, and how a case is run. */
import { it } from 'vitest';
import { heading } from '../../../../resources/examples/patches.ts';
import { allCopies } from '../../../../resources/examples/synthesize.ts';
import { expectOptimal, expectRefusal, fit, scanOf } from '../../../support/fit-checks.ts';
import {
  constraint,
  designOf,
  part,
  patches,
  primitive,
  rotation,
} from '../../../support/operands.ts';

export const X = [1, 0, 0];
export const Y = [0, 1, 0];
export const Z = [0, 0, 1];

export const spaces = [
  { dimension: 2, flats: ['line', 'mirror'], centres: ['circle', 'rotation'], axes: [] },
  {
    dimension: 3,
    flats: ['plane', 'mirror'],
    centres: ['sphere'],
    axes: ['cylinder', 'cone', 'torus', 'rotation'],
  },
].map((space) => ({ ...space, at: (...point) => point.slice(0, space.dimension) }));

export const pairsOf = (types) =>
  types.flatMap((a, index) => types.slice(index).map((b) => [a, b]));
export const pairsAcross = (some, others) => some.flatMap((a) => others.map((b) => [a, b]));

let seed = 0;

/** The constraint holds between these parts, whichever is named first. */
export function itHolds(name, type, parts, value = undefined) {
  const caseSeed = ++seed;
  it(`holds for ${name}`, () => {
    const ids = Object.keys(parts);
    const orders = ids.length === 1 ? [ids] : [ids, ids.toReversed()];
    orders.forEach((of, index) => {
      expectOptimal(scanOf(designOf(parts, [constraint(type, of, value)]), 2 * caseSeed + index));
    });
  });
}

/** Every pair of operands that have a direction, meeting at `degrees`. */
export function itHoldsForDirections(type, degrees, value = undefined) {
  for (const { dimension, flats, axes, at } of spaces) {
    for (const [a, b] of pairsOf([...flats, ...axes, 'translation'])) {
      const between = flats.includes(a) === flats.includes(b) ? degrees : 90 - degrees;
      const first = part(a, at(0, 0, 0), X);
      const second = part(b, at(25, 12, 4), [...heading(between), 0]);
      itHolds(`${a} and ${b} in ${dimension}D`, type, { first, second }, value);
    }
  }
}

/**
 * A constraint between a named copy and a lone part. Copy [1, 1] of `ring` lies at (10, 20, 0)
 * with its normal or axis along y; the base copy lies at (20, 10, 0), along x.
 */
export function itHoldsForACopy(type, ringType, other, value = undefined) {
  it(`holds for a named copy of a ${ringType}`, () => {
    const design = designOf({ other }, [
      constraint(type, [{ id: 'ring', copy: [1, 1] }, 'other'], value),
    ]);
    const at = (...point) => point.slice(0, design.dimension);
    design.symmetries.push(
      { id: 'flip', type: 'mirror', point: at(0, 0, 0), normal: at(0, 1, 0) },
      rotation('turn', at(0, 0, 0), Z, 4),
    );
    const ball = patches[design.dimension === 2 ? 'circle' : 'sphere'];
    const copied = (id, patch) => primitive(id, patch, ['flip', 'turn'], allCopies(2, 3));
    design.primitives.push(
      copied('ring', patches[ringType](at(20, 10, 0), at(...X))),
      copied('pin', ball(at(30, 6, 2))),
    );
    expectOptimal(scanOf(design));
  });
}

/** Each row is the types of operands that the constraint makes no sense for. */
export function itRefuses(type, rows, value = undefined) {
  it.each(rows.map((types) => [types.join(' and '), types]))('refuses %s', (_, types) => {
    const flat = types.some((each) => each === 'line' || each === 'circle');
    const ids = ['first', 'second', 'third'].slice(0, types.length);
    const parts = types.map((each, index) => [
      ids[index],
      part(each, [20 * index, 0, 0].slice(0, flat ? 2 : 3), X),
    ]);
    const scan = scanOf(designOf(Object.fromEntries(parts), [constraint(type, ids, value)]));
    expectRefusal(() => fit(scan), type, 'first');
  });
}
