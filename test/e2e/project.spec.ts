import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasReferenceData, referencePath } from '../support/reference-data.ts';
import { electron } from './hosts.ts';
import { writeFlange, writeSlowFit } from './scans.ts';
import { expect, test } from './workstation.ts';

const read = (folder, name) => readFileSync(join(folder, name), 'utf8');

test('opens, cancels a long fit, fits, saves, reopens and exports', async ({ start, folder }) => {
  const first = await start();
  await first.open(...writeSlowFit(folder));
  await expect(first.section('Primitives')).toContainText('ring249');
  await first.drawn();
  await first.button('Fit').first().click();
  await first.button('Cancel').click();
  await expect(first.status).toHaveText('Fitting cancelled');
  await expect(first.section('Fit')).toContainText('Not fitted yet');

  await first.open(...writeFlange(folder));
  await expect(first.section('Primitives')).toContainText('hole');
  await first.fit();
  await expect(first.section('Symmetries')).toContainText('6-fold');
  await first.button('Undo').click();
  await expect(first.section('Fit')).toContainText('Not fitted yet');
  await first.button('Redo').click();
  await first.export('JSON result', 'before.json');
  await first.saveAs('flange.nfold');
  await first.close();

  const second = await start();
  await second.open('flange.nfold');
  await expect(second.section('Fit')).toContainText('Converged');
  await expect(second.section('Scans')).toContainText('rings.csv');
  await second.export('JSON result', 'after.json');
  await second.export('DXF profile', 'flange.dxf');

  expect(read(folder, 'after.json')).toBe(read(folder, 'before.json'));
  const [hole, bore] = JSON.parse(read(folder, 'after.json')).primitives;
  expect(hole.radius).toBeCloseTo(3, 3);
  expect(bore.radius).toBeCloseTo(10, 3);
  expect(read(folder, 'flange.dxf').match(/^CIRCLE\r?$/gm)).toHaveLength(7);
});

test('the engine project reopens and exports the identical result', async ({
  start,
  nfold,
  folder,
}) => {
  test.skip(!hasReferenceData, 'The engine scan is not at hand.');
  const [scan, model] = ['engine.csv', 'engine.model.json'].map((name) =>
    referencePath('fits', name),
  );
  await nfold('fit', scan, '--model', model, '-o', 'engine.nfold', '-o', 'fitted.json');
  const window = await start('engine.nfold');
  await expect(window.section('Fit')).toContainText('0.1481 mm');
  await expect(window.section('Primitives')).toContainText(/R 4\.139\d* ± /);
  await window.export('JSON result', 'exported.json');
  expect(read(folder, 'exported.json')).toBe(read(folder, 'fitted.json'));

  await test.step('a drag orbits, and a standard view comes back', async () => {
    const axes = window.page.getByRole('img', { name: 'Axes' });
    const isometric = await axes.innerHTML();
    await window.drag([
      [0, 0],
      [60, 30],
    ]);
    await expect.poll(() => axes.innerHTML()).not.toBe(isometric);
    await window.page.keyboard.press('1');
    await expect(axes).toHaveText('XY');
  });
});

test('bad files are named, and no work or file is lost unasked', async ({ start, folder }) => {
  test.skip(!!electron, 'It drives the file dialog of the loopback host.');
  writeFlange(folder);
  writeFileSync(join(folder, 'flange.nfold'), 'precious');
  const window = await start();
  const { page, button } = window;
  await window.open('missing.csv');
  await expect(page.getByRole('alert')).toContainText('missing.csv');

  await page.keyboard.press('Control+o');
  await page.getByRole('button', { name: 'flange.csv' }).dblclick();
  await expect(window.section('Segments')).toContainText('Segment 9');

  await window.menu('New project');
  const question = page.getByRole('dialog', { name: 'Save the changes' });
  await question.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByLabel('File name')).toHaveValue('flange.nfold');
  await page.keyboard.press('Enter');
  await page.getByRole('dialog', { name: 'Replace flange.nfold?' }).getByText('Cancel').click();
  await page.getByRole('dialog', { name: 'Save project' }).press('Escape');
  await expect(page).toHaveTitle('• flange.csv – Nfold');
  expect(read(folder, 'flange.nfold')).toBe('precious');

  await window.menu('New project');
  await button('Discard').click();
  await page.getByRole('button', { name: 'Spline, 6 teeth' }).click();
  await expect(window.section('Symmetries')).toContainText('56-fold');

  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [join(folder, 'flange.csv')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await browser.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  }
  await expect(window.section('Scans')).toContainText('flange.csv');
});
