import { electron } from './hosts.ts';
import { writeFlange } from './scans.ts';
import { expect, test } from './workstation.ts';

test('unsaved work comes back, and an earlier fit is compared and restored', async ({
  start,
  folder,
}) => {
  test.skip(!!electron, 'It ends the loopback host with work unsaved.');
  const first = await start();
  await first.open(...writeFlange(folder));
  await first.fit();
  await first.saveAs('flange.nfold');
  const constraints = [{ type: 'radius', of: ['hole'], value: 3.05 }];
  await first.open(writeFlange(folder, { name: 'wider', constraints })[1]);
  await expect(first.section('Constraints')).toContainText('3.05');
  await first.fit();
  await expect(first.section('Primitives')).toContainText('R 3.0500');
  await first.close();

  const { page, section, button } = await start();
  await expect(section('Recent projects')).toContainText('flange.nfold');
  await expect(section('Unsaved work')).toContainText('flange.nfold');
  await button('Restore').click();
  await expect(page).toHaveTitle('• flange.nfold – Nfold');
  await expect(section('Primitives')).toContainText('R 3.0500');

  await page.getByRole('button', { name: 'Earlier fits' }).click();
  await page.getByRole('button', { name: 'Fit 1' }).click();
  await expect(page.getByRole('row', { name: 'hole: radius' })).toContainText(/\+0\.0(49|50)/);
  await button('Restore').click();
  await expect(section('Primitives')).toContainText(/R (2\.99|3\.00)/);
  await button('Undo').click();
  await expect(section('Primitives')).toContainText('R 3.0500');
});
