import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../shared/errors.ts';
import { seededRandom } from '../../../../shared/random.ts';
import { readScan } from '../../../../solver/formats/read-scan.ts';
import {
  fixture,
  floats,
  joined,
  metaImage,
  nrrd,
  pcr,
  rek,
  saveAll,
  tiffSlice,
  vgi,
  volumeFiles,
  words,
  wordSlice,
} from '../../../support/volume-files.ts';
import { bareDicom, bmp, nifti, png, scv, tiff } from '../../../support/volume-writers.ts';

const bytesOf = (name) => readFileSync(fixture(name));
const fixtureFiles = Object.fromEntries(
  readdirSync(fixture('.'))
    .filter((name) => /\.(tif|dcm)$/.test(name) && name !== 'channels.tif')
    .map((name) => [name, { [name]: bytesOf(name) }]),
);
const imageFiles = {
  BMP: { 'a.bmp': bmp(wordSlice(0), 42, 18) },
  PNG: { 'a.png': png(wordSlice(0), 21, 18, 16) },
  'TIFF of 1 bit': { 'a.tif': tiff([wordSlice(0)], 333, 18, { 258: 1 }) },
  'DICOM without a preamble': { 'a.dcm': bareDicom(wordSlice(0), 21, 18) },
};
const everyFormat = Object.entries({ ...volumeFiles, ...fixtureFiles, ...imageFiles });

async function refusal(path, options = {}) {
  const error = await readScan(path, options).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(path);
  return error.message;
}

describe('a refusal names its cause', () => {
  const packed = (sizes, data) => ({
    'a.nrrd': joined(nrrd('encoding: gzip\n', sizes), gzipSync(data)),
  });
  const looped = tiffSlice(wordSlice(0));
  looped.writeUInt32LE(8, 70);
  const jpeg = Buffer.from(
    bytesOf('dicom/c').toString('latin1').replace('10008.1.2.1', '10008.1.2.4'),
    'latin1',
  );

  test.each([
    [/past the limit of 40,960,000 voxels a slice/, packed('9000 9000 2', words)],
    [/past the limit of 100,000 slices/, packed('2 2 4000000000', words)],
    [/past the limit of 200,000,000,000 voxels/, packed('6000 6000 6000', words)],
    [/past the limit/, { 'a.tif': tiffSlice(words, 70_000, 70_000) }],
    [/truncated or damaged/, packed('2000 2000 2000', words)],
    [/more data than the size/, packed('2 2 2', Buffer.alloc(3e6))],
    [
      /shorter than "CompressedDataSize"/,
      {
        'a.mha': metaImage(
          'CompressedData = True\nCompressedDataSize = 900\nElementDataFile = LOCAL',
        ),
      },
    ],
    [/4D array/, packed('21 18 3 1', words)],
    [/not made of positive whole numbers/, packed('21 -18 3', words)],
    [/"sizes" holds "x"/, packed('21 x 3', words)],
    [
      /do not span space/,
      {
        'a.nrrd': joined(nrrd('space directions: (1,0,0) (2,0,0) (0,0,1)\nencoding: raw\n'), words),
      },
    ],
    [
      /take 16,000,000,000 bytes, but a.raw holds 2,268/,
      { 'a.mhd': metaImage('ElementDataFile = a.raw', '2000 2000 2000'), 'a.raw': words },
    ],
    [/holds 4,536: the size or type is wrong/, { 'a.pcr': pcr(5), 'part.vol': floats }],
    [/format "7" is not one/, { 'a.pcr': pcr(7), 'part.vol': words }],
    [/only a header: its data file b.vol/, { 'a.vgi': vgi('C:\\b.vol') }],
    [/truncated/, { 'a.rek': rek(16, words, 60_000) }],
    [/truncated/, { 'a.tif': tiffSlice(words, 6000, 6000) }],
    [/form a loop/, { 'a.tif': looped }],
    [/several channels/, { 'a.tif': bytesOf('channels.tif') }],
    [/DICOM file is compressed/, { 'a.dcm': jpeg }],
    [/past the limit/, { 'a.png': png(wordSlice(0), 70_000, 756, 8) }],
    [/past the limit/, { 'a.nii': nifti(words, [9000, 9000, 2]) }],
    [/past the limit/, { 'a.uint16_scv': scv(words, [9000, 9000, 2], [1, 1, 1]) }],
    [/truncated/, { 'a.png': png(Buffer.alloc(6000), 6000, 6000, 8) }],
    [/truncated or damaged/, { 'a.png': png(Buffer.alloc(3e6), 2, 2, 8) }],
    [/false colours/, { 'a.bmp': bmp(wordSlice(0), 42, 18, { palette: () => 255 }) }],
    [/header is blank/, { 'a.uint16_scv': joined(Buffer.alloc(1024), words) }],
    [/--size .* --type/, { 'a.raw': words }],
  ])('%s', async (cause, files) => {
    expect(await refusal(saveAll(files))).toMatch(cause);
  });

  const slice = tiffSlice(wordSlice(0));
  test.each([
    [/jump from s2.tif to s4.tif/, { 's1.tif': slice, 's2.tif': slice, 's4.tif': slice }],
    [/s2.tif is 18 × 21/, { 's1.tif': slice, 's2.tif': tiffSlice(wordSlice(1), 18, 21) }],
    [/two series/, { 'a1.tif': slice, 'a2.tif': slice, 'b1.tif': slice, 'b2.tif': slice }],
    [/same place/, { a: bytesOf('dicom/a'), b: bytesOf('dicom/b'), copy: bytesOf('dicom/b') }],
  ])('of a folder: %s', async (cause, files) => {
    expect(await refusal(dirname(saveAll(files)))).toMatch(cause);
  });
});

