/** Typed arrays as rows of the `chunks` table. Every platform that we run on is little-endian. */
import type { Database } from 'better-sqlite3';
import { setImmediate } from 'node:timers/promises';
import { crc32 } from 'node:zlib';

/** Small enough that the application answers its window between two of them. */
const CHUNK_BYTES = 4 * 2 ** 20;

export type ArrayField =
  'positions' | 'normals' | 'labels' | 'vertices' | 'triangles' | 'faces' | 'deviations' | 'hidden';

/** Awaited after each chunk, with its size. It may throw to stop the work. */
export type AfterChunk = (bytes: number) => Promise<void>;

/** The file is a project, but its contents do not add up. */
export class DamageError extends Error {}

const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export class Chunks {
  readonly #database: Database;
  readonly #afterChunk: AfterChunk;

  constructor(database: Database, afterChunk: AfterChunk) {
    this.#database = database;
    this.#afterChunk = afterChunk;
  }

  async write(owner: string, field: ArrayField, array: ArrayBufferView): Promise<void> {
    const insert = this.#database.prepare('INSERT INTO chunks VALUES (?, ?, ?, ?, ?)');
    const bytes = bytesOf(array);
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      const chunk = bytes.subarray(start, start + CHUNK_BYTES);
      insert.run(owner, field, start, crc32(chunk), chunk);
      await this.#afterChunk(chunk.length);
    }
  }

  /** In bytes. */
  size(owner: string, field: ArrayField): number {
    const sum = 'SELECT total(length(bytes)) FROM chunks WHERE owner = ? AND field = ?';
    return this.#database.prepare(sum).pluck().get(owner, field) as number;
  }

  /** Fills `array`, and returns it. */
  async read<View extends ArrayBufferView>(
    owner: string,
    field: ArrayField,
    array: View,
  ): Promise<View> {
    const select = this.#database.prepare<unknown[], { checksum: number; bytes: Buffer }>(
      'SELECT checksum, bytes FROM chunks WHERE owner = ? AND field = ? AND start = ?',
    );
    const bytes = bytesOf(array);
    for (let start = 0; start < bytes.length;) {
      const chunk = select.get(owner, field, start);
      if (!chunk?.bytes?.length) throw new DamageError(`some of a scan's ${field} are missing`);
      if (start + chunk.bytes.length > bytes.length || crc32(chunk.bytes) !== chunk.checksum) {
        throw new DamageError(`a scan's ${field} are not what was saved`);
      }
      bytes.set(chunk.bytes, start);
      start += chunk.bytes.length;
      await this.#afterChunk(chunk.bytes.length);
    }
    return array;
  }
}

export interface Watcher {
  progress?: (fraction: number) => void;
  signal?: AbortSignal;
}

/** Reports progress through `totalBytes`, lets other work run, and heeds a cancel. */
export function pace(totalBytes: number, { progress, signal }: Watcher): AfterChunk {
  let done = 0;
  return async (bytes) => {
    done += bytes;
    progress?.(Math.min(1, done / totalBytes));
    await setImmediate();
    signal?.throwIfAborted();
  };
}
