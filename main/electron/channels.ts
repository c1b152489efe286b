/** Between the preload script and the main process. All else goes through the routes. */
export const channels = {
  chooseFilesToOpen: 'nfold:choose-files-to-open',
  chooseFileToSave: 'nfold:choose-file-to-save',
  setMenu: 'nfold:set-menu',
  menuCommand: 'nfold:menu-command',
  readPreferences: 'nfold:read-preferences',
  keepPreferences: 'nfold:keep-preferences',
} as const;
