import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { dovetail } from '../../../resources/examples/dovetail.ts';
import { spline } from '../../../resources/examples/spline.ts';
import { squares } from '../../../resources/examples/squares.ts';
import { InputError } from '../../../shared/errors.ts';
import { applyChange } from '../../../shared/findings.ts';
import { seededRandom } from '../../../shared/random.ts';
import { norm } from '../../../shared/vector.ts';
import { fitModel } from '../../../solver/fit/fit.ts';
import { buildProfiles } from '../../../solver/build/profile/profiles.ts';
import { reconstructProfiles } from '../../../solver/reconstruct/reconstruct-profiles.ts';
import { hasReferenceData, referencePath } from '../../support/reference-data.ts';
import {
  boltCircle,
  describeSymmetries,
  errorOf,
  holePlate,
  scanSection,
  sections,
  segmentCount,
} from '../../support/sections.ts';

function reconstruct(design, options) {
  const scan = scanSection(design, options);
  const found = reconstructProfiles(scan.cloud);
  const { profiles } = buildProfiles({ ...found, cloud: scan.cloud });
  return {
    ...found,
    scan,
    error: errorOf(scan, found) / scan.noise,
    global: found.result.findings.symmetries.filter(({ global }) => global),
    open: profiles.filter(({ closed }) => closed === false).length,
    drawn: profiles.reduce((sum, { segments }) => sum + (segments?.length ?? 1), 0),
  };
}

const flat = (rows) => ({
  dimension: 2,
  positions: Float64Array.from(rows.flatMap(([x, y]) => [x, y, 0])),
});

describe('the examples of the paper, without labels', { timeout: 30_000 }, () => {
  it.each([
    ['squares', squares, 'rotation4 translation translation', 2, 0, 96],
    ['dovetail', dovetail, 'mirror', 16, 2, 32],
    ['spline', spline, 'mirror rotation56', 3, 0, 224],
  ])('%s', (_, design, symmetries, primitives, open, drawn) => {
    const found = reconstruct(design, { each: 30 });
    expect(describeSymmetries(found.model.symmetries)).toBe(symmetries);
    expect(found.model.primitives).toHaveLength(primitives);
    expect(found.error).toBeLessThan(0.22);
    expect(found).toMatchObject({ open, drawn });
    for (const { step } of found.model.symmetries) if (step) expect(norm(step)).toBeCloseTo(2, 2);
  });

  it.skipIf(!hasReferenceData).each([
    ['dihedral', 'mirror rotation17', 3, 0.0098719],
    ['spline', 'mirror rotation56', 3, 0.00370816],
    ['squares', 'rotation4 translation translation', 2, 0.0099939],
  ])('the reference %s', (name, symmetries, primitives, rms) => {
    const lines = readFileSync(referencePath('fits', `${name}.csv`), 'utf8')
      .trim()
      .split('\n');
    const { result } = reconstructProfiles(
      flat(lines.slice(1).map((line) => line.split(',').map(Number))),
    );
    expect(describeSymmetries(result.symmetries)).toBe(symmetries);
    expect(result.primitives).toHaveLength(primitives);
    expect(result.rms / rms).toBeCloseTo(1, 1);
  });
});

describe('other sections', { timeout: 30_000 }, () => {
  it.each([
    ['hub', { points: 20_000 }, 5, `${'mirror '.repeat(6)}rotation6`],
    ['holePlate', { outliers: 0.03, points: 3000 }, 4, 'mirror mirror rotation2'],
    ['pulley', { points: 20_000 }, 11, ''],
    ['ratchet', { noise: 0 }, 5, ''],
    ['slottedDisc', { unit: 1e-3, reach: 1e6 }, 4, 'rotation7'],
    ['channel', { even: true }, 5, 'mirror'],
    ['rings', {}, 3, 'revolution'],
  ])('%s closes with its true segments and symmetries', (name, options, primitives, global) => {
    const found = reconstruct(sections[name], options);
    expect(found.model.primitives).toHaveLength(primitives);
    expect(describeSymmetries(found.global)).toBe(global);
    expect(found).toMatchObject({ open: 0, drawn: found.scan.segments });
    expect(errorOf(found.scan, found)).toBeLessThan(0.22 * found.scan.noise + 1e-9);
  });

  it('finds no symmetry in an asymmetric part', () => {
    expect(reconstruct(sections.bracket).result.findings.symmetries).toEqual([]);
  });

  it('finds fillets in the pooled teeth that one tooth hides', () => {
    const { model, scan } = reconstruct(sections.filletedGear, { points: 6000 });
    expect(segmentCount(model)).toBe(scan.segments);
  });

  it('gives the same model twice, which a fit accepts as it is', () => {
    const { scan, labels, model, result } = reconstruct(sections.firTree);
    expect(reconstructProfiles(scan.cloud).model).toEqual(model);
    expect(fitModel(scan.cloud, labels, model).rms).toBeCloseTo(result.rms, 9);
  });

  it('approximates an ellipse, and says so', () => {
    const at = (u) => [30 * Math.cos(2 * Math.PI * u), 18 * Math.sin(2 * Math.PI * u)];
    const { result, open } = reconstruct({
      noise: 0.01,
      symmetries: [],
      primitives: [{ patch: { at } }],
    });
    expect(open).toBe(0);
    expect(result.rms).toBeLessThan(0.012);
    expect(result.warnings.join()).toMatch(/freeform/);
  });
});

