/** Opens an input file, and turns every failure to read it into a message that names it. */
import { open, stat } from 'node:fs/promises';
import { InputError } from '../../../shared/errors.ts';

export interface InputFile {
  path: string;
  size: number;
  /** Reads bytes. There are fewer than `length` only at the end of the file. */
  read(position: number, length: number): Promise<Buffer>;
}

const causes: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'no permission to read it',
  EPERM: 'no permission to read it',
  EBUSY: 'another program has locked it',
};

/** Whatever goes wrong with the input during `work` gains its path. */
export async function namingPath<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${path}: ${error.message}`);
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!code || !syscall) throw error;
    throw new InputError(`${path}: ${causes[code] ?? `cannot be read (${code})`}`);
  }
}

export function withInputFile<T>(path: string, use: (file: InputFile) => Promise<T>): Promise<T> {
  return namingPath(path, async () => {
    const status = await stat(path);
    if (status.isDirectory()) throw new InputError('this is a folder, not a file');
    if (!status.isFile()) throw new InputError('this is a pipe or device; save it as a file first');
    if (status.size === 0) throw new InputError('the file is empty');
    const handle = await open(path, 'r');
    const read = async (position: number, length: number): Promise<Buffer> => {
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, status.size - position)));
      let filled = 0;
      while (filled < bytes.length) {
        const part = await handle.read(bytes, filled, bytes.length - filled, position + filled);
        if (part.bytesRead === 0) throw new InputError('the file shrank while it was being read');
        filled += part.bytesRead;
      }
      return bytes;
    };
    try {
      return await use({ path, size: status.size, read });
    } finally {
      await handle.close();
    }
  });
}
