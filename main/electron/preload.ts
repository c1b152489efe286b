import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { NativeBridge } from '../../shared/api.ts';
import { channels } from './channels.ts';

const bridge: NativeBridge = {
  chooseFilesToOpen: (options) => ipcRenderer.invoke(channels.chooseFilesToOpen, options),
  chooseFileToSave: (options) => ipcRenderer.invoke(channels.chooseFileToSave, options),
  pathOfDroppedFile: (file) => webUtils.getPathForFile(file),
  setMenu: (entries) => ipcRenderer.send(channels.setMenu, entries),
  readPreferences: () => ipcRenderer.sendSync(channels.readPreferences),
  keepPreferences: (chosen) => ipcRenderer.send(channels.keepPreferences, chosen),
  onMenuCommand(listener) {
    ipcRenderer.on(channels.menuCommand, (_event, id: string) => listener(id));
  },
};

contextBridge.exposeInMainWorld('nfold', bridge);
