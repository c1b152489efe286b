import { BrowserWindow, nativeTheme } from 'electron';
import { PRELOAD_SCRIPT } from '../locations.ts';
import { keepPreferences, readPreferences } from '../memory/preferences.ts';
import { stateFolder } from '../memory/state-folder.ts';
import { channels } from './channels.ts';

export const SCHEME = 'nfold';
export const PAGE = `${SCHEME}://app/`;

/** A sandboxed window that can show Nfold's page and reach nothing else. */
export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Nfold',
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload: PRELOAD_SCRIPT,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // Its dictionaries are downloaded.
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => {
    if (event.url !== PAGE) event.preventDefault();
  });
  // The host asks about unsaved work itself; a page's objection would block the close in silence.
  webContents.on('will-prevent-unload', (event) => event.preventDefault());
  webContents.ipc.on(channels.readPreferences, (event) => {
    event.returnValue = readPreferences(stateFolder());
  });
  webContents.ipc.on(channels.keepPreferences, (_event, chosen: unknown) =>
    keepPreferences(stateFolder(), chosen),
  );

  const { session } = webContents;
  session.setSpellCheckerEnabled(false);
  session.setPermissionRequestHandler((_contents, permission, grant) =>
    grant(permission === 'clipboard-sanitized-write'),
  );
  session.webRequest.onBeforeRequest(
    { urls: ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'] },
    (_details, answer) => answer({ cancel: true }),
  );
  return window;
}
