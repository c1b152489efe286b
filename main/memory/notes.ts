/** Small JSON files in the state folder. One that is missing or damaged counts as absent. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { z } from 'zod';
import { Draft } from '../../shared/node/replace-file.ts';

export function readNote<Note>(path: string, schema: z.ZodType<Note>): Note | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

export function writeNote(path: string, note: unknown): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const draft = new Draft(path);
  try {
    writeFileSync(draft.path, JSON.stringify(note));
    draft.commitAtOnce();
  } finally {
    draft.discard();
  }
}
