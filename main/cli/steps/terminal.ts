/** Answers go to standard output; progress, warnings and errors to standard error. */
import type { Progress } from '../../../shared/progress.ts';

export const exitStatus = { done: 0, noResult: 1, badInput: 2, failedCheck: 3 } as const;

const CLEAR_LINE = '\r\x1b[K';
/** Work that is over sooner than this shows no progress, and none is redrawn more often. */
const PROGRESS_INTERVAL_MS = 200;

let progressShown = false;
let progressTime = performance.now();

/** Names come from users' files, and must not be able to steer the terminal. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\ufffd');
}

function writeLine(stream: NodeJS.WriteStream, text: string): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
  stream.write(`${text}\n`);
}

export const progress: Progress = (stage, fraction) => {
  if (!process.stderr.isTTY || performance.now() - progressTime < PROGRESS_INTERVAL_MS) return;
  progressTime = performance.now();
  progressShown = true;
  process.stderr.write(`${CLEAR_LINE}${printable(stage)} ${Math.round(100 * fraction)}%`);
};

export function print(text: string): void {
  writeLine(process.stdout, printable(text));
}

export function tell(text: string): void {
  writeLine(process.stderr, printable(text));
}

export function warn(warnings: string[]): void {
  for (const warning of new Set(warnings)) tell(`warning: ${warning}`);
}

/** A command's answer: one JSON document, or else its readable summary. */
export function answer(value: unknown, { json }: { json?: boolean }, summary: () => string): void {
  if (json) writeLine(process.stdout, JSON.stringify(value, undefined, 2));
  else print(summary());
}

const stopSignals: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Calls `listener` instead of dying when asked to stop. Returns the way to undo that. */
export function onStop(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of stopSignals) process.on(signal, listener);
  return () => stopSignals.forEach((signal) => process.off(signal, listener));
}

export interface JsonFlag {
  json?: boolean;
}
