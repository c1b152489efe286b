import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { InputError } from '../../../shared/errors.ts';
import { seededRandom } from '../../../shared/random.ts';
import { readModel } from '../../../solver/formats/model.ts';
import { box, cloudFiles, las, meshWriters, read, save } from '../../support/scan-files.ts';

const counted = {
  ...cloudFiles,
  'a.las': las(box.vertices, [[3076, 9001]]),
  'a.laz': readFileSync(new URL('../../fixtures/clouds/helix.laz', import.meta.url)),
  ...Object.fromEntries(Object.entries(meshWriters).map(([name, write]) => [name, write(box)])),
};
const tables = {
  'a.csv': 'Title\nx (mm);y (mm);z (mm);label\n1,5;2;3;0\n"4";5e1;6;1\n7;8;9;2\n',
  'named.txt': '# Units: inch\nX=1.5 Y=2 Z=3\nX=4 Y=5 Z=6\nX=7 Y=8 Z=9\n',
  'map.csv': ',0,0.5,1,1.5\n0,5,5.1,5.2,5.3\n2,5.1,5.2,,5.4\n4,5.2,5.3,5.4,5.5\n',
  'a.pts': '3\n1.5 2 3 9\n4 5 6 9\n7 8 9 9\n',
  'a.ptx': `1\n2\n${'1 0 0\n'.repeat(8)}1 2 3\n4 5 6\n`,
};
const insertions = [
  '\n',
  '\r',
  ' ',
  ',',
  '"',
  '-',
  '#',
  '\\\n',
  '\0',
  'nan',
  '1e999',
  '99999999999',
];

function mutated(content, random) {
  let bytes = Buffer.from(content);
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const at = random.below(bytes.length);
    const inserted = [
      Buffer.of(random.below(256)),
      Buffer.from(insertions[random.below(insertions.length)]),
      bytes.subarray(random.below(bytes.length)).subarray(0, random.below(20)),
    ][random.below(3)];
    const removed = [0, inserted.length, random.below(20)][random.below(3)];
    bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  }
  return bytes;
}

const refusal = (error) => {
  if (!(error instanceof InputError)) throw error;
};
const trials = Number(process.env.NFOLD_MUTATIONS ?? 40);

it.each(Object.entries({ ...counted, ...tables }))(
  'a damaged %s gives a sound scan or a message',
  async (name, content) => {
    const random = seededRandom(content.length);
    for (let trial = 0; trial < trials; trial++) {
      const scan = await read(name, mutated(content, random)).catch(refusal);
      if (!scan) continue;
      const { cloud, labels, mesh } = scan;
      expect(cloud.positions.length).toBeGreaterThan(0);
      expect(cloud.positions.every(Number.isFinite)).toBe(true);
      if (cloud.normals) expect(cloud.normals.every(Number.isFinite)).toBe(true);
      if (labels) expect(3 * labels.length).toBe(cloud.positions.length);
      if (mesh) expect(3 * Math.max(...mesh.triangles)).toBeLessThan(mesh.vertices.length);
    }
  },
  1000 * trials,
);

// An OBJ file states no counts, so one that ends between two faces looks whole.
it.each(Object.entries(counted).filter(([name]) => name !== 'mesh.obj'))(
  'a truncated %s is refused',
  async (name, content) => {
    const bytes = Buffer.from(content);
    const step = Math.ceil(bytes.length / 60);
    for (let length = bytes.length - 8; length >= 0; length -= step) {
      await expect(read(name, bytes.subarray(0, length))).rejects.toThrow(InputError);
    }
  },
);

it(
  'a damaged model gives a model or a message',
  async () => {
    const text = JSON.stringify({
      symmetries: [{ id: 'm', type: 'mirror', normal: [1, 0] }],
      primitives: [{ id: 'a', type: 'line', under: ['m'], copies: [{ label: 0, copy: [1] }] }],
      constraints: [{ type: 'angle', of: [{ id: 'a', copy: [1] }, 'm'], value: 30 }],
    });
    const random = seededRandom(1);
    for (let trial = 0; trial < 10 * trials; trial++) {
      const model = await readModel(save('a.json', mutated(text, random))).catch(refusal);
      if (model) expect(model.primitives[0].copies).toBeInstanceOf(Array);
    }
  },
  1000 * trials,
);
