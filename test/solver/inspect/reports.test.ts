import { execFileSync } from 'node:child_process';
import { inflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { arcPatch } from '../../../resources/examples/patches.ts';
import { allCopies, synthesize } from '../../../resources/examples/synthesize.ts';
import { fitModel } from '../../../solver/fit/fit.ts';
import { writeDimensionTable } from '../../../solver/inspect/measure/dimension-table.ts';
import { writeReport } from '../../../solver/inspect/report/report.ts';
import { drawing } from '../../support/exact-fit.ts';
import { rotation } from '../../support/operands.ts';

function ringOfHoles(id) {
  const each = { id, under: ['ring'], copies: allCopies(5) };
  const design = drawing([arcPatch([10, 0], 2)], each, [rotation('ring', [0, 0], undefined, 5)]);
  const { cloud, labels, model } = synthesize(design, {});
  const result = fitModel(cloud, labels, model);
  const actual = result.primitives[0].radius;
  const dimensions = [
    { id, dimension: 'radius', unit: 'mm', nominal: 2.5, actual, difference: actual - 2.5 },
    { id, dimension: `distance from ${id}`, unit: 'mm', nominal: 9, actual: 10, difference: 1 },
  ];
  result.nominal = { name: `${id}.dxf`, meanBefore: 0.5, meanAfter: result.mean, dimensions };
  return { cloud, labels, result };
}

function readCsv(input) {
  const script = `import csv, io, json, sys
print(json.dumps(list(csv.DictReader(io.TextIOWrapper(sys.stdin.buffer, "utf-8-sig", newline="")))))`;
  return JSON.parse(execFileSync('/usr/bin/python3', ['-c', script], { input, encoding: 'utf8' }));
}

it('has a row for each dimension and each copy, as Python reads it', () => {
  const id = 'Maß "A", left';
  const scan = ringOfHoles(id);
  const rows = readCsv(writeDimensionTable(scan).content);
  const [hole] = scan.result.primitives;
  const radii = rows.filter(({ dimension }) => dimension === 'radius');
  expect(radii).toMatchObject([{ id, unit: 'mm', nominal: '2.5', points: '150' }]);
  expect(Number(radii[0].value)).toBeCloseTo(hole.radius, 8);
  expect(Number(radii[0].uncertainty)).toBeCloseTo(hole.uncertainty.radius, 8);
  expect(Number(radii[0].form)).toBeCloseTo(Math.max(...hole.copies.map(({ form }) => form)), 8);
  expect(Number(radii[0].difference)).toBeCloseTo(-0.5, 2);
  expect(rows[1]).toMatchObject({ value: '10', nominal: '9', difference: '1' });
  const copies = rows.filter(({ kind }) => kind === 'copy');
  expect(copies.map(({ copy }) => copy)).toEqual(['[0]', '[1]', '[2]', '[3]', '[4]']);
  expect(copies.every(({ pitch_error, runout }) => pitch_error && runout)).toBe(true);
});

it.each([
  ['=1+1', "'=1+1"],
  ['-5', "'-5"],
  ['@sum', "'@sum"],
  ['007', "'007"],
  ['1-2', "'1-2"],
  ['mar1', "'mar1"],
  ['TRUE', "'TRUE"],
  ['a;=b', `"a;'=b"`],
  ['marker1', 'marker1'],
])('keeps the name %s as text in a spreadsheet', (id, cell) => {
  expect(writeDimensionTable(ringOfHoles(id)).content).toContain(`\r\ndimension,${cell},circle,`);
});

it("reports in one file, in which users' text stays text", () => {
  const name = '</title><script src="x">&amp;';
  const sha256 = 'ab'.repeat(32);
  const scan = ringOfHoles(name);
  scan.result.warnings.push(name);
  const { content } = writeReport(scan, { source: { name, sha256 } });
  expect(content).not.toMatch(/<script|https?:|src="(?!data:)/);
  expect(content).toContain('&#60;/title&#62;&#60;script src=&#34;x&#34;&#62;&#38;amp;');
  expect(content).toContain(sha256);
  expect([...content.matchAll(/<h2>(.*?)</g)].map(([, title]) => title)).toEqual([
    'Warnings',
    'Deviation from the fitted model',
    'Against the nominal',
    'Dimensions',
    'Symmetries',
    'Constraints',
    'Copies',
  ]);
  expect(content).toMatch(/9\.0000<.*10\.0000<.*\+1\.0000</);

  const png = Buffer.from(content.match(/base64,(.*?)"/)[1], 'base64');
  const rows = inflateSync(png.subarray(png.indexOf('IDAT') + 4, -16));
  expect(rows).toHaveLength(png.readUInt32BE(20) * (3 * png.readUInt32BE(16) + 1));
  expect(new Set(rows).size).toBeGreaterThan(100);
});
