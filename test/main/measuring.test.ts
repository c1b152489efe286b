import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeFace } from '../../shared/nominal.ts';
import { currentFit } from '../../shared/project.ts';
import { plateStep, scanPlate } from '../support/bossed-plate.ts';
import { scratch, startApplication } from './workbench.ts';

test('measurements keep their nominal through edits, and are saved with the hidden segments', async () => {
  const file = scratch();
  const { call } = startApplication();
  writeFileSync(file('plate.step'), await plateStep());
  writeFileSync(file('scan.csv'), scanPlate({ points: 8000, taller: 0.4 }).csv());
  const scanId = (await call('open', { paths: [file('scan.csv')] })).project.activeScanId;
  const fitOf = ({ project }) => currentFit(project.scans[0]);
  const resultOf = (state) => call('result', { fitId: fitOf(state).id });
  const fitted = await call('fitNominal', { scanId, path: file('plate.step') });
  const { nominal } = await resultOf(fitted);
  const crown = nominal.faces.find(({ offset }) => offset > 0.3);
  const bottom = nominal.faces.toSorted((a, b) => b.points - a.points)[0];

  const tall = {
    id: 'tall',
    type: 'position',
    of: [describeFace(crown)],
    datums: [describeFace(bottom)],
    tolerance: 0.3,
  };
  const measured = await call('measure', { scanId, measurements: [tall] });
  expect(measured.project.undo).toBe('Measure tall');
  expect(fitOf(measured).shapeId).toBe(fitOf(fitted).shapeId);
  const [{ value }] = (await resultOf(measured)).measurements;
  expect(Math.abs(value - 0.9)).toBeLessThan(0.1);
  await expect(
    call('measure', { scanId, measurements: [{ ...tall, tolerance: -1 }] }),
  ).rejects.toThrow(/tolerance/);

  await call('edit', { scanId, edit: { kind: 'rename', id: crown.id, name: 'crown' } });
  await call('hideSegments', { scanId, labels: [bottom.label] });
  await call('save', { path: file('plate.nfold') });
  const reopened = await call('open', { paths: [file('plate.nfold')] });
  expect(reopened.project.scans[0].hidden).toEqual([bottom.label]);
  for (const state of [reopened, await call('fit', { scanId })]) {
    const result = await resultOf(state);
    expect(result.measurements).toMatchObject([{ of: ['crown'], verdict: 'fail' }]);
    expect(result.measurements[0].value).toBeCloseTo(value, 3);
    const offset = result.nominal.dimensions.find(
      ({ id, dimension }) => id === 'crown' && dimension === 'offset',
    );
    expect(Math.abs(offset.actual)).toBeCloseTo(0.4, 1);
  }
});
