/** The fixtures of every end-to-end test. `start` gives a running workstation, in `folder`. */
import { test as base, expect } from '@playwright/test';
import { execFile } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { commandLine, electron, launchChromium, startElectron, startLoopback } from './hosts.ts';

export { expect };

/** What a user does and sees. File names are relative to the test's folder. */
function drive({ page, chooseFiles, close }, folder) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const section = (name) => page.getByRole('region', { name, exact: true });
  const choose = (names, showDialog) =>
    chooseFiles(
      names.map((name) => resolve(folder, name)),
      showDialog,
    );
  const drawn = () => expect(section('Viewport')).toHaveAttribute('aria-busy', 'false');
  return {
    page,
    close,
    button,
    section,
    choose,
    drawn,
    status: page.getByRole('status'),
    canvas: section('Viewport').locator('canvas'),
    open: (...names) => choose(names, () => button('Open').click()),
    async menu(name) {
      await button('Menu').click();
      await page.getByRole('menu').getByText(name, { exact: true }).click();
    },
    async fit() {
      await button('Fit').first().click();
      await expect(section('Fit')).toContainText('RMS deviation');
    },
    async saveAs(name) {
      await choose([name], () => this.menu('Save as…'));
      await expect(page).toHaveTitle(`${name} – Nfold`);
    },
    async export(format, name) {
      await button('Export').click();
      await page.getByRole('radio', { name: format }).check();
      await choose([name], () => button('Export…').click());
      await expect(page.getByText(`Exported ${resolve(folder, name)}`)).toBeVisible();
    },
    /** Through places given in pixels from the middle of the view, y down. */
    async drag(places, mouseButton = 'left') {
      const { x, y, width, height } = await this.canvas.boundingBox();
      for (const [index, [across, down]] of places.entries()) {
        await page.mouse.move(x + width / 2 + across, y + height / 2 + down);
        if (index === 0) await page.mouse.down({ button: mouseButton });
      }
      await page.mouse.up({ button: mouseButton });
    },
    async picture() {
      await drawn();
      return this.canvas.screenshot();
    },
  };
}

export const test = base.extend({
  chromium: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from it.
    async ({}, use) => {
      const browser = electron ? undefined : await launchChromium();
      await use(browser);
      await browser?.close();
    },
    { scope: 'worker' },
  ],

  // eslint-disable-next-line no-empty-pattern
  async folder({}, use) {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'nfold-window-')));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },

  /** Runs the command line in `folder`. */
  async nfold({ folder }, use) {
    await use((...args) =>
      promisify(execFile)(process.execPath, [commandLine, ...args], { cwd: folder }),
    );
  },

  /** A test fails if its page throws, logs an error or breaks its security policy. */
  async start({ chromium, folder }, use, testInfo) {
    const hosts = [];
    const faults = [];
    await use(async (...args) => {
      const host = await (electron
        ? startElectron(folder, args)
        : startLoopback(chromium, folder, args));
      hosts.push(host);
      const { page } = host;
      page.setDefaultTimeout(30_000);
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => {
        const refusal = message.text().startsWith('Failed to load resource');
        if (message.type() === 'error' && !refusal) faults.push(message.text());
      });
      await host.load();
      return drive(host, folder);
    });
    for (const [index, { page, close }] of hosts.entries()) {
      if (page.isClosed()) continue;
      if (testInfo.status !== testInfo.expectedStatus)
        await page.screenshot({ path: testInfo.outputPath(`window-${index}.png`) }).catch(() => {});
      await close();
    }
    expect(faults).toEqual([]);
  },
});
