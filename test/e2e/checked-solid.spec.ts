import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { plateStep, scanPlate } from '../support/bossed-plate.ts';
import { hasGmsh, readSteps } from '../support/gmsh.ts';
import { writePuck } from './scans.ts';
import { expect, test } from './workstation.ts';

/** The volume of `hubShape`, in mm³, from a grid of 0.02 mm. */
const HUB_VOLUME = 6125.5;

test('a CT volume becomes a STEP solid in five clicks', async ({ start, folder }) => {
  const window = await start();
  const { page, button, section } = window;
  await page.evaluate(() => {
    globalThis.clicks = 0;
    addEventListener('pointerdown', () => globalThis.clicks++, true);
  });
  await page.getByRole('button', { name: /Splined hub/ }).click();
  await button('Reconstruct').click();
  await expect(section('Solid')).toContainText(/1 solid\s*Volume/, { timeout: 90_000 });
  await expect(section('Fit')).toContainText(/Scan explained\s*(9[5-9]|100)\./);
  await window.choose(['hub.step'], () => button('Export the solid…').click());
  await expect(page.getByText('Exported')).toBeVisible();
  // The file's name was confirmed by key, which stands for one more click.
  expect((await page.evaluate(() => globalThis.clicks)) + 1).toBeLessThanOrEqual(5);

  await button('Slices').click();
  const across = (axis) => page.getByRole('img', { name: `The slice across ${axis}` });
  await expect(across('Z')).toHaveAttribute('aria-busy', 'false');
  await expect(section('Slices').getByLabel('Solid')).toBeChecked();
  await across('Z').click({ position: { x: 100, y: 100 } });
  await expect(page.getByLabel('Slice number along X')).not.toHaveValue('80');
  await expect(across('X')).toHaveAttribute('aria-busy', 'false');

  test.skip(!hasGmsh, 'Gmsh is the independent reader.');
  const { volumes } = readSteps({ hub: readFileSync(join(folder, 'hub.step')) }).hub;
  expect(volumes).toHaveLength(1);
  expect(Math.abs(volumes[0] / HUB_VOLUME - 1)).toBeLessThan(0.005);
});

test('a wrong face is found from its warning and mended, with undo and redo', async ({
  start,
  folder,
}) => {
  const window = await start();
  const { page, button, section } = window;
  await window.open(...writePuck(folder, { taper: 0.2 }));
  await window.fit();
  await button('Solid').click();
  // The noise is 0.01 mm, and the cylinder is up to 0.1 mm off the true cone.
  const [wrong, right] = [/scan within\s*0\.(09|1)/, /Volume\s*246[34]\..*scan within\s*0\.0[23]/];
  await expect(section('Solid')).toContainText(wrong);
  await expect(section('Fit')).toContainText('1 poor face');

  await page.getByRole('group', { name: 'Poor faces' }).getByRole('button').click();
  await expect(page.getByRole('img', { name: 'The place' })).toBeVisible();
  await expect(section('Selection').getByRole('heading').first()).toHaveText('wall');
  await button('Best type').click();
  await expect(section('Solid')).toContainText(right);
  await expect(section('Fit')).toContainText('Converged');
  await expect(page.getByRole('combobox', { name: 'Type' })).toHaveValue('cone');

  await button('Undo').click();
  await expect(section('Solid')).toContainText(wrong);
  await expect(section('Fit')).toContainText('1 poor face');
  await button('Redo').click();
  await expect(section('Solid')).toContainText(right);
});

test('a tolerance fails against a nominal, in the report and after reopening', async ({
  start,
  folder,
}) => {
  writeFileSync(join(folder, 'plate.step'), await plateStep());
  writeFileSync(join(folder, 'scan.csv'), scanPlate({ points: 12_000, taller: 0.4 }).csv());
  const window = await start('scan.csv');
  const { page, button, section } = window;
  const table = section('Measurements');
  const type = async (label, value) => {
    await table.getByLabel(label).fill(value);
    await page.keyboard.press('Enter');
  };
  await page.getByRole('tab', { name: 'Measure' }).click();
  await window.choose(['plate.step'], () => button('Nominal').click());
  await expect(section('Primitives')).toBeVisible({ timeout: 90_000 });
  const faces = section('Primitives').getByRole('button');
  await faces.filter({ hasText: /R (7\.0|6\.99)/ }).click();
  await button('Diameter').click();
  await expect(table.getByLabel('Nominal')).toHaveValue('14');
  await type('Upper', '0.05');
  await expect(table).toContainText('All pass');

  // Only the boss's crown is out of place, by 0.4 mm, so the profile of all faces is 0.8.
  await window.menu('Select all segments');
  await button('Profile').click();
  await type('Tolerance', '0.3');
  const expectFailure = async () => {
    await expect(table).toContainText('1 fails');
    await expect(table.getByRole('row').nth(1)).toContainText(/profile\s*0\.\d+\s*≤ 0\.3/);
    const labels = page.getByRole('group', { name: 'Labels on the part' });
    await expect(labels.getByRole('img', { name: 'Fail' })).toHaveCount(1);
    await expect(labels.getByRole('img', { name: 'Pass' })).toHaveCount(1);
  };
  await expectFailure();

  await window.choose(['plate.html'], () => button('Report').click());
  await expect(page.getByText('Exported')).toBeVisible();
  expect(readFileSync(join(folder, 'plate.html'), 'utf8')).toMatch(/faces profile.{0,400}fail/is);
  await window.choose(['checks.json'], () => button('Save list').click());
  await expect(page.getByText('checks.json')).toBeVisible();
  const { measurements } = JSON.parse(readFileSync(join(folder, 'checks.json'), 'utf8'));
  expect(measurements).toMatchObject([{ nominal: 14, upper: 0.05 }, { tolerance: 0.3 }]);

  await window.saveAs('plate.nfold');
  await window.menu('New project');
  await section('Recent projects').getByRole('button', { name: 'plate.nfold' }).click();
  await page.getByRole('tab', { name: 'Measure' }).click();
  await expectFailure();
  await page.getByRole('tab', { name: 'Fit' }).click();
  await expect(section('Against plate.step')).toBeVisible();
  await expect(section('Deviation legend')).toContainText('From the nominal');
  await window.drag([[0, 0]]);
  await expect(page.getByRole('group', { name: 'Deviation labels' })).toContainText(/\d mm/);
});

test('a scan in metres is questioned, and its unit changed in place', async ({ start, folder }) => {
  const rows = readFileSync(join(folder, writePuck(folder)[0]), 'utf8')
    .split('\n')
    .slice(1);
  const inMetres = rows.map((row) =>
    row
      .split(',')
      .slice(0, 3)
      .map((value) => value / 1000),
  );
  writeFileSync(join(folder, 'metres.csv'), ['x,y,z', ...inMetres].join('\n'));
  const { button, section } = await start('metres.csv');
  await button('It is in metres').click();
  await expect(section('Scans')).toContainText(/20\.\d × 20\.\d × 8\.\d+ mm/);
  await expect(section('Scans').getByRole('heading')).toHaveText('Scans1');
  await expect(section('Unlikely size')).toBeHidden();
});
