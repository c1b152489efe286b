import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseModel } from '../../../shared/model-schema.ts';
import { norm } from '../../../shared/vector.ts';
import { readScan } from '../../../solver/formats/read-scan.ts';
import { expectSound, fit } from '../../support/fit-checks.ts';
import { hasReferenceData, referencePath } from '../../support/reference-data.ts';
import { geometryOf } from '../../support/violation.ts';

async function fitCase(name) {
  const { cloud, labels } = await readScan(referencePath('fits', `${name}.csv`));
  const path = referencePath('fits', `${name}.model.json`);
  const scan = { cloud, labels, model: parseModel(JSON.parse(readFileSync(path, 'utf8'))) };
  const result = fit(scan);
  expectSound(scan, result);
  return result;
}

function expectAgreement(value, reference) {
  expect(Math.abs(value / reference - 1), `${value} against ${reference}`).toBeLessThan(4e-6);
}

describe.skipIf(!hasReferenceData)("an independent solver's optimum", () => {
  it('is reached on a real CT scan of a cylinder head', async () => {
    const result = await fitCase('engine');
    expect(result.points).toBe(23947);
    expectAgreement(result.rms, 0.148087);
    expectAgreement(geometryOf(result, 'guide').radius, 4.13896);
    expectAgreement(geometryOf(result, 'gallery').radius, 6.24508);
    expectAgreement(norm(geometryOf(result, 'pitch').step), 53.9405);
  });

  it.each([
    ['squares', 864, 0.0099939, []],
    ['dovetail', 256, 0.01120653, []],
    ['spline', 336, 0.00370816, [56]],
    ['cooling-holes', 13000, 0.06017443, []],
    ['roof', 19200, 0.01000146, []],
    ['dihedral', 536, 0.0098719, [17]],
    ['bolt-circle', 7100, 0.02012811, [7]],
  ])('is reached on %s', async (name, points, rms, orders) => {
    const result = await fitCase(name);
    expect(result.points).toBe(points);
    expect(result.symmetries.flatMap(({ order }) => order ?? [])).toEqual(orders);
    expectAgreement(result.rms, rms);
  });
});
