/** A browser does not say where a dropped file is, so its bytes are copied here to be opened. */
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../shared/errors.ts';
import { limits } from '../../shared/limits.ts';
import { fileFault } from '../project/file-faults.ts';

export class DroppedFiles {
  readonly #folders: string[] = [];

  /** The copy's path. It is good until `clear`. */
  async receive(name: string, { headers, body }: Request): Promise<string> {
    if (!/^(?!\.+$)[^/\\:\0]+$/.test(name)) throw new InputError(`"${name}" is not a file's name.`);
    if (!(Number(headers.get('content-length') ?? NaN) <= limits.droppedBytes)) {
      const limit = `${limits.droppedBytes / 2 ** 30} GiB`;
      throw new InputError(`A dropped file may be at most ${limit}. Choose ${name} with Open.`);
    }
    try {
      const folder = await mkdtemp(join(tmpdir(), 'nfold-dropped-'));
      this.#folders.push(folder);
      await pipeline(body ?? [], createWriteStream(join(folder, name)));
      return join(folder, name);
    } catch (error) {
      throw fileFault(error, `Cannot take a copy of ${name}`);
    }
  }

  holds(folder: string): boolean {
    return this.#folders.includes(folder);
  }

  async clear(): Promise<void> {
    const folders = this.#folders.splice(0);
    await Promise.allSettled(folders.map((folder) => rm(folder, { recursive: true })));
  }
}