describe('hard scans', { timeout: 30_000 }, () => {
  it('keeps the fillets of very noisy squares tangent', () => {
    const { model, error } = reconstruct(sections.squareRow, { each: 60, noise: 0.02 });
    expect(model.primitives.map(({ type }) => type).sort()).toEqual(['circle', 'line']);
    expect(model.constraints.map(({ type }) => type)).toContain('tangent');
    expect(error).toBeLessThan(0.08);
  });

  it('sees a pattern through form error, and says so', () => {
    const { model, result } = reconstruct(sections.firTree, { each: 30, form: 0.03 });
    expect(describeSymmetries(model.symmetries)).toContain('mirror');
    expect(model.primitives.length).toBeLessThanOrEqual(9);
    expect(result.warnings.join()).toMatch(/form error/);
  });

  it('finds a sparse circle beside dense teeth, and weighs each symmetry', () => {
    const found = reconstruct(sections.ratchet, { each: 30, noise: 0.005 });
    const { proposals } = found.result.findings;
    expect(found).toMatchObject({ open: 0, drawn: found.scan.segments });
    expect(proposals.filter(({ kind }) => kind === 'symmetry')).toHaveLength(
      found.model.symmetries.length,
    );
  });

  it('finds a bolt circle whose points come in clumps', () => {
    const random = seededRandom(1);
    const { positions } = scanSection(boltCircle(), { points: 600, even: true }).cloud;
    const rows = Array.from({ length: (10 * positions.length) / 3 }, (_, at) =>
      [0, 1].map(
        (axis) => positions[((3 * at) % positions.length) + axis] + 0.02 * random.gaussian(),
      ),
    );
    const { model } = reconstructProfiles(flat(rows));
    expect(describeSymmetries(model.symmetries)).toBe('rotation8');
    expect(model.primitives).toHaveLength(3);
  });
});

describe('a hole moved by 5σ', { timeout: 30_000 }, () => {
  it.each([
    ['grid', holePlate(0.1), 11],
    ['bolt circle', boltCircle(0.1), 7],
  ])('is left out of its %s, and reported', (_, design, copies) => {
    const { scan, labels, model, result, global, drawn } = reconstruct(design);
    const reported = result.findings.proposals.filter(({ kind }) => kind === 'copy');
    expect(reported).toMatchObject([{ state: 'rejected' }]);
    expect(reported[0].evidence.deviation).toBeCloseTo(0.1 / Math.SQRT2, 1);
    expect(Math.max(...model.primitives.map((each) => each.copies.length))).toBe(copies);
    expect(global).toEqual([]);
    expect(drawn).toBe(scan.segments);
    expect(
      fitModel(scan.cloud, labels, applyChange(model, reported[0].change)).rms,
    ).toBeGreaterThan(result.rms);
  });
});

describe('points that are no profile', () => {
  const random = seededRandom(1);
  it.each([
    [
      'too few',
      [
        [0, 0],
        [1, 1],
      ],
    ],
    ['all in one place', Array.from({ length: 50 }, () => [3, 4])],
    [
      'strewn over an area',
      Array.from({ length: 1500 }, () => [random.uniform(), random.uniform()]),
    ],
  ])('are refused when %s', (_, rows) => {
    expect(() => reconstructProfiles(flat(rows))).toThrow(InputError);
  });
});
