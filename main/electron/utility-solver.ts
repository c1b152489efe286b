import { utilityProcess } from 'electron';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { SpawnSolver } from '../jobs/solver-process.ts';
import { SOLVER_ENTRY } from '../locations.ts';
import { appendToLog } from '../memory/log.ts';
import { stateFolder } from '../memory/state-folder.ts';

/** Works only once the application is ready. */
export const spawnUtilitySolver: SpawnSolver = ({ onReply, onExit }) => {
  const child = utilityProcess.fork(SOLVER_ENTRY, [], {
    serviceName: 'Nfold solver',
    // A packaged Windows program has no standard error, and dies when a child is to inherit it.
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  child.stderr?.on('data', (text) => appendToLog(join(stateFolder(), 'solver.log'), String(text)));
  child.on('message', onReply);
  child.on('error', (_type, location) => onExit(`a fatal error in ${location}`));
  child.on('exit', (code) => onExit(`exit status ${code}`));
  return {
    async send(request) {
      child.postMessage(request);
      await setImmediate();
    },
    kill() {
      // A process that is still being launched cannot be killed yet.
      if (!child.kill()) child.once('spawn', () => child.kill());
    },
  };
};
