import { dirname } from 'node:path';
import { expect, test, vi } from 'vitest';
import { currentFit } from '../../shared/project.ts';
import { writePuck } from '../e2e/scans.ts';
import { scratch, startApplication } from './workbench.ts';

test('a solid is built beside the edits, once for a fit, and not for an outdated one', async () => {
  const file = scratch();
  const { call, sent } = startApplication();
  const paths = writePuck(dirname(file('puck.csv'))).map((name) => file(name));
  const scanId = (await call('open', { paths })).project.activeScanId;
  const fitIdOf = ({ project }) => currentFit(project.scans[0]).id;
  const builds = () => sent.filter(({ name }) => name === 'solid').length;
  const first = fitIdOf(await call('fit', { scanId }));
  await call('prepareEdits', { scanId });

  const outdated = call('solid', { fitId: first }).catch((failure) => failure);
  const constraints = [{ type: 'radius', of: ['wall'], value: 10.01 }];
  const edited = fitIdOf(await call('edit', { scanId, edit: { kind: 'constrain', constraints } }));
  expect(await outdated).toMatchObject({ code: 'cancelled' });
  const fitId = await vi.waitUntil(
    async () => [fitIdOf(await call('state'))].find((id) => id !== edited),
    { timeout: 60_000 },
  );

  const before = builds();
  const [view, shared] = await Promise.all([call('solid', { fitId }), call('solid', { fitId })]);
  expect(view.contents).toMatchObject({ solids: 1, faces: 3, gaps: [] });
  expect(view.contents.volume / (8 * Math.PI * 10.01 ** 2)).toBeCloseTo(1, 3);
  expect(view.faceLabels.toSorted()).toEqual([0, 1, 2]);
  expect([shared, await call('solid', { fitId })]).toEqual([view, view]);
  expect(builds()).toBe(before + 1);
  await expect(call('solid', { fitId: 'unknown' })).rejects.toMatchObject({ code: 'input' });
});
