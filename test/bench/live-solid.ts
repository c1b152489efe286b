/** On the engine's CT scan, in Chromium: from a local edit to its new solid. Run `npm run build` first. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium, startLoopback } from '../e2e/hosts.ts';
import { hasReferenceData, referencePath } from '../support/reference-data.ts';

/** After this long without an answer, a user thinks that the window hangs. */
const PATIENCE_MILLISECONDS = 1000;
const LONGEST_WAIT_MILLISECONDS = 1_200_000;

function keepStalls() {
  globalThis.stalls = [0];
  new PerformanceObserver((list) =>
    globalThis.stalls.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({ type: 'longtask' });
}

const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(1)} s`;

async function measure({ page, load }) {
  const button = (name) => page.getByRole('button', { name }).first();
  const section = (name) => page.getByRole('region', { name, exact: true });
  const built = () => button(/^Export the/).waitFor();
  page.setDefaultTimeout(LONGEST_WAIT_MILLISECONDS);
  await load();
  await page.locator('[aria-label=Viewport][aria-busy=false]').waitFor();
  await page.evaluate(keepStalls);

  const began = performance.now();
  await button(/^Reconstruct$/).click();
  await built();
  const whole = performance.now() - began;

  // Reconstruction names the largest faces first, so it is the smallest cylinder whose radius is fixed.
  for (const filter of await page.getByLabel('Filter the model').all())
    await filter.fill('cylinder');
  const rows = section('Primitives').getByRole('button', { name: /^cylinder\d+/ });
  const names = (await rows.allInnerTexts()).map((text) => Number(/\d+/.exec(text)));
  await rows.nth(names.indexOf(Math.max(...names))).click();
  const edited = performance.now();
  await button(/^(Fix|Set)$/).click();
  await section('Solid').getByText('Building').waitFor();
  await section('Fit')
    .getByText(/^\d+\.\d%$/)
    .waitFor();
  const refit = performance.now() - edited;
  await built();
  const solid = performance.now() - edited;
  const verdict = await section('Viewport').getByText(/faces/).innerText();
  const stall = await page.evaluate(() => Math.max(...globalThis.stalls));

  const share = (name, time) => ({
    name: `engine: an edit to ${name} (${seconds(time)}) / the volume to its solid (${seconds(whole)})`,
    ratio: time / whole,
    limit: 0.1,
    accuracy: verdict,
    accurate: true,
  });
  return [
    share('its polished fit', refit),
    { ...share('its solid', solid), accurate: !verdict.includes('not a solid') },
    {
      name: `engine: longest stall of the page (${stall.toFixed(0)} ms) / ${PATIENCE_MILLISECONDS} ms`,
      ratio: stall / PATIENCE_MILLISECONDS,
      limit: 1,
      accuracy: 'throughout',
      accurate: true,
    },
  ];
}

export async function run() {
  if (!hasReferenceData) return [];
  const folder = mkdtempSync(join(tmpdir(), 'nfold-bench-'));
  const browser = await launchChromium();
  try {
    const host = await startLoopback(browser, folder, [referencePath('ct/engine.nhdr')]);
    return await measure(host).finally(host.close);
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
