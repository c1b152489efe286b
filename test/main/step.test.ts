import Database from 'better-sqlite3';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadProject } from '../../main/project/load-project.ts';
import { loadKernel } from '../../solver/formats/step/kernel.ts';
import { scratch, startApplication } from './workbench.ts';

/** A plate with two holes, of which one is 0.01 mm too far out. */
async function plate() {
  const { replicad, run } = await loadKernel();
  const hole = (x) => replicad.makeCylinder(3, 5, [x, 0, 0]);
  const build = () => replicad.makeBaseBox(40, 20, 5).cut(hole(-10)).cut(hole(10.01)).blobSTEP();
  return Buffer.from(await run(build).arrayBuffer());
}

const globalMirrors = ({ symmetries }) =>
  symmetries.symmetries.filter(({ type, global }) => global && type === 'mirror').length;

test('a STEP model is opened, analysed again, undone, and reopened without its file', async () => {
  const file = scratch();
  const { call, session } = startApplication();
  const analysisOf = ({ project }) =>
    call('stepAnalysis', { analysisId: project.scans[0].step.analysisId });
  writeFileSync(file('plate.STP'), await plate());
  const opened = await call('open', { paths: [file('plate.STP')] });
  const [{ id: scanId, cloud, step }] = opened.project.scans;
  expect([step.faces, opened.project.undo]).toEqual([8, 'Open plate.STP']);
  expect(globalMirrors(await analysisOf(opened))).toBe(2);
  const shape = await call('stepShape', { cloudId: cloud.id });
  expect(shape.volume).toBeCloseTo(40 * 20 * 5 - 2 * Math.PI * 9 * 5, 3);

  writeFileSync(file('empty.step'), '');
  writeFileSync(file('cut.step'), readFileSync(file('plate.STP')).subarray(0, 3000));
  for (const name of ['empty.step', 'cut.step']) {
    await expect(call('open', { paths: [file(name)] })).rejects.toMatchObject({
      code: 'input',
      message: expect.stringContaining(name),
    });
  }
  await expect(call('analyseStep', { scanId, tolerance: 0 })).rejects.toMatchObject({
    code: 'input',
  });
  expect(
    globalMirrors(await analysisOf(await call('analyseStep', { scanId, tolerance: 0.05 }))),
  ).toBe(3);

  rmSync(file('plate.STP'));
  await call('save', { path: file('plate.nfold') });
  const saved = session.project.scans[0].step;
  expect(globalMirrors(await analysisOf(await call('undo')))).toBe(2);
  await call('open', { paths: [file('plate.nfold')], discard: true });
  expect(session.project.scans[0].step).toEqual(saved);
  expect(
    globalMirrors(await analysisOf(await call('analyseStep', { scanId, tolerance: 0.001 }))),
  ).toBe(2);

  const database = new Database(file('plate.nfold'));
  database.exec("DELETE FROM chunks WHERE field = 'faces'").close();
  await expect(loadProject(file('plate.nfold'))).rejects.toThrow(/damaged.*faces are missing/);
}, 120_000);

test('a project of version 1 with a STEP model opens whole', async () => {
  const { scans } = await loadProject(
    join(import.meta.dirname, '../fixtures/version-1-step.nfold'),
  );
  const { brep, analysis } = scans[0].step;
  expect(brep.faces).toHaveLength(51);
  expect(brep.mesh.faceStarts.at(-1)).toBe(brep.mesh.triangles.length / 3);
  expect(globalMirrors(analysis)).toBe(1);
  expect(analysis.congruences.groups[0].members).toHaveLength(6);
});
