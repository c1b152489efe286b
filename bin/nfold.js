#!/usr/bin/env node
/** Starts the built command line, under the bundled Node where the system's is too old for it. */
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { bundledNode, NODE_VERSION } from './bundled-node.js';

const commandLine = new URL('../out/main/cli.js', import.meta.url);

function refuse(message) {
  console.error(`nfold: ${message}`);
  process.exitCode = 2;
}

function restartUnder(node) {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    // On Linux, large pages make the first use of a large array several times quicker.
    env: { GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1', ...process.env, NFOLD_RESTARTED: '1' },
  });
  // On Windows the console tells both processes, and `kill` would leave no time to tidy up.
  const pass = (signal) => process.platform === 'win32' || child.kill(signal);
  for (const signal of signals) process.on(signal, pass);
  child.on('error', (error) => refuse(`cannot start ${node}: ${error.message}`));
  child.on('exit', (status, signal) => {
    for (const name of signals) process.off(name, pass);
    process.exitCode = status ?? 1;
    if (signal) process.kill(process.pid, signal);
  });
}

/** A launcher that is killed outright passes nothing on, but its channel closes. */
function stopWithLauncher() {
  delete process.env.NFOLD_RESTARTED;
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
}

// Saves compiling the same code at every start. Node 20 lacks it.
module.enableCompileCache?.();

if (!existsSync(commandLine)) {
  refuse('Nfold is not built yet: run `npm run build` in its folder.');
} else if (process.env.NFOLD_RESTARTED) {
  stopWithLauncher();
  await import(commandLine);
} else if (parseInt(process.versions.node) >= NODE_VERSION) {
  await import(commandLine);
} else {
  const node = bundledNode();
  if (node) restartUnder(node);
  else refuse(`Node ${NODE_VERSION} is missing: run \`npm rebuild node\` in Nfold's folder.`);
}
