/** Starts the built workstation in either host. Each gives its page, and answers its file dialogs. */
import { _electron, chromium, expect } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';

const root = join(import.meta.dirname, '../..');
const SOFTWARE_WEBGL = ['--enable-unsafe-swiftshader'];
const viewport = { width: 1280, height: 720 };

export const commandLine = join(root, 'bin/nfold.js');

/** Importing `electron` would download the program, so its place is worked out here. */
function findElectron() {
  const folder = join(root, 'node_modules/electron');
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return undefined;
  if (!existsSync(join(folder, 'path.txt'))) return undefined;
  const program = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
  return existsSync(program) ? program : undefined;
}

export const electron = findElectron();

/** The one on PATH, or else Playwright's own. */
export function launchChromium() {
  const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  return chromium.launch({ executablePath, args: SOFTWARE_WEBGL });
}

/** Recent projects and unsaved work stay in the test's own folder. */
const environmentIn = (folder) => ({ ...process.env, NFOLD_STATE_FOLDER: join(folder, '.state') });

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    if (line.startsWith('http://127.0.0.1')) return line;
  }
  throw new Error('nfold serve ended without printing its address.');
}

export async function startLoopback(browser, folder, args) {
  const server = spawn(process.execPath, [commandLine, 'serve', ...args], {
    cwd: folder,
    env: environmentIn(folder),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, 'exit');
  const [address, page] = await Promise.all([addressOf(server), browser.newPage({ viewport })]);
  return {
    page,
    load: () => page.goto(address),
    async chooseFiles(paths, showDialog) {
      await showDialog();
      const field = page.getByLabel(/^(File|Folder) name$/);
      await field.fill(paths.map((path) => `"${path}"`).join(' '));
      await field.press('Enter');
      await expect(field).toBeHidden();
    },
    async close() {
      await page.close();
      server.kill();
      await ended;
    },
  };
}

export async function startElectron(folder, args) {
  const application = await _electron.launch({
    executablePath: electron,
    args: [root, ...args, ...SOFTWARE_WEBGL],
    cwd: folder,
    env: environmentIn(folder),
  });
  const page = await application.firstWindow();
  await page.setViewportSize(viewport);
  return {
    page,
    load: () => page.waitForLoadState(),
    /** Playwright cannot reach the system's dialogs, so their answers are given beforehand. */
    async chooseFiles(paths, showDialog) {
      await application.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
        dialog.showSaveDialog = async () => ({ canceled: false, filePath: filePaths[0] });
      }, paths);
      await showDialog();
    },
    async close() {
      const closed = application.waitForEvent('close');
      await application.evaluate(({ app }) => void setTimeout(() => app.exit()));
      await closed;
    },
  };
}
