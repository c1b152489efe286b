/** A log in the state folder, for a program that has no terminal. */
import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';

/** A longer log becomes `NAME.old`, in place of the one before. */
const LONGEST_LOG_BYTES = 2 ** 20;

export function appendToLog(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    if (size > LONGEST_LOG_BYTES) renameSync(path, `${path}.old`);
    appendFileSync(path, `${new Date().toISOString()} ${text.trimEnd()}\n`);
  } catch {
    // The work goes on without a log.
  }
}
