import { expect, it } from 'vitest';
import { seededRandom } from '../../../shared/random.ts';
import { writePoints } from '../../../solver/formats/write-points.ts';
import { read } from '../../support/scan-files.ts';

const bytesOf = (...parts) =>
  Buffer.concat(Array.from(writePoints(...parts), (chunk) => chunk.slice()));

it.each(
  ['csv', 'ply', 'xyz'].flatMap((format) => [
    [format, 2],
    [format, 3],
  ]),
)('%s in %iD reads back to the last bit', async (format, dimension) => {
  const random = seededRandom(5);
  const count = 20_000;
  const positions = new Float64Array(3 * count).map((_, at) =>
    at % 3 < dimension ? 5e6 * random.gaussian() : 0,
  );
  const normals = new Float32Array(3 * count).map((_, at) => [0.6, -0.8, 0][at % 3]);
  const labels = new Int32Array(count).map(() => random.below(9) - 1);
  const deviations = Float64Array.from(labels, (label) => (label < 0 ? NaN : random.gaussian()));
  const bytes = bytesOf(format, { dimension, positions, normals }, { labels, deviations });
  const scan = await read(`a.${format}`, bytes);
  expect(scan.warnings).toEqual([]);
  expect(scan.cloud.dimension).toBe(dimension);
  expect(scan.cloud.positions).toEqual(positions);
  if (format !== 'xyz') expect(scan.labels).toEqual(labels);
  if (format !== 'xyz' || dimension === 3) expect(scan.cloud.normals).toEqual(normals);
});

const cloud = { dimension: 2, positions: Float64Array.of(0.1, 2, 0, 3, 4, 0) };
const fields = { labels: Int32Array.of(4, -1), deviations: Float64Array.of(-0.25, NaN) };

it('writes CSV with a header', () => {
  expect(`${bytesOf('csv', cloud, fields)}`).toBe(
    'x,y,label,deviation\n0.1,2,4,-0.25\n3,4,-1,NaN\n',
  );
});

it('writes PLY that three.js reads', async () => {
  const { PLYLoader } = await import('three/addons/loaders/PLYLoader.js');
  const loader = new PLYLoader();
  loader.setCustomPropertyNameMapping({ label: ['label'], deviation: ['deviation'] });
  const { attributes } = loader.parse(Uint8Array.from(bytesOf('ply', cloud, fields)).buffer);
  expect(Float32Array.from(attributes.position.array)).toEqual(Float32Array.from(cloud.positions));
  expect([...attributes.label.array, ...attributes.deviation.array]).toEqual([4, -1, -0.25, NaN]);
});
