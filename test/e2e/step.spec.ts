import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './workstation.ts';

/** How many pixels of the view are clearly blue, yellow and vermilion. */
async function hues(window) {
  const picture = await window.picture();
  return window.page.evaluate(async (encoded) => {
    const bytes = Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]));
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    const counts = { blue: 0, yellow: 0, vermilion: 0 };
    for (let at = 0; at < data.length; at += 4) {
      const [red, green, blue] = data.subarray(at, at + 3);
      if (blue > 1.8 * red && green > 1.4 * red && blue > 120) counts.blue++;
      else if (green > 1.8 * blue && green > 0.85 * red) counts.yellow++;
      else if (red > 2 * green && red > 3 * blue) counts.vermilion++;
    }
    return counts;
  }, picture.toString('base64'));
}

test("a STEP model's symmetries and congruent groups are browsed", async ({ start, folder }) => {
  writeFileSync(join(folder, 'empty.step'), '');
  const window = await start();
  const { page, section, canvas } = window;
  const row = (list, name) => section(list).getByRole('button', { name }).first();
  await window.choose(['empty.step'], () => window.button('Choose a file…').click());
  await expect(page.getByText(/empty\.step.*empty/)).toBeVisible();

  // The keyway leaves one mirror to the six-fold flange.
  await page.getByRole('button', { name: /Keyed flange/ }).click();
  await section('Global symmetries').waitFor({ timeout: 90_000 });
  await expect(section('Global symmetries').getByRole('button', { name: /%/ })).toHaveText([
    /Mirror 1\s+across Y\s*100%/,
  ]);
  await expect(page.getByRole('tab')).toHaveCount(0);
  expect((await hues(window)).blue).toBeLessThan(1000);

  // The keyway and the bore break the turn; it only notches the two ends.
  await row('Partial symmetries', /6-fold/).click();
  await expect(section('Face classes')).toContainText(
    /but for an edge\s*2 faces\s*Not symmetric\s*4 faces/,
  );
  const classes = await hues(window);
  expect(classes.blue).toBeGreaterThan(20_000);
  expect(classes.yellow).toBeGreaterThan(2000);
  expect(classes.vermilion).toBeGreaterThan(200);

  await row('Congruent groups', /6 × 3 faces/).click();
  await expect(section('Face classes')).toBeHidden();
  const all = await hues(window);
  expect(all.blue).toBeGreaterThan(100);
  expect(all.blue).toBeLessThan(classes.blue / 5);
  await page.getByRole('button', { name: 'Member 2' }).click();
  expect((await hues(window)).blue).toBeLessThan(all.blue);

  // The middle of the view is on the hub.
  await canvas.click();
  await expect(section(/^Face \d+$/)).toContainText(/Cylinder, convex\s*Diameter\s*40\.0000 mm/);
  await expect(section(/^Face \d+$/)).toContainText('Mirror 1');

  await page.getByLabel('Tolerance').fill('0,01');
  await page.keyboard.press('Enter');
  await expect(section('STEP model')).toBeVisible();
  await expect(page.getByLabel('Tolerance')).toHaveValue('0.01');
  await page.getByRole('button', { name: /^Undo/ }).click();
  await expect(page.getByLabel('Tolerance')).toHaveValue('0.001');
});
