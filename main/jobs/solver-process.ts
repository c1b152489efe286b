import { fork } from 'node:child_process';
import type { SolverReply, SolverRequest } from '../../shared/messages.ts';
import type { Part } from '../../shared/pieces.ts';
import { SOLVER_ENTRY } from '../locations.ts';

export interface SolverProcess {
  /** Resolves when it is time for the next message. */
  send(request: Part<SolverRequest>): Promise<void>;
  /** Ends it at once, whatever it is doing. */
  kill(): void;
}

export interface SolverListener {
  onReply(reply: Part<SolverReply>): void;
  /** `cause` is for the user, such as "signal SIGKILL". */
  onExit(cause: string): void;
}

/** How a host starts `solver/process.ts`. */
export type SpawnSolver = (listener: SolverListener) => SolverProcess;

export function forkSolver({ onReply, onExit }: SolverListener): SolverProcess & { pid?: number } {
  const child = fork(SOLVER_ENTRY, {
    serialization: 'advanced',
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  child.on('message', onReply);
  child.on('error', (error) => onExit(error.message));
  child.on('exit', (code, signal) => onExit(signal ? `signal ${signal}` : `exit status ${code}`));
  return {
    pid: child.pid,
    // A send fails only when the process has gone, and its exit tells why.
    send: (request) => new Promise((resolve) => child.send(request, () => setImmediate(resolve))),
    kill: () => child.kill('SIGKILL'),
  };
}
