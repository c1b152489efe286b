import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { examples } from '../../resources/examples/index.ts';
import { vectorAt } from '../../shared/vector.ts';
import { writeFlange } from './scans.ts';
import { expect, test } from './workstation.ts';

/** Turns places of a 2D scan, as it is first framed, into pixels from the middle of the view. */
async function pixelsOf({ page, drawn }, points) {
  await drawn();
  const scale = page.getByLabel('Scale');
  const factor = (await scale.boundingBox()).width / parseFloat(await scale.innerText());
  const [x, y] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return (Math.min(...values) + Math.max(...values)) / 2;
  });
  return (point) => [factor * (point[0] - x), factor * (y - point[1])];
}

test('an unlabelled dovetail is modelled by hand', async ({ start, folder }) => {
  const { cloud, labels, truth, noise } = examples
    .find(({ id }) => id === 'dovetail')
    .generate({ density: 6 });
  const points = Array.from(labels, (_, index) => vectorAt(cloud.positions, index).slice(0, 2));
  writeFileSync(join(folder, 'dovetail.csv'), ['x,y', ...points].join('\n'));
  const window = await start('dovetail.csv');
  const { page, button, section } = window;
  const pixel = await pixelsOf(window, points);
  const pathOf = (label) => points.filter((_, index) => labels[index] === label).map(pixel);
  const middleOf = (label) => pathOf(label).at(pathOf(label).length / 2);
  const primitives = (count) =>
    expect(section('Primitives').getByRole('heading')).toHaveText(`Primitives${count}`);

  await button('Grow').click();
  for (let label = 0; label < 32; label++) await window.drag([middleOf(label)]);
  await primitives(32);
  await page.keyboard.press('Escape');

  await page.keyboard.press('Control+a');
  await section('Constrain').getByRole('button', { name: 'Tangent ×30' }).click();
  await expect(section('Constraints').getByText('held')).toHaveCount(30);
  await expect(section('Constrain')).toBeHidden();
  await page.keyboard.press('Control+a');
  await button('Mirror').click();
  await primitives(16);
  await expect(section('Constraints').getByText('held')).toHaveCount(15);
  await expect(page.getByRole('button', { name: /^Tangent: / })).toHaveCount(15);

  await window.fit();
  await window.export('JSON result', 'result.json');
  const result = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
  expect(result.status).toBe('converged');
  expect(result.rms).toBeLessThan(1.1 * noise);
  expect(Math.abs(result.symmetries[0].normal[0])).toBeCloseTo(1, 6);
  expect(result.primitives.map(({ type }) => type)).toEqual(
    truth.primitives.map(({ type }) => type),
  );
  truth.primitives.forEach(({ radius = 0 }, index) =>
    expect(Math.abs((result.primitives[index].radius ?? 0) - radius)).toBeLessThan(0.1),
  );
});

test('a conflict is made, shown and resolved', async ({ start, folder }) => {
  const window = await start();
  const { page, button, section } = window;
  await window.open(...writeFlange(folder));
  await window.fit();
  const row = (name) => section('Primitives').getByRole('button', { name });
  const fixRadius = async (value) => {
    await page.getByRole('textbox', { name: 'Radius' }).fill(value);
    await page.keyboard.press('Enter');
  };
  await row('hole').click();
  await fixRadius('3,2');
  await expect(row('hole')).toContainText('R 3.2000');
  await row('bore').click();
  await fixRadius('10');
  await expect(row('bore')).toContainText('R 10.0000');

  await row('hole').click();
  await row('bore').click({ modifiers: ['Control'] });
  await expect(button('Parallel')).toHaveCount(0);
  await button('Equal radius').click();
  await expect(section('Conflict').getByRole('listitem')).toHaveCount(3);
  await expect(section('Constraints').getByText('conflict')).toHaveCount(3);
  await expect(page.getByRole('group', { name: 'Glyphs' }).locator('button.conflict')).toHaveCount(
    3,
  );

  const culprit = section('Conflict').getByRole('listitem').filter({ hasText: 'Equal radius' });
  await culprit.getByRole('button', { name: 'Remove' }).click();
  // The conflict is gone, but the holes are still held at a radius that they do not have.
  await expect(section('Fit')).toContainText('5 poor segments');
  await page.getByRole('button', { name: 'Radius 3.2 mm: hole' }).click();
  await fixRadius('3');
  await expect(row('hole')).toContainText('R 3.0000');
  await expect(section('Fit')).toContainText('Converged');
  await expect(button('Undo')).toHaveAttribute('title', /Set radius of hole/);
  await page.keyboard.press('Control+z');
  await expect(row('hole')).toContainText('R 3.2000');
});

