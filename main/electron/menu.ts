/** The native menu. The window sends its commands, so both hosts' menus come from one table. */
import { app, type BrowserWindow, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { z } from 'zod';
import { type MenuEntry, menuNames } from '../../shared/api.ts';
import { channels } from './channels.ts';

const entries: z.ZodType<MenuEntry[]> = z.array(
  z.object({
    id: z.string(),
    title: z.string(),
    menu: z.enum(menuNames),
    group: z.number(),
    shortcut: z.string().optional(),
    enabled: z.boolean(),
    checked: z.boolean().optional(),
  }),
);

const SEPARATOR: Item = { type: 'separator' };
const only = (condition: boolean, ...items: Item[]): Item[] => (condition ? items : []);

function template(commands: MenuEntry[], run: (id: string) => void): Item[] {
  const mac = process.platform === 'darwin';
  const menu = (name: MenuEntry['menu'], ...standard: Item[]): Item => {
    const own = commands.filter((entry) => entry.menu === name);
    const items = own.flatMap(({ id, title, group, shortcut, enabled, checked }, at): Item[] => [
      ...only(at > 0 && own[at - 1].group !== group, SEPARATOR),
      {
        type: checked === undefined ? 'normal' : 'checkbox',
        label: title.replaceAll('&', '&&'),
        accelerator: shortcut?.replace('Ctrl', 'CmdOrCtrl'),
        enabled,
        checked,
        click: () => run(id),
      },
    ]);
    const divided = items.length > 0 && standard.length > 0;
    return { label: `&${name}`, submenu: [...items, ...only(divided, SEPARATOR), ...standard] };
  };
  return [
    ...only(mac, { role: 'appMenu' }),
    menu('File', { role: mac ? 'close' : 'quit' }),
    menu('Edit', { role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }),
    menu('Model'),
    menu(
      'View',
      { role: 'zoomIn', label: 'Larger Text' },
      { role: 'zoomOut', label: 'Smaller Text' },
      { role: 'resetZoom', label: 'Normal Text' },
      { role: 'togglefullscreen' },
      ...only(!app.isPackaged, SEPARATOR, { role: 'reload' }, { role: 'toggleDevTools' }),
    ),
    mac ? { role: 'windowMenu' } : { label: '&Help', submenu: [{ role: 'about' }] },
  ];
}

export function installMenu({ webContents }: BrowserWindow): void {
  const run = (id: string): void => webContents.send(channels.menuCommand, id);
  const show = (commands: MenuEntry[]): void =>
    Menu.setApplicationMenu(Menu.buildFromTemplate(template(commands, run)));
  show([]);
  // Linux shows nothing that is not set here.
  app.setAboutPanelOptions({
    applicationName: 'Nfold',
    applicationVersion: app.getVersion(),
    copyright: 'Under the MIT licence',
  });
  webContents.ipc.on(channels.setMenu, (_event, commands: unknown) =>
    show(entries.parse(commands)),
  );
}
