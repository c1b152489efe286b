/** Tells from a file's first 100 bytes, SQLite's header, whether it is a project that we can open. */
import { open, stat } from 'node:fs/promises';
import { InputError } from '../../shared/errors.ts';
import { APPLICATION_ID, FORMAT_VERSION } from './schema.ts';

const SIGNATURE = 'SQLite format 3\0';
const HEADER_BYTES = 100;
const offsets = { pageSize: 16, pageCount: 28, version: 60, applicationId: 68 };

export async function checkHeader(path: string): Promise<{ version: number; bytes: number }> {
  const status = await stat(path);
  if (!status.isFile()) throw new InputError(`${path} is a folder or device, not a project.`);
  const bytes = status.size;
  if (bytes === 0) throw new InputError(`${path} is empty, not an Nfold project.`);
  const header = Buffer.alloc(HEADER_BYTES);
  const handle = await open(path);
  await handle.read(header, 0, HEADER_BYTES, 0).finally(() => handle.close());

  const cutShort = (detail: string): InputError =>
    new InputError(`${path} is cut short: ${detail}. Copy it again from where it was saved.`);
  if (!SIGNATURE.startsWith(header.toString('latin1', 0, Math.min(bytes, SIGNATURE.length)))) {
    throw new InputError(`${path} is not an Nfold project.`);
  }
  if (bytes < HEADER_BYTES) throw cutShort(`it has only ${bytes} bytes`);
  const version = header.readUInt32BE(offsets.version);
  if (header.readUInt32BE(offsets.applicationId) !== APPLICATION_ID || version === 0) {
    throw new InputError(`${path} is another program's database, not an Nfold project.`);
  }
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `${path} was saved by a newer Nfold, in project format ${version}; this one reads up to ` +
        `format ${FORMAT_VERSION}. Update Nfold to open it.`,
    );
  }
  const pageSize = header.readUInt16BE(offsets.pageSize);
  const declared = (pageSize === 1 ? 65_536 : pageSize) * header.readUInt32BE(offsets.pageCount);
  if (bytes < declared) throw cutShort(`it has ${bytes} of its ${declared} bytes`);
  return { version, bytes };
}
