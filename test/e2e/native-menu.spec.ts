/** The page's side of the desktop host, in a browser whose bridge records what it is told. */
import { electron } from './hosts.ts';
import { expect, test } from './workstation.ts';

function installBridge() {
  const told = (window.told = { menus: [], preferences: {} });
  window.nfold = {
    setMenu: (entries) => told.menus.push(entries),
    onMenuCommand: (listener) => (told.run = listener),
    readPreferences: () => ({ unit: 'in' }),
    keepPreferences: (chosen) => Object.assign(told.preferences, chosen),
  };
}

test('the native menu follows text fields and dialogs, and the host keeps preferences', async ({
  start,
}) => {
  test.skip(!!electron, "Electron's own bridge cannot be replaced.");
  const { page, button, section } = await start('--example', 'dovetail');
  await page.addInitScript(installBridge);
  await page.reload();
  await expect(section('Fit')).toContainText('RMS deviation');
  const entry = (id) =>
    page.evaluate((wanted) => window.told.menus.at(-1).find(({ id }) => id === wanted), id);
  const run = (id) => page.evaluate((chosen) => window.told.run(chosen), id);

  expect(await entry('inches')).toMatchObject({ checked: true });
  await run('inches');
  expect(await page.evaluate(() => window.told.preferences)).toEqual({ unit: 'mm' });

  expect(await entry('undo')).toMatchObject({ enabled: false });
  await page.evaluate(() => {
    const field = Object.assign(document.createElement('input'), { type: 'text', id: 'field' });
    document.body.append(field);
    field.focus();
  });
  await page.keyboard.type('12');
  expect(await entry('undo')).toMatchObject({ enabled: true });
  await run('undo');
  await expect(page.locator('#field')).not.toHaveValue('12');

  await button('Export').click();
  expect(await entry('inches')).toMatchObject({ enabled: false });
  await page.evaluate(() => (window.told.menus.length = 0));
  await run('inches');
  expect(await entry('inches')).toMatchObject({ checked: false });
});
