import { expect, it } from 'vitest';
import { arcPatch, cylinderPatch, linePatch } from '../../../resources/examples/patches.ts';
import { allCopies, copyIsometry } from '../../../resources/examples/synthesize.ts';
import { moveGeometry } from '../../../shared/isometry.ts';
import { measureCopyOffsets } from '../../../solver/inspect/measure/copy-offsets.ts';
import { drawing, exactFit } from '../../support/exact-fit.ts';
import { rotation } from '../../support/operands.ts';
import { conePatch } from '../../support/patches.ts';

/** The offsets of a pattern of four, whose second copy was made `shift` out of place. */
function withShifted(patch, symmetry, shift) {
  const each = { under: [symmetry.id], copies: allCopies(4), points: 400 };
  const scan = exactFit(drawing([patch], each, [symmetry]));
  const [base] = scan.result.primitives;
  for (const copy of base.copies) {
    Object.assign(copy, moveGeometry(copyIsometry([symmetry], copy.copy), base));
  }
  scan.labels.forEach((label, index) => {
    if (label === 1) shift.forEach((by, axis) => (scan.cloud.positions[3 * index + axis] += by));
  });
  return measureCopyOffsets(scan);
}
const about = (value) => expect.closeTo(value, 2);
const ring = rotation('ring', [0, 0], undefined, 4);

it("splits a hole's shift into pitch error and runout", () => {
  const hole = cylinderPatch([20, 0, 0], [0, 0, 1], 3, [0, 8]);
  const offsets = withShifted(hole, rotation('ring', [0, 0, 0], [0, 0, 1], 4), [-0.3, 0.4, 0]);
  expect(offsets[1]).toMatchObject({
    measured: 'centre',
    offset: about(0.5),
    pitchError: about(0.3),
    pitchAngle: about(0.859),
    radial: about(0.4),
    runout: about(0.4),
    radiusError: about(0),
  });
  expect(offsets[0].offset).toEqual(about(0));
});

it('measures a sloping flank along the pitch circle, and a short tip along the radius', () => {
  const flank = withShifted(linePatch([19, -0.5], [21, 0.5]), ring, [-0.1, 0])[1];
  expect(flank).toMatchObject({ measured: 'surface', pitchError: about(0.1) });
  expect(flank.runout).toBeUndefined();
  const tip = withShifted(arcPatch([0, 0], 20, [-3, 3]), ring, [0, 0.05])[1];
  expect(tip).toMatchObject({ measured: 'surface', radial: about(0.05), runout: about(0.05) });
  expect(tip.pitchError).toBeUndefined();
});

it('measures a row along its step', () => {
  const row = { id: 'row', type: 'translation', step: [0, -10] };
  const [, moved] = withShifted(arcPatch([0, 0], 2), row, [0.1, 0.2]);
  expect(moved).toMatchObject({ pitchError: about(-0.2), shift: [about(0.1), about(0.2)] });
});

it("tells a narrow chamfer's shift from the noise in its tilt", () => {
  const chamfer = conePatch([20, 0, 0], [0, 0, 1], 60, [4, 4.2]);
  const offsets = withShifted(chamfer, rotation('ring', [0, 0, 0], [0, 0, 1], 4), [-0.03, 0.04, 0]);
  expect(offsets.map(({ offset }) => offset)).toEqual([0, 0.05, 0, 0].map(about));
});
