import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vectorsOf } from '../../shared/vector.ts';
import { cam, scanTraces } from '../support/freeform-sections.ts';
import { expect, test } from './workstation.ts';

test('a cam is reconstructed with a spline, which a saved project keeps', async ({
  start,
  folder,
}) => {
  const { cloud } = scanTraces(cam(80, 80), { points: 2500 });
  const rows = vectorsOf(cloud.positions).map((point) => point.slice(0, 2));
  writeFileSync(join(folder, 'cam.csv'), ['x,y', ...rows].join('\n'));
  const window = await start('cam.csv');
  await window.drawn();
  await window.menu('Reconstruct with splines');
  await expect(window.section('Primitives')).toContainText('spline1');
  await window.saveAs('cam.nfold');
  await window.close();

  const again = await start('cam.nfold');
  await again.section('Primitives').getByText('spline1').click();
  await expect(again.section('Selection')).toContainText('control points');
});
