/** The one place that decodes text: UTF-8, UTF-16 and Windows-1252, with any line ends. */
import { isUtf8 } from 'node:buffer';
import { InputError } from '../../../shared/errors.ts';
import type { InputFile } from './file.ts';

export const LINE_FEED = 10;
export const RETURN = 13;
const CHUNK_BYTES = 2 ** 21;

function wideEncoding(head: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  if (head[0] && head[1] === 0 && head[2] && head[3] === 0) return 'utf-16le';
  if (head[0] === 0 && head[1] && head[2] === 0 && head[3]) return 'utf-16be';
  return undefined;
}

export function decodeText(bytes: Buffer): string {
  const encoding = wideEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  return new TextDecoder(encoding).decode(bytes);
}

/** Decodes one line of a chunk: as UTF-8 if it is valid, and otherwise as Latin-1. */
export function decodeLine(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end);
  return text.includes('\ufffd') ? bytes.toString('latin1', start, end) : text;
}

export interface TextChunk {
  /** Whole lines, the last one ended too, in an encoding that extends ASCII. */
  bytes: Buffer;
  /** The share of the file read so far. */
  fraction: number;
}

export async function* textChunks(file: InputFile): AsyncGenerator<TextChunk> {
  const head = await file.read(0, 4);
  const encoding = wideEncoding(head);
  const decoder = encoding && new TextDecoder(encoding);
  let position = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0;
  let rest: Buffer = Buffer.alloc(0);
  while (position < file.size) {
    const raw = await file.read(position, CHUNK_BYTES);
    position += raw.length;
    const fresh = decoder ? Buffer.from(decoder.decode(raw, { stream: true })) : raw;
    if (position === file.size) {
      yield { bytes: Buffer.concat([rest, fresh, Buffer.of(LINE_FEED)]), fraction: 1 };
      return;
    }
    const bytes = Buffer.concat([rest, fresh]);
    // A return at the very end may be half of a pair.
    const end = 1 + Math.max(bytes.lastIndexOf(LINE_FEED), bytes.lastIndexOf(RETURN, -2));
    if (end === 0) throw new InputError('a line is over a megabyte long; this is not a text table');
    rest = bytes.subarray(end);
    yield { bytes: bytes.subarray(0, end), fraction: position / file.size };
  }
}

/** Where the line that holds `at` ends. */
export function endOfLine(bytes: Buffer, at: number): number {
  while (bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
  return at;
}

/** Where the line after the one that ends at `end` starts. */
export function nextLine(bytes: Buffer, end: number): number {
  return bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? end + 2 : end + 1;
}

/** The user's text, made short and printable for a message. */
export function quoted(text: string): string {
  return `"${(text.length > 40 ? `${text.slice(0, 40)}…` : text).replace(/\p{Cc}/gu, '\ufffd')}"`;
}

/** A header that binary data may follow: unless it is UTF-16, each byte is one character. */
export function headerText(head: Buffer): string {
  return wideEncoding(head) ? decodeText(head) : head.toString('latin1').replace(/^ï»¿/, '   ');
}

/** Whether a file starts as text, which has no control characters below the tab. */
export function isText(head: Buffer): boolean {
  return ![...headerText(head.subarray(0, 512))].some((character) => character < '\t');
}

const PROBES = 32;
const PROBE_BYTES = 2 ** 14;

/** Estimates a file's lines from probes spread over it, as its first lines may be shorter than the rest. */
export async function estimateLines(file: InputFile): Promise<number> {
  const step = Math.max(PROBE_BYTES, Math.ceil(file.size / PROBES));
  let [feeds, returns, probed] = [0, 0, 0];
  for (let position = 0; position < file.size; position += step) {
    const bytes = await file.read(position, PROBE_BYTES);
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] === LINE_FEED) feeds++;
      else if (bytes[at] === RETURN) returns++;
    }
    probed += bytes.length;
  }
  return Math.ceil(((feeds || returns) * file.size) / probed);
}

/** Refuses a large file that is cut short early, by counting its lines, which is far quicker than reading. */
export async function refuseMissingRows(file: InputFile, stated: number): Promise<void> {
  if (file.size < CHUNK_BYTES || (await estimateLines(file)) >= stated) return;
  const counts = [0, 0];
  for (let position = 0; position < file.size; position += CHUNK_BYTES) {
    const bytes = await file.read(position, CHUNK_BYTES);
    [LINE_FEED, RETURN].forEach((end, kind) => {
      for (let at = bytes.indexOf(end); at >= 0; at = bytes.indexOf(end, at + 1)) counts[kind]++;
    });
  }
  const lines = Math.max(...counts) + 1;
  if (lines < stated) {
    throw new InputError(`the file is cut short: it states ${stated} rows, but has ${lines} lines`);
  }
}
