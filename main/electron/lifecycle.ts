/** What the window does when it is closed, when the system shuts down, and when its page ends. */
import type { BrowserWindow } from 'electron';
import type { Session } from '../application/session.ts';
import type { Dialogs } from './dialogs.ts';

/** A page that ends more often than this would end for ever, so the user is asked. */
const MOST_RELOADS = { count: 3, milliseconds: 60_000 };

export function askBeforeClosing(window: BrowserWindow, session: Session, dialogs: Dialogs): void {
  let asking = false;
  window.on('close', async (event) => {
    event.preventDefault();
    if (asking) return;
    asking = true;
    const agreed = await dialogs.mayDiscardProject().finally(() => (asking = false));
    if (!agreed) return;
    await session.close({ discard: true });
    window.destroy();
  });
  // Windows shuts down without closing the window. The user may force it on while we ask.
  window.on('query-session-end', async (event) => {
    if (!session.modified) return;
    event.preventDefault();
    await session.recovery.flush();
    if (!window.isDestroyed()) window.close();
  });
  window.on('session-end', () => void session.recovery.flush());
}

/** The project lives in the main process, so a page that has ended loses nothing. */
export function reloadEndedPage(window: BrowserWindow, dialogs: Dialogs): void {
  let ends: number[] = [];
  window.webContents.on('render-process-gone', async (_event, { reason }) => {
    if (window.isDestroyed()) return;
    ends = [...ends.filter((time) => Date.now() - time < MOST_RELOADS.milliseconds), Date.now()];
    const isAsked = ends.length > MOST_RELOADS.count;
    if (isAsked && !(await dialogs.mayReload(reason))) return window.close();
    setImmediate(() => window.isDestroyed() || window.webContents.reload());
  });
}
