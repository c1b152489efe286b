import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writePuck } from './scans.ts';
import { expect, test } from './workstation.ts';

test('the solid is shown before it is exported, and follows an edit', async ({ start, folder }) => {
  const window = await start();
  const { page, button, section } = window;
  await window.open(...writePuck(folder));
  await window.fit();
  const scan = await window.picture();
  const exportAs = async (name) => {
    await window.choose([name], () => button('Export…').click());
    await expect(page.getByText(`Exported ${join(folder, name)}`)).toBeVisible();
    return readFileSync(join(folder, name), 'utf8');
  };
  /** Holds the request back until the window has been seen to wait for it. */
  const building = async (act) => {
    let release;
    const seen = new Promise((resolve) => (release = resolve));
    const hold = (route) => seen.then(() => route.continue());
    await page.route('**/api/solid', hold, { times: 1 });
    await act();
    await expect(section('Viewport')).toContainText('Building the solid…');
    await expect(section('Solid')).not.toContainText('Volume');
    release();
  };

  await building(() => page.getByRole('tab', { name: 'Export' }).click());
  await expect(section('Viewport')).toContainText('1 solid with 3 faces');
  await expect(section('Solid')).toContainText(/Volume\s*251[23]\./);
  expect((await window.picture()).equals(scan)).toBe(false);
  expect(await exportAs('solid.step')).toContain('MANIFOLD_SOLID_BREP');
  const verdict = await section('Viewport').getByText('1 solid with').innerText();
  await expect(page.getByText('No gaps: every edge is exact')).toContainText(verdict);
  await expect(page.getByRole('alert')).toHaveCount(0);

  await page.getByLabel('Write separate faces').check();
  await expect(section('Solid')).toBeHidden();
  expect(await exportAs('faces.step')).not.toContain('MANIFOLD_SOLID_BREP');
  await expect(page.getByRole('alert').filter({ hasText: 'Exported' })).toContainText(
    '3 faces, not a solid',
  );

  await page.getByRole('tab', { name: 'Model' }).click();
  await page.keyboard.press('s');
  await section('Primitives').getByRole('button', { name: 'wall' }).click();
  await page.getByRole('textbox', { name: 'Radius' }).fill('10.01');
  await building(() => page.keyboard.press('Enter'));
  await expect(section('Solid')).toContainText(/Volume\s*251[78]\./);
});
