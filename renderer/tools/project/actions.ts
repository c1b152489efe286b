import { fileTypes, type FileType } from '../../../shared/api.ts';
import { limits } from '../../../shared/limits.ts';
import type { ReadOptions } from '../../../shared/scan-options.ts';
import { activeScan, perform, project } from '../../state/application.ts';
import { call, failedWith, native, sendDropped } from '../../state/client.ts';
import { ask, showDialog } from '../../state/dialogs.ts';
import { notify } from '../../state/notices.ts';
import { chooseFilesToOpen, writeChosenFile } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import OptionsDialog from './OptionsDialog.vue';
import RenameDialog from './RenameDialog.vue';
import UnitDialog from './UnitDialog.vue';
import { rescale, type FileUnit } from './units.ts';
import { requestsFor } from './volume-questions.ts';

const openable: FileType[] = [
  ...fileTypes.project,
  ...fileTypes.scan,
  ...fileTypes.step,
  ...fileTypes.model,
];

function announceSaved(): true {
  notify('good', `Saved ${project.value?.path}`);
  return true;
}

export async function saveAs(): Promise<boolean> {
  const name = `${withoutExtension(project.value?.name ?? 'Untitled')}.nfold`;
  const written = await writeChosenFile(
    { title: 'Save project', types: fileTypes.project, name },
    (path, overwrite) => perform('save', { path, overwrite }),
  );
  return !!written && announceSaved();
}

/** False if the user backs out. */
export async function save(): Promise<boolean> {
  if (!project.value?.path) return saveAs();
  await perform('save', {});
  return announceSaved();
}

/** Runs something that may replace the project, asking first if work would be lost. */
export async function guardUnsaved(replace: (discard: boolean) => Promise<void>): Promise<void> {
  try {
    await replace(false);
  } catch (error) {
    if (!failedWith(error, 'unsaved')) throw error;
    const answer = await ask(
      `Save the changes to ${project.value?.name}?`,
      'They will be lost if you do not save them.',
      ['Discard', 'Save'],
    );
    if (answer === 'Discard') await replace(true);
    else if (answer === 'Save' && (await save())) await replace(false);
  }
}

export async function openPaths(paths: string[], options: ReadOptions = {}): Promise<void> {
  if (paths.length === 0) return;
  for (const request of await requestsFor(paths, options.forceUnit ?? options.unit)) {
    await guardUnsaved((discard) => perform('open', { ...request, ...options, discard }));
  }
}

export async function openFolder(): Promise<void> {
  const title = 'Open a folder of slices';
  await openPaths(await chooseFilesToOpen({ title, types: fileTypes.scan, folder: true }));
}

export async function renameScan(): Promise<void> {
  const { id: scanId, name: before } = activeScan.value!;
  const name = await showDialog<string>(RenameDialog, { name: before });
  if (name) await perform('renameScan', { scanId, name });
}

export async function removeScan(): Promise<void> {
  const { id: scanId, name } = activeScan.value!;
  await perform('removeScan', { scanId });
  notify('info', `Removed ${name} from the project. Undo brings it back.`);
}

export async function open(): Promise<void> {
  await openPaths(
    await chooseFilesToOpen({ title: 'Open a scan, model or project', types: openable }),
  );
}

export async function openWithOptions(): Promise<void> {
  const options = await showDialog<ReadOptions>(OptionsDialog);
  if (!options) return;
  await openPaths(
    await chooseFilesToOpen({ title: 'Open a scan', types: fileTypes.scan }),
    options,
  );
}

export async function changeUnit(): Promise<void> {
  const fileUnit = await showDialog<FileUnit>(UnitDialog);
  if (fileUnit) await rescale(fileUnit);
}

export async function openModel(): Promise<void> {
  await openPaths(await chooseFilesToOpen({ title: 'Open a model', types: fileTypes.model }));
}

/** A project must be saved where it lies, and a header or a slice needs the files beside it. */
const NEEDS_ITS_FOLDER =
  /(^[^.]*|\.(nfold|n?hdr|mhd|vgi|pcr|info|vol|img|z?raw|gz|bz2|dcm|tiff?|bmp|png|uint\d+_scv))$/i;

/**
 * A browser does not tell where a dropped file is. It is sought in the last folder used, or else
 * copied; failing that, the user is asked.
 */
export async function openDropped(files: File[]): Promise<void> {
  if (native) return openPaths(files.map((file) => native!.pathOfDroppedFile(file)));
  const { entries } = await call('folder', {});
  const found = files.flatMap(({ name, size, lastModified }) =>
    entries.filter(
      (entry) =>
        entry.name === name &&
        (entry.folder || entry.bytes === size) &&
        Math.abs(entry.modified - lastModified) <= 1,
    ),
  );
  if (found.length === files.length) return openPaths(found.map(({ path }) => path));
  const copyable = ({ name, size }: File): boolean =>
    size > 0 && size <= limits.droppedBytes && !NEEDS_ITS_FOLDER.test(name);
  if (files.every(copyable)) return openPaths(await Promise.all(files.map(sendDropped)));
  await openPaths(
    await chooseFilesToOpen({
      title: 'Find the dropped file',
      note: 'A browser does not say where a dropped file is. Go to its folder and press Open.',
      name: files.map(({ name }) => (files.length > 1 ? `"${name}"` : name)).join(' '),
      types: openable,
      // A browser gives a dropped folder as a file with no type.
      folder: files.length === 1 && !files[0].name.includes('.'),
    }),
  );
}
