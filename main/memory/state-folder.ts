import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where Nfold keeps what outlives one run: the recent projects, and copies of unsaved work. */
export function stateFolder(): string {
  const { NFOLD_STATE_FOLDER, LOCALAPPDATA, XDG_STATE_HOME } = process.env;
  if (NFOLD_STATE_FOLDER) return NFOLD_STATE_FOLDER;
  if (process.platform === 'win32') return join(LOCALAPPDATA || homedir(), 'Nfold');
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support/Nfold');
  return join(XDG_STATE_HOME || join(homedir(), '.local/state'), 'nfold');
}
