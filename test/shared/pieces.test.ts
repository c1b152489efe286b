import { Serializer } from 'node:v8';
import { expect, test } from 'vitest';
import { inPieces, joinPieces } from '../../shared/pieces.ts';

/** As Electron sends a message: a view takes its whole buffer with it. */
function bytesOnTheWire(part) {
  const serializer = new Serializer();
  serializer.writeValue(part);
  return serializer.releaseBuffer().length;
}

test('a message with large arrays at any depth arrives whole, in small parts', () => {
  const positions = Float64Array.from({ length: 700_001 }, (_, at) => at);
  const bytes = Buffer.alloc(5e6, 'nfold');
  const scan = { cloud: { positions, dimension: 3 }, again: positions, rms: NaN };
  const views = [positions.subarray(5, 8), positions.subarray(0, 0)];
  const message = { type: 'done', output: { scans: [scan], views, bytes, few: Int32Array.of(1) } };

  const received = [];
  const join = joinPieces((whole) => received.push(whole));
  for (const part of [...inPieces(message), ...inPieces({ type: 'ready' })]) {
    expect(bytesOnTheWire(part)).toBeLessThan(2.2e6);
    join(structuredClone(part));
  }

  const [{ output }, next] = received;
  const [{ cloud, again, rms }] = output.scans;
  expect(Buffer.from(cloud.positions.buffer).equals(Buffer.from(positions.buffer))).toBe(true);
  expect(again).toBe(cloud.positions);
  expect(bytes.equals(output.bytes)).toBe(true);
  expect(output.views).toEqual([Float64Array.of(5, 6, 7), Float64Array.of()]);
  expect([cloud.dimension, rms, output.few]).toEqual([3, NaN, Int32Array.of(1)]);
  expect(next).toEqual({ type: 'ready' });
  expect(scan.cloud.positions).toBe(positions);
});
