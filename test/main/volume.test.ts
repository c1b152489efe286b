import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulateScan } from '../../resources/examples/ct-scan.ts';
import { parseSection } from '../../shared/section.ts';
import { scratch, startApplication } from './workbench.ts';

/** A pin along z, 10 voxels in radius and 16 long, in the middle of the volume. */
const pin = simulateScan({
  size: [32, 32, 28],
  voxel: [1, 1, 1],
  shape: (x, y, z) => Math.max(Math.hypot(x, y) - 10, Math.abs(z) - 8),
  hardening: 0,
});
const raw = { size: pin.size, type: 'uint16' };
const active = ({ project }) => project.scans.find(({ id }) => id === project.activeScanId);
const width = ({ cloud }) => cloud.max[0] - cloud.min[0];

test('a raw volume is scaled, cropped and cut, and outlives the move of its file', async () => {
  const file = scratch();
  const { call } = startApplication();
  writeFileSync(file('pin.raw'), pin.values);
  const opened = active(await call('open', { paths: [file('pin.raw')], ...raw }));
  const scanId = opened.id;
  expect(opened.volume.unscaled).toBe(true);
  expect(opened.warnings.join()).not.toContain('--');
  const slice = new Float32Array(await call('volumeSlice', { scanId, axis: 2, index: 14 }));
  expect([...slice]).toEqual([...pin.values.subarray(14 * 1024, 15 * 1024)]);

  const scaled = active(await call('resurface', { scanId, voxel: [0.5, 0.5, 0.5] }));
  expect(width(scaled)).toBeCloseTo(10, 0);
  expect(scaled.warnings).toEqual([]);
  const crop = { min: [0, 0, 0], max: [15, 31, 27] };
  expect(width(active(await call('resurface', { scanId, crop })))).toBeLessThan(5.2);
  await expect(call('resurface', { scanId, iso: 1e6 })).rejects.toThrow('no surface');
  expect(active(await call('undo')).cloud.id).toBe(scaled.cloud.id);

  const section = parseSection('z=7');
  const { points } = await call('previewSection', { scanId, section });
  expect(points.length).toBeGreaterThan(100);
  for (let at = 0; at < points.length; at += 2) {
    expect(Math.hypot(points[at] - 7.75, points[at + 1] - 7.75)).toBeCloseTo(5, 0);
  }
  const cut = active(await call('createSection', { scanId, section }));
  expect(cut).toMatchObject({ name: 'Section z = 7', section: { scanId, plane: section } });
  expect(cut.cloud.points).toBe(points.length / 2);

  await call('save', { path: file('pin.nfold') });
  mkdirSync(file('elsewhere'));
  renameSync(file('pin.raw'), file('elsewhere', 'pin.raw'));
  const { project } = await call('open', { paths: [file('pin.nfold')] });
  expect(project.scans[0]).toEqual(scaled);
  await expect(call('volumeSurvey', { scanId })).rejects.toThrow('no longer at');
  const rough = active(await call('createSection', { scanId, section }));
  expect(rough.warnings.join()).toContain("from the surface's points");
  await call('locateVolume', { scanId, path: file('elsewhere', 'pin.raw') });
  expect((await call('volumeSurvey', { scanId })).size).toEqual(pin.size);
}, 60_000);

test('a header opens once with its data, and scans are renamed and removed', async () => {
  const file = scratch();
  const { call } = startApplication();
  writeFileSync(file('voxels.raw'), pin.values);
  writeFileSync(
    file('pin.mhd'),
    'NDims = 3\nDimSize = 32 32 28\nElementType = MET_USHORT\nElementDataFile = voxels.raw\n',
  );
  const paths = [file('voxels.raw'), file('pin.mhd')];
  const { project } = await call('open', { paths, section: parseSection('z=14') });
  expect(project.scans.map(({ name }) => name)).toEqual(['pin.mhd', 'Section z = 14']);

  const [scanId, sectionId] = project.scans.map(({ id }) => id);
  expect(active(await call('renameScan', { scanId, name: ' Pin ' })).name).toBe('Pin');
  await expect(call('renameScan', { scanId, name: ' ' })).rejects.toThrow('name');
  expect(active(await call('removeScan', { scanId })).id).toBe(sectionId);
  expect((await call('undo')).project.scans).toHaveLength(2);
}, 60_000);
