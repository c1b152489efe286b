import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dovetail } from '../../../resources/examples/dovetail.ts';
import { arcPatch } from '../../../resources/examples/patches.ts';
import { spline } from '../../../resources/examples/spline.ts';
import { InputError } from '../../../shared/errors.ts';
import { translationBy } from '../../../shared/isometry.ts';
import { distance } from '../../../shared/vector.ts';
import { fitModel } from '../../../solver/fit/fit.ts';
import { writeDxf } from '../../../solver/formats/dxf/write.ts';
import { readModel } from '../../../solver/formats/model.ts';
import { readScan } from '../../../solver/formats/read-scan.ts';
import { drawProfiles } from '../../../solver/inspect/report/drawing.ts';
import { drawing, exactFit } from '../../support/exact-fit.ts';
import { fitOfPart } from '../../support/part-fits.ts';
import { hasReferenceData, referencePath } from '../../support/reference-data.ts';

const PYTHON = '/usr/bin/python3';
const hasEzdxf = spawnSync(PYTHON, ['-c', 'import ezdxf']).status === 0;
if (!hasEzdxf) console.warn('Skipping the tests that need python3-ezdxf, which is absent.');

function audit(scan, options = {}) {
  const script = join(import.meta.dirname, 'audit-dxf.py');
  const input = writeDxf(drawProfiles(scan, options ?? {}));
  const { faults, units, entities, view } = JSON.parse(
    execFileSync(PYTHON, [script], { input, encoding: 'utf8' }),
  );
  expect(faults).toEqual([]);
  expect(units).toBe(4);
  const on = (name) => entities.filter(({ layer }) => layer === name);
  return { profiles: on('PROFILE'), symmetry: on('SYMMETRY'), view };
}

describe.skipIf(!hasEzdxf)('as ezdxf reads it', () => {
  it('has the spline as one closed polyline with exact arcs, far from the origin', () => {
    const center = [100_000, -70_000];
    const { profiles, view } = audit(exactFit(spline, { pose: translationBy(center) }));
    expect(profiles).toMatchObject([{ type: 'LWPOLYLINE', closed: true, segments: 224 }]);
    expect(profiles[0].arcs).toHaveLength(112);
    for (const arc of profiles[0].arcs) {
      expect(distance(arc.center, center)).toBeLessThan(1e-7);
      expect(arc.radius).toBeCloseTo(arc.radius > 28 ? 28.6 : 27.3, 7);
    }
    expect(distance(view.center, center)).toBeLessThan(0.01);
    expect(view.height).toBeGreaterThan(2 * 28.6);
  });

  it("has a 3D model's section", () => {
    const { profiles } = audit(fitOfPart('flange'));
    expect(profiles).toMatchObject(Array(2).fill({ type: 'LWPOLYLINE', closed: true }));
  });

  it('has open profiles, and the mirror as a line on its own layer', () => {
    const { profiles, symmetry } = audit(exactFit(dovetail));
    const open = { type: 'LWPOLYLINE', closed: false, segments: 16 };
    expect(profiles).toMatchObject([open, open]);
    expect(symmetry).toMatchObject([{ type: 'LINE' }]);
  });
});

describe.skipIf(!hasEzdxf || !hasReferenceData)('the reference fits', () => {
  const polylines = (count, closed, segments) => Array(count).fill({ closed, segments });
  it.each([
    ['spline', polylines(1, true, 224)],
    ['squares', polylines(12, true, 8)],
    ['dovetail', polylines(2, false, 16)],
    ['dihedral', [{ type: 'CIRCLE' }, ...polylines(17, false, 3)]],
  ])('exports %s', async (name, expected) => {
    const { cloud, labels } = await readScan(referencePath('fits', `${name}.csv`));
    const model = await readModel(referencePath('fits', `${name}.model.json`));
    const result = fitModel(cloud, labels, model);
    expect(audit({ cloud, labels, result }).profiles).toMatchObject(expected);
  });
});

it('gives the same file whatever the ids are', () => {
  const write = (id) => {
    const mirror = { id, type: 'mirror', point: [0, 0], normal: [0, 1] };
    const each = { id: `${id} hole`, under: [id] };
    return writeDxf(drawProfiles(exactFit(drawing([arcPatch([0, 5], 2)], each, [mirror])), {}));
  };
  expect(write('Maß\n0\nEOF\\P%%c')).toBe(write('plain'));
});

it('refuses a fit with nothing to draw', () => {
  const dot = exactFit(drawing([arcPatch([0, 0], 5)], { points: 1 }));
  expect(() => drawProfiles(dot, {})).toThrow(InputError);
});
