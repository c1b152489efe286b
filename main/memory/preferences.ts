/** The desktop window's preferences. Chromium's own storage is locked by the first Nfold that runs. */
import { join } from 'node:path';
import { z } from 'zod';
import { readNote, writeNote } from './notes.ts';

const schema = z.record(z.string(), z.string());
const pathIn = (stateFolder: string): string => join(stateFolder, 'preferences.json');

export function readPreferences(stateFolder: string): Record<string, string> {
  return readNote(pathIn(stateFolder), schema) ?? {};
}

/** Keeps what other windows have chosen meanwhile. */
export function keepPreferences(stateFolder: string, chosen: unknown): void {
  try {
    writeNote(pathIn(stateFolder), { ...readPreferences(stateFolder), ...schema.parse(chosen) });
  } catch {
    // The choice then lasts for this run alone.
  }
}
