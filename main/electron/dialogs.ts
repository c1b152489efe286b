import { type BrowserWindow, dialog } from 'electron';
import { existsSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { z } from 'zod';
import { fileTypes } from '../../shared/api.ts';
import { isOfType } from '../application/paths.ts';
import { save } from '../application/save.ts';
import type { Session } from '../application/session.ts';
import { failureOf } from '../jobs/refusal.ts';
import { channels } from './channels.ts';

const openOptions = z.object({
  title: z.string(),
  types: z.array(z.object({ name: z.string(), extensions: z.array(z.string()).min(1) })).min(1),
  folder: z.boolean().optional(),
});
const saveOptions = openOptions.extend({ name: z.string() });

/** The native dialogs of one window. */
export class Dialogs {
  readonly #window: BrowserWindow;
  readonly #session: Session;

  constructor(window: BrowserWindow, session: Session) {
    this.#window = window;
    this.#session = session;
    const { ipc } = window.webContents;
    ipc.handle(channels.chooseFilesToOpen, (_event, options: unknown) =>
      this.#chooseFilesToOpen(openOptions.parse(options)),
    );
    ipc.handle(channels.chooseFileToSave, (_event, options: unknown) =>
      this.#chooseFileToSave(saveOptions.parse(options)),
    );
  }

  /** Offers to save unsaved work. False if the user would rather keep the project open. */
  async mayDiscardProject(): Promise<boolean> {
    if (!this.#session.modified) return true;
    const { response } = await dialog.showMessageBox(this.#window, {
      type: 'warning',
      message: `Save the changes to ${this.#session.state.project.name}?`,
      detail: 'If you do not, they will be lost.',
      buttons: ['Save', "Don't Save", 'Cancel'],
      defaultId: 0,
      cancelId: 2,
      noLink: true,
    });
    if (response !== 0) return response === 1;
    try {
      await this.#session.jobs.cancel();
      return await this.#save();
    } catch (error) {
      await this.showFailure(error);
      return false;
    }
  }

  /** Asks whether to load the page once more, after it has ended several times for `reason`. */
  async mayReload(reason: string): Promise<boolean> {
    const { response } = await dialog.showMessageBox(this.#window, {
      type: 'error',
      message: `Nfold's window keeps stopping (${reason}).`,
      detail: 'Your project is unharmed, and you can save it on closing.',
      buttons: ['Try Again', 'Close'],
      cancelId: 0,
      noLink: true,
    });
    return response === 0;
  }

  async showFailure(error: unknown): Promise<void> {
    const { code, message } = failureOf(error);
    if (code !== 'cancelled') await dialog.showMessageBox(this.#window, { type: 'error', message });
  }

  async #save(): Promise<boolean> {
    const { file, state } = this.#session;
    const path =
      file?.path ??
      (await this.#chooseFileToSave({
        title: 'Save project',
        types: fileTypes.project,
        name: `${parse(state.project.name).name}.nfold`,
      }));
    if (path) await save(this.#session, { path, overwrite: !file });
    return path !== undefined;
  }

  async #chooseFilesToOpen({
    title,
    types,
    folder,
  }: z.infer<typeof openOptions>): Promise<string[]> {
    const supported = {
      name: 'Supported files',
      extensions: types.flatMap((type) => type.extensions),
    };
    const { filePaths } = await dialog.showOpenDialog(this.#window, {
      title,
      defaultPath: this.#session.folder,
      filters: [
        ...(types.length > 1 ? [supported] : []),
        ...types,
        { name: 'All files', extensions: ['*'] },
      ],
      properties: folder ? ['openDirectory'] : ['openFile', 'multiSelections'],
    });
    return filePaths;
  }

  async #chooseFileToSave({
    title,
    types,
    name,
  }: z.infer<typeof saveOptions>): Promise<string | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.#window, {
      title,
      defaultPath: join(this.#session.folder, basename(name)),
      filters: types,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled) return undefined;
    if (isOfType(filePath, types)) return filePath;

    // Linux adds no extension, so its dialog has not asked about the file that we would write.
    const path = `${filePath}.${types[0].extensions[0]}`;
    if (!existsSync(path)) return path;
    const { response } = await dialog.showMessageBox(this.#window, {
      type: 'warning',
      message: `${basename(path)} already exists. Replace it?`,
      buttons: ['Replace', 'Cancel'],
      defaultId: 1,
      cancelId: 1,
      noLink: true,
    });
    return response === 0 ? path : undefined;
  }
}
