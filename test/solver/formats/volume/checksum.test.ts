import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { operations } from '../../../../solver/operations/index.ts';
import {
  floats,
  joined,
  metaImage,
  nrrd,
  pcr,
  saveAll,
  vgi,
  words,
} from '../../../support/volume-files.ts';

test.each([
  ['a.nhdr', nrrd('encoding: raw\ndata file: part.vol'), words],
  ['a.mhd', metaImage('ElementDataFile = part.vol'), words],
  ['a.vgi', vgi('part.vol'), floats],
  ['a.pcr', pcr(5), words],
])('the checksum of %s covers its data', async (name, header, data) => {
  const path = saveAll({ [name]: header, 'part.vol': data });
  const { sha256 } = await operations.readScan({ path, allowEmpty: true }, {});
  expect(sha256).toBe(createHash('sha256').update(joined(header, data)).digest('hex'));
});
