import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { InputError } from '../../../../shared/errors.ts';
import { limits } from '../../../../shared/limits.ts';
import { cross, dot, subtract, vectorAt } from '../../../../shared/vector.ts';
import { findCongruences } from '../../../../solver/regularity/congruence/find-congruences.ts';
import { readStep } from '../../../../solver/formats/step/read.ts';
import { findSymmetries } from '../../../../solver/regularity/cad/find-symmetries.ts';
import { hasReferenceData, referencePath } from '../../../support/reference-data.ts';
import { isometryOf, sampler } from '../../../support/step-samples.ts';
import { plate, stepOf, tally } from '../../../support/step-solids.ts';

const folder = mkdtempSync(join(tmpdir(), 'nfold-step-'));
afterAll(() => rmSync(folder, { recursive: true }));
const good = (await stepOf(plate())).toString();
const VOLUME = 8 * (6000 - 64 * Math.PI);

function read(content, options = {}) {
  const path = join(folder, 'part.step');
  writeFileSync(path, content);
  return readStep(path, options);
}

test('describes faces, loops, sides and triangles as plain data', async () => {
  const { faces, volume, mesh, min, max } = structuredClone(await read(good, { mesh: 0.005 }));
  expect(volume).toBeCloseTo(VOLUME, 6);
  [...min, ...max].forEach((value, at) =>
    expect(value).toBeCloseTo([-50, -30, -4, 50, 30, 4][at], 5),
  );
  const holes = faces.filter(({ geometry }) => geometry.type === 'cylinder');
  expect(
    holes.map(({ outward, loops, neighbours }) => [outward, loops.length, neighbours.length]),
  ).toEqual(Array(4).fill([-1, 2, 2]));
  const top = faces.find(({ geometry }) => geometry.normal?.[2] > 0.9);
  expect(top.centroid[2]).toBeCloseTo(4, 9);
  expect(top.loops.map(({ length }) => length)).toEqual([4, 1, 1, 1, 1]);
  let enclosed = 0;
  for (let at = 0; at < mesh.triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) =>
      vectorAt(mesh.positions, mesh.triangles[at + corner]),
    );
    enclosed += dot(a, cross(subtract(b, a), subtract(c, a))) / 6;
  }
  expect(enclosed / VOLUME).toBeCloseTo(1, 3);
});

test.each([
  ['a byte order mark and CRLF', `\ufeff${good.replaceAll('\n', '\r\n')}`, 1],
  ['UTF-16', Buffer.from(`\ufeff${good}`, 'utf16le'), 1],
  ['metres', good.replace('SI_UNIT(.MILLI.,.METRE.)', () => 'SI_UNIT($,.METRE.)'), 1e9],
])('reads %s', async (_, content, factor) => {
  expect((await read(content)).volume / factor).toBeCloseTo(VOLUME, 5);
});

test.each(
  [
    ['', /part.step: the file is empty/],
    ['solid cube\nendsolid', /not a STEP file/],
    [good.slice(0, good.length / 2), /cut short/],
    [good.replace(/#\d+ = VERTEX_POINT.*\n/, ''), /entity #\d+ needs #\d+, which is missing/],
    [good.replace(/DATA;[^]*ENDSEC;/, 'DATA;\nENDSEC;'), /damaged|no solid/],
    [good.replace(/(= CYLINDRICAL_SURFACE\()/, '$1(('), /damaged/],
    [
      good.replace('DATA;', `DATA;${"#1=ADVANCED_FACE('',(),$,.T.);".repeat(limits.faces)}`),
      /more than the 100,000 faces/,
    ],
  ].map(([content, message]) => ({ content, message })),
)('refuses a bad file with $message, and carries on', async ({ content, message }) => {
  const error = await read(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect((await read(good)).faces).toHaveLength(10);
});

describe.skipIf(!hasReferenceData)('files from other exporters', () => {
  const names = hasReferenceData ? readdirSync(referencePath('step')) : [];

  test.each(names)(
    '%s is analysed, and its samples bear out each global symmetry',
    async (name) => {
      const brep = await readStep(referencePath('step', name));
      const { symmetries } = findSymmetries(brep);
      expect(brep.warnings).toEqual([]);
      for (const { members } of findCongruences(brep).groups)
        expect(new Set(members.flat()).size).toBe(members.flat().length);
      const global = symmetries.filter((symmetry) => symmetry.global);
      if (global.length === 0) return;
      // On tori the kernel's triangles stray farther than it was asked.
      const deflection = 2e-4 * Math.hypot(...subtract(brep.max, brep.min));
      const misses = sampler(
        (await readStep(referencePath('step', name), { mesh: deflection })).mesh,
        4 * deflection,
      );
      for (const symmetry of global) expect(misses(isometryOf(symmetry))).toBe(0);
      const weak = symmetries.find(({ type, coverage }) => type === 'mirror' && coverage < 0.6);
      if (weak) expect(misses(isometryOf(weak))).toBeGreaterThan(0);
    },
    120_000,
  );

  test('one part from two exporters agrees, though one holds its cylinders as splines', async () => {
    const [plain, splines] = await Promise.all(
      ['io1-cm-214.stp', 'io1-tu-203.stp'].map((name) => readStep(referencePath('step', name))),
    );
    const radii = ({ faces }) =>
      faces.flatMap(({ geometry }) => geometry.radius?.toFixed(5) ?? []).sort();
    expect(radii(splines)).toEqual(radii(plain));
    expect(splines.faces.filter(({ recognised }) => recognised)).toHaveLength(24);
    for (const brep of [plain, splines]) {
      const { symmetries, maximalFaces } = findSymmetries(brep);
      expect([maximalFaces, tally(symmetries)]).toEqual([17, { mirror: 6, 6: 1 }]);
      expect(findCongruences(brep).groups.map(({ members }) => members.length)).toEqual([6, 2]);
    }
  });

  test('places the parts of an assembly, and converts inches', async () => {
    const { solids, faces } = await readStep(referencePath('step', 'as1_pe_203.stp'));
    expect([solids, faces.length]).toEqual([18, 160]);
    const { min, max } = await readStep(referencePath('step', 'featuretype.STEP'));
    expect(max[0] - min[0]).toBeCloseTo(5 * 25.4, 4);
  });
});
