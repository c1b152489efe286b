import { expect, test } from 'vitest';
import { dimensionsOf, headlineOf } from '../../renderer/state/dimensions.ts';
import { formatMeasure, parseNumber } from '../../renderer/controls/quantity.ts';
import { typedPaths, withoutExtension } from '../../renderer/tools/files/paths.ts';

test('a value has the decimals of its uncertainty, which has two digits', () => {
  expect(formatMeasure(4.138961, 0.00234)).toEqual({ value: '4.1390', uncertainty: '0.0023' });
  expect(formatMeasure(4.138961, 0.0996)).toEqual({ value: '4.14', uncertainty: '0.10' });
  expect(formatMeasure([-1e-9, -2], 1e-15)).toEqual({ value: '0.0000, −2.0000' });
});

test('inches change lengths, and leave angles', () => {
  const circle = { type: 'circle', center: [0, 0], radius: 25.4, uncertainty: { radius: 0.0254 } };
  const cone = { type: 'cone', apex: [0, 0, 0], direction: [0, 0, 1], halfAngle: 30 };
  expect(headlineOf(dimensionsOf(circle, 'in'))).toBe('R 1.0000 ± 0.0010');
  expect(headlineOf(dimensionsOf(cone, 'in'))).toBe('30.0000°');
  expect(headlineOf(dimensionsOf({ ...circle, undetermined: ['radius'] }, 'mm'))).toBe(
    'undetermined',
  );
});

test('a number may have a decimal comma, but nothing after it', () => {
  expect([' 1,5', '−2e-3', '.5'].map(parseNumber)).toEqual([1.5, -0.002, 0.5]);
  for (const text of ['', '1,000.5', '3 in', '0x10', '1e999'])
    expect(parseNumber(text)).toBeUndefined();
});

test('a typed name is in the listed folder, unless it is a full path', () => {
  const folder = { path: '/scans', separator: '/' };
  expect(typedPaths('my part.csv', folder)).toEqual(['/scans/my part.csv']);
  expect(typedPaths('"a b.csv" "~/m.json" "/c.ply"', folder)).toEqual([
    '/scans/a b.csv',
    '~/m.json',
    '/c.ply',
  ]);
  expect(typedPaths('"a.csv" "D:\\b.csv"', { path: 'C:\\', separator: '\\' })).toEqual([
    'C:\\a.csv',
    'D:\\b.csv',
  ]);
  expect(['gear.v2.csv', 'Bore 2.5'].map(withoutExtension)).toEqual(['gear.v2', 'Bore 2.5']);
});
