/** Streams the XML parts of a 3MF file, which is a ZIP archive. */
import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { openPromise, type Entry } from 'yauzl';
import { InputError } from '../../../shared/errors.ts';
import { quoted } from '../common/text.ts';

/** Takes an element's name, without its prefix, and its attributes. */
type VisitElement = (name: string, attributes: Record<string, string>) => void;
export type ReadPart = (path: string, visit: VisitElement) => Promise<void>;

/** No stretch of a model's text without an element is longer, so none is ever held in memory. */
const LONGEST_GAP = 2 ** 26;

const keyOf = (path: string): string => path.replace(/^\//, '').toLowerCase();

/** Lends `use` a way to read the archive's parts. */
export async function withParts<Result>(
  path: string,
  use: (readPart: ReadPart) => Promise<Result>,
): Promise<Result> {
  const damaged = (error: unknown): never => {
    if (error instanceof InputError || 'syscall' in Object(error)) throw error;
    throw new InputError(`it is cut short, or is not a 3MF file (${(error as Error).message})`);
  };
  const archive = await openPromise(path, { autoClose: false }).catch(damaged);
  const entries = new Map<string, Entry>();
  const readPart: ReadPart = async (part, visit) => {
    const entry = entries.get(keyOf(part)) ?? entries.get(keyOf(decodeURI(part)));
    if (!entry) throw new InputError(`the archive lacks its part ${quoted(part)}`);
    const parser = new SaxesParser();
    const decoder = new TextDecoder();
    let [checksum, gap] = [0, 0];
    parser.on('opentag', ({ name, attributes }) => {
      gap = 0;
      visit(name.slice(name.indexOf(':') + 1), attributes as Record<string, string>);
    });
    for await (const bytes of await archive.openReadStreamPromise(entry)) {
      checksum = crc32(bytes, checksum);
      if ((gap += bytes.length) > LONGEST_GAP) throw new Error('it holds no elements');
      parser.write(decoder.decode(bytes, { stream: true }));
    }
    parser.close();
    if (checksum !== entry.crc32) throw new Error('a checksum is wrong');
  };
  try {
    try {
      for await (const entry of archive.eachEntry()) entries.set(keyOf(entry.fileName), entry);
    } catch (error) {
      damaged(error);
    }
    return await use((part, visit) => readPart(part, visit).catch(damaged));
  } finally {
    archive.close();
  }
}
