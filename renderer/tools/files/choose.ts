/** Asks for files: in the system's dialog under Electron, otherwise in the window's own. */
import type { FileType } from '../../../shared/api.ts';
import { failedWith, native } from '../../state/client.ts';
import { ask, showDialog } from '../../state/dialogs.ts';
import FileDialog from './FileDialog.vue';
import { fileName } from './paths.ts';

export async function chooseFilesToOpen(options: {
  title: string;
  types: FileType[];
  name?: string;
  note?: string;
  /** Asks for one folder instead. */
  folder?: boolean;
}): Promise<string[]> {
  const { title, types, folder } = options;
  if (native) return native.chooseFilesToOpen({ title, types, folder });
  return (await showDialog<string[]>(FileDialog, { ...options, action: 'Open' })) ?? [];
}

/** Asks where to write, and before replacing a file. Gives the path written, if any. */
export async function writeChosenFile(
  options: { title: string; types: FileType[]; name: string },
  write: (path: string, overwrite: boolean) => Promise<unknown>,
): Promise<string | undefined> {
  const path = native
    ? await native.chooseFileToSave(options)
    : (await showDialog<string[]>(FileDialog, { ...options, action: 'Save' }))?.[0];
  if (!path) return undefined;
  try {
    await write(path, !!native);
  } catch (error) {
    if (!failedWith(error, 'exists')) throw error;
    const answer = await ask(`Replace ${fileName(path)}?`, `${path} already exists.`, ['Replace']);
    if (!answer) return writeChosenFile({ ...options, name: path }, write);
    await write(path, true);
  }
  return path;
}
