import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readScan } from '../../../solver/formats/read-scan.ts';
import { folder, read, save, triples } from '../../support/scan-files.ts';

const points = [
  [5000000.123456, -2.25, 0.5],
  [4999999.000001, 10.125, -7.75],
  [1.5, 0.001, 3.0625],
  [-8.5, 1234.5, 6.25],
];
const lines = (separator, lead = () => []) =>
  points.map((point, row) => `${[...lead(row), ...point].join(separator)}\n`).join('');
const clean = `x,y,z\n${lines(',')}`;

describe('a table as people save it', () => {
  it.each([
    ['plain', 'a.csv', clean],
    ['commas in .xyz', 'a.xyz', lines(',')],
    ['commas and spaces', 'a.txt', lines(', ')],
    ['aligned columns', 'a.asc', lines(' \t ', () => [''])],
    ['decimal commas and semicolons', 'a.csv', `X;Y;Z\n${lines(';').replaceAll('.', ',')}`],
    ['decimal commas and spaces', 'a.xyz', lines(' ').replaceAll('.', ',')],
    ['decimal commas and tabs', 'a.txt', lines('\t').replaceAll('.', ',')],
    [
      'quoted decimal commas',
      'a.csv',
      lines(',').replace(/[-\d.]+/g, (n) => `"${n.replace('.', ',')}"`),
    ],
    ['a named id column', 'a.csv', `id,x,y,z\n${lines(',', (row) => [7 * row])}`],
    ['an unnamed id column', 'a.txt', lines(' ', (row) => [row + 1])],
    ['a column of point names', 'a.txt', lines(' ', (row) => [`P${row}`])],
    ['a //X Y Z header', 'a.asc', `//X Y Z\n${lines(' ')}`],
    ['a //X,Y,Z header and a count', 'a.asc', `//X,Y,Z\n4\n${lines(',')}`],
    ['a count on the first line', 'a.pts', `4\n${lines(' ')}`],
    ['UTF-16', 'a.txt', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', 'a.txt', Buffer.from(clean, 'utf16le').swap16()],
    ['a byte-order mark and CRLF', 'A.CSV', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
    [
      'full-width digits in the first row',
      'a.csv',
      lines(',').replace('5000000.123456', '５００００００．１２３４５６'),
    ],
    ['lone returns', 'a.csv', clean.replaceAll('\n', '\r').trim()],
    ['a title and empty rows', 'a.csv', `Part 12, 2 scans\n\n${clean.replaceAll('\n', '\n,,\n')}`],
    ['long names', 'a.csv', `Position X [mm],Position Y [mm],Position Z [mm]\n${lines(',')}`],
  ])('%s', async (_, name, content) => {
    const scan = await read(name, content);
    expect(triples(scan.cloud.positions)).toEqual(points);
    expect(scan).toMatchObject({ kind: 'points', cloud: { dimension: 3 } });
    expect(scan.labels).toBeUndefined();
  });
});

it('finds labels and normals by name, in any order', async () => {
  const { cloud, labels } = await read('a.csv', 'Label,ny,nx,y,x\n3,2,0,1.5,2.5\n,0,-1,4,5\n');
  expect(cloud.dimension).toBe(2);
  expect([...cloud.positions]).toEqual([2.5, 1.5, 0, 5, 4, 0]);
  expect([...cloud.normals]).toEqual([0, 1, 0, -1, 0, 0]);
  expect([...labels]).toEqual([3, -1]);
});

it("converts units, and prefers the file's own", async () => {
  expect((await read('a.csv', 'x,y\n1,2\n', { unit: 'in' })).cloud.positions[0]).toBe(25.4);
  const scan = await read('a.csv', 'x (m),y (m)\n1,2\n', { unit: 'in' });
  expect(scan.cloud.positions[0]).toBe(1000);
  expect(scan.warnings.join()).toMatch(/states its unit/);
});

it('says what it left out', async () => {
  const scan = await read(
    'a.csv',
    'x,y,height,label\n1,2,0.5,0\nNaN,2,0.5,1\n3,inf,1,2\n4,5,1,3\n',
  );
  expect([...scan.labels]).toEqual([0, 3]);
  expect(scan.warnings.join()).toMatch(/"height" was ignored.*Left out 2 of 4/);
});

it.each([
  ['x,y,z\n1,2,3\n4,five,6\n', /a\.csv: line 3, column 2: "five" is not a number/],
  ['x,y,z\n1,2,3\n4,5', /line 3: expected 3 values, but found 2/],
  ['x,y\n1,5,2,25\n3,5,4,75\n', /if commas mark decimals/],
  ['x,y,label\n1,2,0.5\n', /line 2: the label 0.5/],
  ['x,z\n1,2\n', /no column named y/],
  ['9\n1 2 3\n4 5 6\n', /states 9 points, but holds 2/],
  ['900000000\n1 2 3\n', /more than the limit/],
  ['x,y,z\n', /holds no points/],
  ['', /empty/],
])('refuses %j', async (content, message) => {
  await expect(read('a.csv', content)).rejects.toThrow(message);
});

it('names a path that is not a scan', async () => {
  await expect(readScan(join(folder, 'none.csv'))).rejects.toThrow(/none\.csv: no such file/);
  await expect(readScan(folder)).rejects.toThrow(/is a folder/);
  await expect(read('a.docx', 'text')).rejects.toThrow(/\.docx is not a scan format/);
});

it('refuses a file of zeros without reading it all', async () => {
  const path = save('zeros.xyz', '');
  truncateSync(path, 2 ** 26);
  await expect(readScan(path)).rejects.toThrow(/not a text table/);
});

it('reads every number exactly as Number does', async () => {
  const spelling = fc
    .tuple(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.nat(20), fc.nat(2))
    .map(
      ([value, digits, style]) =>
        [`${value}`, value.toFixed(digits), value.toExponential(digits)][style],
    );
  const rows = fc.sample(fc.tuple(spelling, spelling, spelling), { seed: 1, numRuns: 5000 });
  const { cloud } = await read('a.csv', `x,y,z\n${rows.join('\n')}`);
  expect(cloud.positions).toEqual(Float64Array.from(rows.flat(), Number));
});

it('loses no row between chunks, and counts lines across them', async () => {
  const count = 150_000;
  const text = `x,y\r\n${Array.from({ length: count }, (_, row) => `${row},${row}.5\r\n`).join('')}`;
  for (const content of [text, Buffer.from(text, 'utf16le')]) {
    const { positions } = (await read('a.csv', content)).cloud;
    expect(positions.length).toBe(3 * count);
    expect(positions.every((value, at) => at % 3 !== 1 || value === (at - 1) / 3 + 0.5)).toBe(true);
  }
  await expect(read('a.csv', `${text}1,oops`)).rejects.toThrow(`line ${count + 2},`);
});
