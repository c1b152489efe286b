/** Unpacks the points of a LAZ file with laz-perf, which needs the whole file in its own memory. */
import { createLazPerf } from 'laz-perf';
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import type { InputFile } from '../common/file.ts';
import type { LasHeader } from './header.ts';

const CHUNK_BYTES = 2 ** 24;

/** The library hooks the process's last resorts, which would keep its memory for ever. */
async function startLibrary(): ReturnType<typeof createLazPerf> {
  const emitter: NodeJS.EventEmitter = process;
  const events = ['uncaughtException', 'unhandledRejection'];
  const before = events.flatMap((event) => emitter.listeners(event));
  const starting = createLazPerf({ printErr: () => {} });
  for (const event of events) {
    for (const listener of emitter.listeners(event)) {
      if (!before.includes(listener)) emitter.off(event, listener as () => void);
    }
  }
  return starting;
}

/** Calls `take` with each point's stored x, y and z. */
export async function unpackLaz(
  file: InputFile,
  { count, stride, start }: LasHeader,
  take: (stored: ArrayLike<number>) => void,
): Promise<void> {
  if (file.size > limits.lazBytes) {
    throw new InputError(`a LAZ file may be at most ${limits.lazBytes / 2 ** 30} GiB`);
  }
  const damaged = new InputError('the compressed points are cut short or damaged');
  // The points start with the place of the table that follows them.
  const pointer = await file.read(start, 8);
  if (pointer.length < 8 || pointer.readBigInt64LE() + 8n > file.size) throw damaged;
  const library = await startLibrary();
  const [data, point] = [library._malloc(file.size), library._malloc(stride)];
  for (let at = 0; at < file.size; at += CHUNK_BYTES) {
    library.HEAPU8.set(await file.read(at, CHUNK_BYTES), data + at);
  }
  const reader = new library.LASZip();
  const stored = new Int32Array(3);
  try {
    reader.open(data, file.size);
    for (let index = 0; index < count; index++) {
      reader.getPoint(point);
      for (let axis = 0; axis < 3; axis++) stored[axis] = library.HEAP32[point / 4 + axis];
      take(stored);
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged;
  }
}