test.each(everyFormat)('%s is refused when cut short', async (name, files) => {
  const [data, content] = Object.entries(files).sort(([, a], [, b]) => b.length - a.length)[0];
  for (const share of [0.02, 0.3, 0.7]) {
    const cut = content.slice(0, Math.ceil(share * content.length));
    await refusal(saveAll({ ...files, [data]: cut }));
  }
});

const MUTATIONS = Number(process.env.NFOLD_MUTATIONS ?? 25);
const MOST_MEMORY_BYTES = 1e9;
const EXTREMES = [
  '0',
  '-1',
  '1e9',
  '99999',
  'nan',
  '1e-300',
  '0.5',
  '',
  '\xff\xff\xff\x7f',
  '\0\0',
];

function mutate(content, random) {
  let text = Buffer.from(content).toString('latin1');
  for (let change = random.below(3); change >= 0; change--) {
    // Headers lie at either end.
    const inset = Math.min(random.below(700), random.below(text.length));
    const at = random.below(4) ? inset : text.length - 1 - inset;
    const inserted = random.below(2)
      ? String.fromCharCode(random.below(256))
      : EXTREMES[random.below(EXTREMES.length)];
    text = text.slice(0, at) + inserted + text.slice(at + (random.below(4) ? inserted.length : 1));
  }
  return Buffer.from(text, 'latin1');
}

test.each(everyFormat)('%s, mutated, gives finite points or a refusal', async (name, files) => {
  const random = seededRandom(name.length);
  const path = saveAll(files);
  for (let round = 0; round < MUTATIONS; round++) {
    writeFileSync(path, mutate(Object.values(files)[0], random));
    const outcome = await readScan(path, { iso: 2000 }).catch((error) => error);
    if (outcome instanceof Error && !(outcome instanceof InputError)) throw outcome;
    if (outcome.cloud)
      expect([...outcome.cloud.positions, ...outcome.cloud.normals].every(Number.isFinite)).toBe(
        true,
      );
  }
  expect(process.memoryUsage.rss()).toBeLessThan(MOST_MEMORY_BYTES);
});
