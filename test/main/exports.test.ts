import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { holesCsv, holesModel } from '../cli/workbench.ts';
import { scratch, startApplication } from './workbench.ts';

test('a scan that is saved before it is fitted keeps its checksum, and exports a solid', async () => {
  const file = scratch();
  writeFileSync(file('holes.csv'), holesCsv());
  writeFileSync(file('model.json'), holesModel());
  const { call } = startApplication();
  await call('open', { paths: [file('holes.csv'), file('model.json')] });
  await call('save', { path: file('holes.nfold') });
  const { project } = await call('open', { paths: [file('holes.nfold')] });
  const fitId = (await call('fit', { scanId: project.activeScanId })).project.scans[0].fits[0].id;
  const write = (name, options = {}) =>
    call('export', { fitId, content: 'result', path: file(name), ...options });

  await write('holes.html');
  const checksum = createHash('sha256').update(holesCsv()).digest('hex');
  expect(readFileSync(file('holes.html'), 'utf8')).toContain(checksum);
  expect(await write('holes.step', { depth: 2, align: true })).toMatchObject({
    contents: { solids: 4, faces: 12 },
    alignment: { datums: ['the centre of "ring" on the origin'] },
  });
  await expect(write('holes.dxf', { cut: 'z=1' })).rejects.toThrow(/2D already/);
  expect(await call('copyOffsets', { fitId })).toHaveLength(4);
});
