appId: app.nfold.workstation
productName: Nfold
icon: resources/icons/icon.png
directories:
  output: dist
  buildResources: resources
files:
  - out/**
  - LICENSE
  - THIRD-PARTY-NOTICES.txt
  # Electron brings its own Node, and the command line is installed with npm.
  - '!**/node_modules/{node,node-bin-*,node-linux-*,node-darwin-*,node-win-*}{,/**}'
  - '!**/node_modules/better-sqlite3/{build,deps,src}{,/**}'
asarUnpack:
  - '**/*.{node,wasm}'
# better-sqlite3 ships Node-API binaries for every platform.
npmRebuild: false
publish: null
fileAssociations:
  - ext: nfold
    name: Nfold project
    description: Nfold project
    mimeType: application/x-nfold
    role: Editor
linux:
  target: [AppImage]
  category: Engineering
# `npm run package -- --linux deb` needs a homepage and a maintainer: see docs/architecture.md.
deb:
  packageCategory: science
win:
  target: [nsis]
nsis:
  oneClick: false
  # File associations need it.
  perMachine: true
  allowToChangeInstallationDirectory: true
mac:
  target: [dmg]
  category: public.app-category.graphics-design
