/** Reads a text file whose lines are words and numbers between spaces, and where # starts a comment. */
import { InputError } from '../../../shared/errors.ts';
import type { Progress } from '../../../shared/progress.ts';
import { parseCell } from './cells.ts';
import type { InputFile } from './file.ts';
import { READING } from './format.ts';
import { readPlainNumber } from './plain-number.ts';
import { LINE_FEED, RETURN, decodeLine, endOfLine, nextLine, quoted, textChunks } from './text.ts';

const [SPACE, HASH, POINT, SLASH, BACKSLASH] = Buffer.from(' #./\\');
const endsLine = (code: number): boolean => code === LINE_FEED || code === RETURN;

/** A cursor on one line. */
export class Words {
  line = 0;
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;
  private readonly value = new Float64Array(1);

  /** Calls `visit` on each line that holds something. */
  visitLines(bytes: Buffer, visit: (words: Words) => void): void {
    this.bytes = bytes;
    for (this.at = 0; this.at < bytes.length;) {
      this.line++;
      if (this.hasMore()) visit(this);
      this.at = nextLine(bytes, endOfLine(bytes, this.at));
    }
  }

  hasMore(): boolean {
    const { bytes } = this;
    for (;;) {
      const code = bytes[this.at];
      if (code === HASH || endsLine(code)) return false;
      if (code <= SPACE) this.at++;
      else if (code === BACKSLASH && endsLine(bytes[this.at + 1])) {
        const next = nextLine(bytes, this.at + 1);
        if (next === bytes.length) return true;
        this.at = next;
        this.line++;
      } else return true;
    }
  }

  private skipWord(): void {
    while (this.bytes[this.at] > SPACE && this.bytes[this.at] !== HASH) this.at++;
  }

  /** The next word, in lower case; empty at the end of the line. */
  word(): string {
    this.hasMore();
    const start = this.at;
    this.skipWord();
    if (this.at === start + 1) return String.fromCharCode(this.bytes[start]).toLowerCase();
    return decodeLine(this.bytes, start, this.at).toLowerCase();
  }

  /** The next number. With `beforeSlash`, it reads the 7 of 7/3/2. */
  number(beforeSlash = false): number {
    if (!this.hasMore()) throw this.fault('too few values; the file may be cut short');
    const end = readPlainNumber(this.bytes, this.at, POINT, this.value, 0);
    if (end >= 0 && (this.bytes[end] <= SPACE || (beforeSlash && this.bytes[end] === SLASH))) {
      this.at = end;
      this.skipWord();
      return this.value[0];
    }
    const word = this.word();
    const value = parseCell(word, word.includes('.') ? '.' : ',');
    if (value === undefined) throw this.fault(`${quoted(word)} is not a number`);
    return value;
  }

  /** Reads `count` numbers into the start of `values`. */
  fill(values: Float64Array, count: number): Float64Array {
    for (let slot = 0; slot < count; slot++) values[slot] = this.number();
    return values;
  }

  count(): number {
    const value = this.number();
    if (!Number.isInteger(value) || value < 0) throw this.fault(`${value} is not a count`);
    return value;
  }

  fault(cause: string): InputError {
    return new InputError(`line ${this.line}: ${cause}`);
  }
}

export async function readLines(
  file: InputFile,
  progress: Progress | undefined,
  visit: (words: Words) => void,
): Promise<void> {
  const words = new Words();
  for await (const { bytes, fraction } of textChunks(file)) {
    words.visitLines(bytes, visit);
    progress?.(READING, fraction);
  }
}
