import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hub } from '../../resources/examples/ct-hub.ts';
import { expect, test } from './workstation.ts';

const VOXEL = 0.25;

async function dragBy(locator, across, down) {
  await locator.hover();
  const { x, y, width, height } = await locator.boundingBox();
  const { mouse } = locator.page();
  await mouse.down();
  await mouse.move(x + width / 2 + across, y + height / 2 + down, { steps: 2 });
  await mouse.up();
}

/** Each circle's radius, and how far from the origin each piece of a polyline has its middle. */
function measure(dxf) {
  const entities = dxf.slice(dxf.indexOf('ENTITIES')).replaceAll('\r', '');
  const numbers = (pattern) =>
    [...entities.matchAll(pattern)].map((found) => found.slice(1).map(Number));
  const vertices = numbers(/^10\n(.*)\n20\n(.*)\n42\n(.*)$/gm);
  const middles = vertices.map(([x, y, bulge], index) => {
    const [nextX, nextY] = vertices[(index + 1) % vertices.length];
    return Math.hypot(x + nextX + bulge * (nextY - y), y + nextY - bulge * (nextX - x)) / 2;
  });
  return { radii: numbers(/AcDbCircle\n(?:.*\n){6}40\n(.*)/g).flat(), middles };
}

test('from the CT example to DXF and STEP, by mouse', async ({ start, folder }) => {
  const window = await start();
  const { page, button, section } = window;
  const number = async (label) =>
    Number(await page.getByRole('textbox', { name: label }).inputValue());
  await page.getByRole('button', { name: /Splined hub/ }).click();

  // The surface: the automatic threshold after all, and the rim of the flange cropped away.
  await expect(page.getByRole('img', { name: /The slice across Z/ })).toHaveAttribute(
    'aria-busy',
    'false',
  );
  const whole = await section('Scans').innerText();
  const automatic = await number('Grey value');
  await dragBy(page.getByRole('slider', { name: /Threshold/ }), -20, 0);
  expect(await number('Grey value')).not.toBe(automatic);
  await button('Back to automatic').click();
  await dragBy(page.getByRole('img', { name: 'Crop X end' }), -45, 0);
  expect(await number('To X')).toBeLessThan(150);
  await button('Update surface').click();
  await expect(section('Scans')).not.toHaveText(whole, { useInnerText: true });

  // The plane starts in the middle, and is dragged up into the boss.
  await button('Cut a section').click();
  await dragBy(page.getByRole('slider', { name: 'Section plane' }), 0, -20);
  const height = await number('Position');
  expect(height).toBeGreaterThan(1);
  expect(height).toBeLessThan(hub.boss.top - 1);
  await expect(page.getByRole('img', { name: 'The section' })).toHaveAttribute(
    'aria-busy',
    'false',
  );
  await button('Create section').click();
  await expect(section('Scans')).toContainText(`Section z = ${height}`);

  await button('Reconstruct the model').click();
  await expect(section('Symmetries')).toContainText(`${hub.spline.count}-fold`);
  const boss = section('Primitives').getByRole('button', { name: /R 10\.[45]/ });
  await boss.click();
  await page.getByRole('textbox', { name: 'Radius' }).fill('10.7');
  await button('Fix').first().click();
  await expect(section('Primitives')).toContainText('R 10.7000');
  await button('Undo').click();
  await expect(boss).toBeVisible();

  await window.saveAs('hub.nfold');
  await window.menu('New project');
  await section('Recent projects').getByRole('button', { name: 'hub.nfold' }).click();
  await expect(boss).toBeVisible();
  await window.export('DXF profile', 'hub.dxf');
  await window.export('STEP solid or faces', 'hub.step');

  const { radii, middles } = measure(readFileSync(join(folder, 'hub.dxf'), 'utf8'));
  const near = (values, wanted) => values.filter((value) => Math.abs(value - wanted) < VOXEL / 5);
  expect(near(radii, hub.boss.radius)).toHaveLength(1);
  for (const radius of [hub.spline.boreRadius, hub.spline.rootRadius]) {
    expect(near(middles, radius).length).toBeGreaterThanOrEqual(hub.spline.count);
  }
  expect(readFileSync(join(folder, 'hub.step'), 'utf8')).toContain('MANIFOLD_SOLID_BREP');
});
