import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFlange } from './scans.ts';
import { expect, test } from './workstation.ts';

test('a worn copy stands out, beside the free fit and against a nominal', async ({
  start,
  nfold,
  folder,
}) => {
  const [scan, model] = writeFlange(folder);
  await nfold('fit', scan, '--model', model, '-o', 'good.json');
  // The second hole, about (12.5, 21.65), grows by 1%.
  const worn = readFileSync(join(folder, scan), 'utf8').replace(
    /^(.*),(.*),1$/gm,
    (_, x, y) => `${1.01 * x - 0.125},${1.01 * y - 0.2165},1`,
  );
  writeFileSync(join(folder, 'worn.csv'), worn);

  const window = await start('worn.csv');
  const { page, button, section } = window;
  await page.getByRole('tab', { name: 'Fit' }).click();
  await window.choose(['good.json'], () => button('Nominal').click());
  const radius = section('Against good.json').getByRole('row', { name: 'hole radius' });
  await expect(radius).toContainText(/\+0\.00[56]/);
  await expect(section('Deviation legend')).toContainText('From the nominal');
  await expect(section('Deviation by copy')).toContainText('1 stands out');

  await button('Free fit').click();
  await expect(
    page
      .getByRole('dialog')
      .getByRole('row')
      .filter({ hasText: /3\.0(29|30)/ }),
  ).toHaveCount(1);
  await button('Close').click();

  await page.getByRole('tab', { name: 'Export' }).click();
  await page.getByRole('radio', { name: 'CSV dimensions' }).check();
  await window.choose(['table.csv'], () => button('Export…').click());
  await expect(page.getByText('Exported')).toBeVisible();
  expect(readFileSync(join(folder, 'table.csv'), 'utf8')).toContain('hole');
});
