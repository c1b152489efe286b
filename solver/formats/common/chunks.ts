/** Writes a large file in chunks. */
import { open } from 'node:fs/promises';

/** Data are flushed to disk after every so many bytes, so that little is left for the flush at the end. */
const FLUSH_BYTES = 8 * 2 ** 20;

/** Creates a file. Each chunk is written while the next is made, but before the one after that. */
export async function writeChunks(path: string, chunks: Iterable<Uint8Array>): Promise<void> {
  const file = await open(path, 'wx');
  const flushes: Promise<unknown>[] = [];
  let writing: Promise<unknown> = Promise.resolve();
  try {
    let unflushed = 0;
    for (const chunk of chunks) {
      await writing;
      writing = file.writeFile(chunk);
      if ((unflushed += chunk.length) < FLUSH_BYTES) continue;
      unflushed = 0;
      flushes.push(file.datasync().catch((error: unknown) => error));
    }
    await writing;
    const failure = (await Promise.all(flushes)).find(Boolean);
    if (failure) throw failure;
  } finally {
    await Promise.allSettled([writing, ...flushes]);
    await file.close();
  }
}
