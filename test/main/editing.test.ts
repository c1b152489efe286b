import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { currentFit } from '../../shared/project.ts';
import { scratch, startApplication } from './workbench.ts';

async function openDovetail() {
  const { call } = startApplication();
  const { project } = await call('openExample', { id: 'dovetail' });
  const edit = (edit) => call('edit', { scanId: project.activeScanId, edit });
  const radius = (id, value) =>
    edit({ kind: 'constrain', constraints: [{ type: 'radius', of: [id], value }] });
  const resultOf = ({ project }) => call('result', { fitId: currentFit(project.scans[0]).id });
  return { call, edit, radius, resultOf };
}
const radiusOf = (result, id) => result.primitives.find((each) => each.id === id).radius;

describe('live edits', () => {
  it('are made in order, each as a named undo step, and leave one fit in the history', async () => {
    const { call, radius, resultOf } = await openDovetail();
    const states = await Promise.all([2.4, 2.6, 2.5].map((value) => radius('lobe1', value)));
    const last = states.at(-1);
    expect(last.project.undo).toBe('Set radius of lobe1');
    expect(last.project.scans[0].fits).toHaveLength(2);
    const quick = await resultOf(last);
    expect(quick.provisional).toBe(true);
    expect(quick.constraints).toHaveLength(16);
    expect(radiusOf(quick, 'lobe1')).toBeCloseTo(2.5, 8);

    const undone = await call('undo');
    const polished = await call('state', { after: undone.revision });
    const result = await resultOf(polished);
    expect(result.provisional).toBeUndefined();
    expect(radiusOf(result, 'lobe1')).toBeCloseTo(2.6, 8);
    expect(polished.project.redo).toBe('Set radius of lobe1');
    expect(result.rms).toBeCloseTo((await resultOf(await call('fit', scanOf(polished)))).rms, 9);
  });

  it('are polished before they are exported or saved, and a refused one changes nothing', async () => {
    const { call, edit, radius, resultOf } = await openDovetail();
    const file = scratch();
    const fitId = currentFit((await radius('lobe1', 2.5)).project.scans[0]).id;
    await call('export', { fitId, path: file('result.json'), content: 'result' });
    expect(JSON.parse(readFileSync(file('result.json'), 'utf8')).provisional).toBeUndefined();

    await radius('lobe2', 2.2);
    const saved = await call('save', { path: file('part.nfold') });
    expect((await resultOf(saved)).provisional).toBeUndefined();
    await expect(radius('shank', 3)).rejects.toMatchObject({ code: 'input' });
    await expect(edit({ kind: 'rename', id: 'toe', name: 'foot' })).rejects.toThrow(/is taken/);
    expect((await call('state')).project.modified).toBe(false);
  });
});

function scanOf({ project }) {
  return { scanId: project.activeScanId };
}
