import { writeFlange } from './scans.ts';
import { expect, test } from './workstation.ts';

test('far from the origin, the view and the lists share a selection and show a conflict', async ({
  start,
  folder,
}) => {
  const bore = '<b>bore</b>';
  const constraints = [3, 4].map((value) => ({ type: 'radius', of: ['hole'], value }));
  const window = await start();
  const { page, section } = window;
  await window.open(...writeFlange(folder, { offset: 1e5, bore, constraints }));
  await window.fit();
  await expect(section('Fit')).toContainText('Conflict');
  await expect(section('Constraints').getByText('conflict')).toHaveCount(2);

  const plain = await window.picture();
  await section('Primitives').getByRole('button', { name: bore }).dblclick();
  await expect(section('Selection').getByRole('heading').first()).toHaveText(bore);
  expect((await window.picture()).equals(plain)).toBe(false);
  await page.keyboard.press('Escape');
  await expect(section('Selection').getByRole('heading')).toHaveCount(0);

  // The bore now fills the view about its middle, so the scale bar says where its points are.
  const scale = page.getByLabel('Scale');
  const pixelsPerMillimetre =
    (await scale.boundingBox()).width / parseFloat(await scale.innerText());
  await window.drag([[10 * pixelsPerMillimetre, 0]]);
  await expect(section('Selection').getByRole('heading').first()).toHaveText(bore);

  await page.keyboard.press('d');
  await expect(section('Deviation legend')).toBeVisible();
});
