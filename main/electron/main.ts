/**
 * The desktop host. Its arguments are files to open, or `--example=ID`. `--read=` says how to read
 * the files, as URI-encoded JSON.
 */
import { app, dialog, protocol } from 'electron';
import { fileTypes } from '../../shared/api.ts';
import { type OpenOptions, openOptionsSchema } from '../../shared/scan-options.ts';
import { createHandler } from '../application/handler.ts';
import { openExample, openFiles } from '../application/open.ts';
import { isOfType } from '../application/paths.ts';
import { Session } from '../application/session.ts';
import { failureOf } from '../jobs/refusal.ts';
import { RENDERER_FOLDER } from '../locations.ts';
import { Dialogs } from './dialogs.ts';
import { askBeforeClosing, reloadEndedPage } from './lifecycle.ts';
import { installMenu } from './menu.ts';
import { spawnUtilitySolver } from './utility-solver.ts';
import { createWindow, PAGE, SCHEME } from './window.ts';

const session = new Session(spawnUtilitySolver);

// Unpackaged, the first argument that is no switch is the application's own folder.
const startFiles = process.argv
  .slice(1)
  .filter((argument) => !argument.startsWith('-'))
  .slice(process.defaultApp ? 1 : 0);

async function start(): Promise<void> {
  protocol.handle(SCHEME, createHandler(session, { assets: RENDERER_FOLDER }));
  const window = createWindow();
  const dialogs = new Dialogs(window, session);
  installMenu(window);
  askBeforeClosing(window, session, dialogs);
  reloadEndedPage(window, dialogs);
  if (app.isPackaged) session.folder = app.getPath('documents');

  /** The window shows a job's failure; one that came before any job is ours to show. */
  const report = async (error: unknown): Promise<void> => {
    if (session.jobs.latest?.error !== failureOf(error).message) await dialogs.showFailure(error);
  };
  const open = async (paths: string[], options?: OpenOptions): Promise<void> => {
    const replaces = paths.some((path) => isOfType(path, fileTypes.project));
    if (replaces && !(await dialogs.mayDiscardProject())) return;
    await openFiles(session, { ...options, paths, discard: true });
  };
  app.on('open-file', (_event, path) => void open([path]).catch(report));

  const id = app.commandLine.getSwitchValue('example');
  const reading = decodeURIComponent(app.commandLine.getSwitchValue('read')) || '{}';
  if (startFiles.length > 0)
    open(startFiles, openOptionsSchema.parse(JSON.parse(reading))).catch(report);
  else if (id) openExample(session, { id }).catch(report);
  await window.loadURL(PAGE);
}

protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
]);
// macOS names a double-clicked file with this event, even before the application is ready.
app.on('open-file', (event, path) => {
  event.preventDefault();
  if (!app.isReady()) startFiles.push(path);
});
app.on('window-all-closed', () => app.quit());

// Not awaited: Electron becomes ready only after this module has finished loading.
app
  .whenReady()
  .then(start)
  .catch((error: unknown) => {
    dialog.showErrorBox('Nfold cannot start', failureOf(error).message);
    app.exit(1);
  });
