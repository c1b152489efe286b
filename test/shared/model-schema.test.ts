import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../shared/errors.ts';
import { limits } from '../../shared/limits.ts';
import { parseModel } from '../../shared/model-schema.ts';

const bore = { id: 'bore', type: 'circle', copies: [{ label: 9 }] };
const withBore = (fields) => ({ primitives: [{ ...bore, ...fields }] });
const withConstraint = (constraint) => ({ primitives: [bore], constraints: [constraint] });
const model = {
  format: 'nfold-result',
  version: 1,
  symmetries: [{ id: 'teeth', type: 'rotation', point: [0, 0], order: 4, angle: -90 }],
  primitives: [
    { ...bore, center: [1, 2], radius: 3, under: ['teeth'], copies: [{ label: 9, copy: [-1] }] },
  ],
  constraints: [{ type: 'distance', of: [{ id: 'bore', copy: [1] }, 'teeth'], value: 2 }],
};

it('fills in what may be left out', () => {
  expect(parseModel({ primitives: [bore] })).toEqual({
    format: 'nfold-model',
    version: 1,
    symmetries: [],
    primitives: [{ ...bore, under: [], copies: [{ label: 9, copy: [] }] }],
    constraints: [],
  });
  expect(parseModel(withBore({ under: ['a', 'b'] })).primitives[0].copies[0].copy).toEqual([0, 0]);
});

it("keeps a result's geometry and drops its statistics", () => {
  const result = structuredClone(model);
  const certainty = { uncertainty: { radius: 0.1 }, undetermined: [] };
  Object.assign(result, { status: 'converged', dimension: 2, points: 9, rms: 1, mean: 1, max: 1 });
  Object.assign(result, { constraintError: 0, warnings: [], timings: {}, plane: {} });
  Object.assign(result.symmetries[0], certainty);
  Object.assign(result.primitives[0], certainty);
  Object.assign(result.primitives[0].copies[0], { type: 'circle', radius: 3, points: 9, form: 0 });
  Object.assign(result.constraints[0], { error: 0, state: 'held' });
  expect(parseModel(result)).toStrictEqual(model);
});

it('accepts names in any letter case', () => {
  const { primitives } = parseModel(withBore({ type: 'Torus', major_radius: 4 }));
  expect(primitives[0]).toMatchObject({ type: 'torus', majorRadius: 4 });
});

it.each([
  [[], /^the model: expected an object/],
  [{}, /^primitives: missing/],
  [{ ...model, version: 2 }, /^version: expected 1/],
  [{ primitives: [bore], constriants: [] }, /"constriants"; did you mean "constraints"/],
  [
    withBore({ radus: 2 }),
    /^primitives\[0\] \("bore"\): unknown field "radus"; did you mean "radius"/,
  ],
  [withBore({ centre: [0, 0] }), /did you mean "center"/],
  [withBore({ type: 'cirle' }), /^primitives\[0\] \("bore"\)\.type: .*did you mean "circle"/],
  [withBore({ point: [0, 0] }), /a circle has no point; its fields are center, radius/],
  [withBore({ radius: -1 }), /\.radius: expected a length above 0, not -1/],
  [withBore({ center: [1] }), /\.center: expected 2 or 3 numbers/],
  [withBore({ type: 'line', direction: [0, 0] }), /cannot be zero/],
  [withBore({ copies: [{ label: 1.5 }] }), /\.copies\[0\]\.label: expected a whole number/],
  [withBore({ under: ['a'], copies: [{ label: 1 }, { label: 2 }] }), /copies\[1\]\.copy: missing/],
  [withConstraint({ type: 'radius', of: ['bore'] }), /^constraints\[0\]\.value: missing/],
  [withConstraint({ type: 'fixed', of: ['bore'], value: 1 }), /fixed takes no value/],
  [withConstraint({ type: 'fixed', of: [3] }), /^constraints\[0\]\.of\[0\]: expected an id/],
  [{ primitives: new Array(limits.primitives + 1).fill(0) }, /more than the limit/],
  [{ ...model, symmetries: [{ id: 'a', type: 'rotation', order: 1e6 }] }, /\.order: .* to 10000/],
])('refuses a fault and names its place (%#)', (json, message) => {
  expect(() => parseModel(json)).toThrow(message);
});

it('gives a stable model or an InputError, whatever replaces a value', () => {
  const slots = (value) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[value, key], ...slots(value[key])])
      : [];
  const holds = (choice, replacement) => {
    const json = structuredClone(model);
    const all = slots(json);
    const [owner, key] = all[choice % all.length];
    owner[key] = replacement;
    let parsed;
    try {
      parsed = parseModel(json);
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    expect(parseModel(parsed)).toEqual(parsed);
  };
  fc.assert(fc.property(fc.nat(), fc.jsonValue({ maxDepth: 2 }), holds), {
    seed: 1,
    numRuns: 1000,
  });
});
