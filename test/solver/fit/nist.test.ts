import { describe, expect, it } from 'vitest';
import { deviations } from '../../support/deviations.ts';
import { expectSound, fit } from '../../support/fit-checks.ts';
import { nistSets } from '../../support/nist.ts';
import { hasReferenceData } from '../../support/reference-data.ts';

describe.skipIf(!hasReferenceData)("NIST's reference fits", () => {
  it.each(hasReferenceData ? nistSets() : [])('$name: every distance agrees to 1e-7 mm', (scan) => {
    const result = fit(scan);
    expectSound(scan, result);
    const expected = deviations(scan, scan.truth);
    const found = deviations(scan, result);
    const worst = (sense) =>
      Math.max(...found.map((each, at) => Math.abs(sense * each - expected[at])));
    const senses = ['line', 'plane'].includes(result.primitives[0].type) ? [1, -1] : [1];
    expect(Math.min(...senses.map(worst))).toBeLessThan(4e-8);
  });
});
