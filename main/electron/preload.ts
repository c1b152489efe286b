import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { MenuCommand, NativeBridge } from '../../shared/api.ts';
import { channels } from './channels.ts';

const bridge: NativeBridge = {
  chooseFilesToOpen: (options) => ipcRenderer.invoke(channels.chooseFilesToOpen, options),
  chooseFileToSave: (options) => ipcRenderer.invoke(channels.chooseFileToSave, options),
  pathOfDroppedFile: (file) => webUtils.getPathForFile(file),
  onMenuCommand(listener) {
    ipcRenderer.on(channels.menuCommand, (_event, command: MenuCommand) => listener(command));
  },
};

contextBridge.exposeInMainWorld('nfold', bridge);