test('segments are drawn, split, merged, renamed and deleted, and a model is reconstructed', async ({
  start,
  folder,
}) => {
  const rows = readFileSync(join(folder, writeFlange(folder)[0]), 'utf8').split('\n');
  const points = rows.slice(1).map((row) => row.split(',').slice(0, 2).map(Number));
  writeFileSync(join(folder, 'plain.csv'), ['x,y', ...points].join('\n'));
  const window = await start('plain.csv');
  const { page, button, section } = window;
  const pixel = await pixelsOf(window, points);
  const draw = (...places) => window.drag(places.map(pixel));
  const list = section('Primitives');

  await button('Box').click();
  await draw([-12, -12], [12, 12]);
  await expect(list).toContainText(/circle1\s+R (10\.00|9\.99)/);
  await button('Lasso').click();
  await draw([20, -5], [30, -5], [30, 5], [20, 5]);
  await expect(list).toContainText('circle2');
  await button('Brush').click();
  await draw([-22, -2], [-22, 2], [-25, 3], [-28, 2], [-28, -2], [-25, -3], [-22, -2]);
  await expect(list).toContainText(/circle3\s+R (3\.00|2\.99)/);
  await button('Box').click();
  await button('Erase').click();
  await draw([-30, 0], [-20, 5]);
  await expect(section('Fit')).toContainText(/Points fitted\s*(49|50)\d/);
  await section('Tool options').getByRole('button', { name: 'Select' }).click();
  await draw([-30, -5], [-20, 5]);
  await expect(section('Selection').getByRole('heading').first()).toHaveText('circle3');
  await button('Add').click();
  await draw([-30, -5], [-20, 5]);
  await expect(section('Fit')).toContainText(/Points fitted\s*600/);
  await button('Done').click();

  await draw([10, 0]);
  await button('Split').click();
  await draw([0, -12], [14, -12], [14, 12], [0, 12]);
  await expect(section('Selection').getByRole('heading').first()).toHaveText('circle4');
  await list.getByRole('button', { name: 'circle1' }).click({ modifiers: ['Control'] });
  await button('Merge').click();
  await expect(section('Copies')).toContainText('200');
  await page.getByRole('textbox', { name: 'Name' }).fill('bore');
  await page.keyboard.press('Enter');
  await expect(section('Selection').getByRole('heading').first()).toHaveText('bore');
  await button('Hide selection').click();
  await expect(list.getByLabel('Hidden')).toHaveCount(1);
  await list.getByRole('button', { name: 'circle2' }).click();
  await page.getByRole('combobox', { name: 'Type' }).selectOption('line');
  await expect(section('Selection').getByRole('heading').first()).toHaveText('line1');
  await page.keyboard.press('Delete');
  await expect(list).not.toContainText('line1');

  await button('Reconstruct').click();
  await expect(section('Symmetries')).toContainText('6-fold');
  const rotation = section('Proposals')
    .getByRole('listitem')
    .filter({ hasText: /6-fold|order 6/ });
  await rotation.getByRole('button', { name: 'Reject' }).click();
  await expect(section('Symmetries').getByText('6-fold')).toHaveCount(0);
  await section('Proposals').getByRole('button', { name: 'Rejected' }).click();
  await rotation.getByRole('button', { name: 'Accept' }).click();
  await expect(section('Symmetries')).toContainText('6-fold');
});
