import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand } from '../../shared/api.ts';

export function installMenu(send: (command: MenuCommand) => void): void {
  const mac = process.platform === 'darwin';
  const separator: Item = { type: 'separator' };
  const item = (label: string, command: MenuCommand, accelerator: string): Item => ({
    label,
    accelerator,
    click: () => send(command),
  });
  const only = (condition: boolean, ...items: Item[]): Item[] => (condition ? items : []);

  const template: Item[] = [
    ...only(mac, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        item('&New Project', 'newProject', 'CmdOrCtrl+N'),
        item('&Open…', 'open', 'CmdOrCtrl+O'),
        item('Open &Model…', 'openModel', 'CmdOrCtrl+Shift+O'),
        separator,
        item('&Save', 'save', 'CmdOrCtrl+S'),
        item('Save &As…', 'saveAs', 'CmdOrCtrl+Shift+S'),
        separator,
        item('&Export…', 'export', 'CmdOrCtrl+E'),
        item('Export &Points…', 'exportPoints', 'CmdOrCtrl+Shift+E'),
        separator,
        { role: mac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('&Undo', 'undo', 'CmdOrCtrl+Z'),
        item('&Redo', 'redo', process.platform === 'win32' ? 'Ctrl+Y' : 'CmdOrCtrl+Shift+Z'),
        separator,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: '&Model',
      submenu: [item('&Fit', 'fit', 'CmdOrCtrl+Enter'), item('&Cancel', 'cancel', 'CmdOrCtrl+.')],
    },
    {
      label: '&View',
      submenu: [
        { role: 'zoomIn', label: 'Larger Text' },
        { role: 'zoomOut', label: 'Smaller Text' },
        { role: 'resetZoom', label: 'Normal Text' },
        separator,
        { role: 'togglefullscreen' },
        ...only(!app.isPackaged, separator, { role: 'reload' }, { role: 'toggleDevTools' }),
      ],
    },
    mac ? { role: 'windowMenu' } : { label: '&Help', submenu: [{ role: 'about' }] },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
