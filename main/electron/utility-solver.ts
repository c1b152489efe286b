import { utilityProcess } from 'electron';
import { setImmediate } from 'node:timers/promises';
import type { SpawnSolver } from '../jobs/solver-process.ts';
import { SOLVER_ENTRY } from '../locations.ts';

/** Works only once the application is ready. */
export const spawnUtilitySolver: SpawnSolver = ({ onReply, onExit }) => {
  const child = utilityProcess.fork(SOLVER_ENTRY, [], {
    serviceName: 'Nfold solver',
    stdio: ['ignore', 'ignore', 'inherit'],
  });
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
