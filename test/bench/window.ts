/** The built window with five million points, in Chromium. Run `npm run build` first. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeProjectFile } from '../../main/project/project-file.ts';
import { examples } from '../../resources/examples/index.ts';
import { launchChromium, startLoopback } from '../e2e/hosts.ts';

const POINTS = 5_000_000;
/** After this long without an answer, a user thinks that the window hangs. */
const PATIENCE_MILLISECONDS = 1000;
const LONGEST_WAIT_MILLISECONDS = 300_000;

async function writeProject(path) {
  const { generate } = examples.find(({ id }) => id === 'cooling-holes');
  const { cloud, labels, model } = generate({ density: POINTS / generate().labels.length });
  const scan = { kind: 'points', cloud, labels, warnings: [] };
  await writeProjectFile(path, { name: 'large', scan, model });
}

/** In the page: its long tasks, and when it was last pressed and last changed its status. */
function keepTimes() {
  const times = (globalThis.times = { tasks: [0] });
  new PerformanceObserver((list) =>
    times.tasks.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({ type: 'longtask' });
  addEventListener('pointerdown', (event) => (times.pressed = event.timeStamp), true);
  new MutationObserver(() => {
    const status = document.querySelector('[role=status]')?.textContent;
    if (status?.endsWith('cancelled')) times.cancelled ??= performance.now();
    if (document.documentElement.dataset.theme === 'dark' && !times.answered) {
      times.answered = performance.now() - times.pressed;
      times.statusWhenAnswered = status;
    }
  }).observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
}

function row(name, milliseconds, accuracy, accurate) {
  return {
    name: `5,000,000 points: ${name} (${milliseconds.toFixed(0)} ms) / ${PATIENCE_MILLISECONDS} ms`,
    ratio: milliseconds / PATIENCE_MILLISECONDS,
    limit: 1,
    accuracy,
    accurate,
  };
}

async function measure({ page, load }) {
  const button = (name) => page.getByRole('button', { name, exact: true }).first();
  const press = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    await page.mouse.click(x + width / 2, y + height / 2);
  };
  page.setDefaultTimeout(LONGEST_WAIT_MILLISECONDS);
  await page.addInitScript(keepTimes);
  await load();
  await page.locator('[aria-label=Viewport][aria-busy=false]').waitFor();
  const loading = await page.evaluate(() => Math.max(...globalThis.times.tasks));
  const shown = await page.locator('footer .count').innerText();

  await press(button('Fit'));
  await button('Cancel').waitFor();
  await press(button('Dark theme'));
  await press(button('Cancel'));
  await page
    .getByRole('status')
    .getByText(/cancelled|Ready/)
    .waitFor();
  const times = await page.evaluate(() => globalThis.times);
  const drawn = Number(shown.replace(/\D/g, '')) > 0.99 * POINTS;
  return [
    row('longest stall while loading', loading, `${shown} drawn`, drawn),
    row(
      'a click answered',
      times.answered,
      'during the fit',
      times.statusWhenAnswered === 'Fitting…',
    ),
    row('cancel', times.cancelled - times.pressed, 'the fit stopped', !!times.cancelled),
  ];
}

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'nfold-bench-'));
  const browser = await launchChromium();
  try {
    await writeProject(join(folder, 'large.nfold'));
    const host = await startLoopback(browser, folder, ['large.nfold']);
    return await measure(host).finally(host.close);
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
