import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../shared/random.ts';
import { read, triples } from '../../support/scan-files.ts';

const { uniform } = seededRandom(3);
const points = Array.from({ length: 60 }, () =>
  [20, 30, 40].map((low) => Number((low + 20 * uniform()).toFixed(3))),
);
const table = (write) => `${points.map(write).join('\n')}\n`;
const positionsOf = ({ cloud }) => triples(cloud.positions);

it.each([
  ['a comma after spaces', table((point) => `${point.join(' ')},`)],
  ['a separator at the end', table((point) => `${point.join(';')};`)],
  ['named cells', table(([x, y, z], row) => `P${row},Z=${z},X=${x},Y=${y}`)],
  ["a machine's program", table(([x, y, z]) => `X${x} Y${y} Z${z}`)],
  ['lists in brackets', table((point) => `[${point.join(', ')}],`)],
  ["R's row names", `"x" "y" "z"\n${table((point, row) => `"${row + 1}" ${point.join(' ')}`)}`],
  ["a data frame's index", `,0,1,2\n${table((point, row) => [row, ...point])}`],
])('every row is read: %s', async (_, content) => {
  expect(positionsOf(await read('a.txt', content))).toEqual(points);
});

describe('ambiguous columns', () => {
  const content = table((point, at) => [at >> 3, at & 7, ...point].join(' '));

  it('are guessed aloud', async () => {
    const scan = await read('a.xyz', content);
    expect(positionsOf(scan)).toEqual(points);
    expect(scan.warnings.join()).toMatch(/ambiguous.*columns 3, 4, 5 as x, y, z.*--columns/);
  });

  it('include a word that may hide the first coordinate', async () => {
    const scan = await read(
      'a.txt',
      table((point) => `GOTO/${point}`),
    );
    expect(scan.warnings.join()).toMatch(/ambiguous.*column 1 as the points' names/);
  });

  it('are given by number or by name', async () => {
    const scan = await read('a.xyz', content, { columns: ['5', '4', '3', 'label=1'] });
    expect(positionsOf(scan)).toEqual(points.map((point) => point.toReversed()));
    expect([scan.labels[59], scan.warnings]).toEqual([7, []]);
    const named = await read('a.csv', `east,north,up\n${table(String)}`, {
      columns: ['East', 'north', 'up'],
    });
    expect(positionsOf(named)).toEqual(points);
    await expect(read('a.xyz', content, { columns: ['1', '9'] })).rejects.toThrow(/none of the 5/);
  });
});

describe('a row that is left out is counted, with its line', () => {
  const withRows = (...extra) => `x,y,z\n${points.toSpliced(3, 0, ...extra).join('\n')}\n`;

  it.each([
    [['#DIV/0!,1,2'], /Left out 1 of 61 points, at line 5/],
    [['#1,2,3'], /Left out 1 line of numbers, at line 5/],
    [['Total,2,3'], /Left out 1 line, at line 5/],
    [['0,0,0'], /Left out 1 of 61 points, at line 5: scanners write 0, 0, 0/],
    [Array(30).fill('0,0,0'), /Left out 30 of 90 points, the first at line 5/],
  ])('%#', async (extra, warning) => {
    const scan = await read('a.csv', withRows(...extra));
    expect(positionsOf(scan)).toEqual(points);
    expect(scan.warnings.join()).toMatch(warning);
  });

  it('but a corner at the origin stays', async () => {
    const face = Array.from({ length: 100 }, (_, at) => [at % 10, Math.floor(at / 10)]);
    const corner = [0, 1, 2].flatMap((axis) => face.map((place) => place.toSpliced(axis, 0, 0)));
    const scan = await read('a.csv', `x,y,z\n${corner.join('\n')}`);
    expect([positionsOf(scan), scan.warnings]).toEqual([corner, []]);
  });
});

describe('a height map', () => {
  const heights = Array.from({ length: 6 }, (_, j) =>
    Array.from({ length: 20 }, (_, i) => 5 + ((i * j) % 7) / 8),
  );
  const placed = (place) => heights.flatMap((row, j) => row.map((z, i) => [...place(i, j), z]));

  it.each([
    [
      'with its axes',
      `,${heights[0].map((_, i) => i / 4)}\n${heights.map((row, j) => [2 * j, ...row]).join('\n')}`,
      {},
      (i, j) => [i / 4, 2 * j],
    ],
    ['with a given spacing', heights.join('\n'), { voxel: [2, 3] }, (i, j) => [2 * i, 3 * j]],
    [
      "under Esri's header",
      `ncols 20\nnrows 6\nxllcorner 10\nyllcorner 0\ncellsize 2\n${heights.join('\n').replaceAll(',', ' ')}`,
      {},
      (i, j) => [11 + 2 * i, 11 - 2 * j],
    ],
  ])('%s', async (_, content, options, place) => {
    const scan = await read('a.csv', content, options);
    expect(positionsOf(scan)).toEqual(placed(place));
    expect(scan.warnings.join()).toMatch(/height map/);
  });
});
