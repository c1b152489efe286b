import { CommanderError } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { createProgram } from './program.ts';
import { exitStatus, tell } from './steps/terminal.ts';

// A reader such as `head` may stop listening early, which is no fault of ours.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    process.exitCode = exitStatus.badInput;
    if (stream === process.stdout) tell(`nfold: standard output cannot be written (${error.code})`);
  });
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed the help, the version or the mistake.
    process.exitCode = error.exitCode === 0 ? exitStatus.done : exitStatus.badInput;
  } else if (error instanceof InputError) {
    tell(`nfold: ${error.message}`);
    process.exitCode = exitStatus.badInput;
  } else {
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    const detail = process.env.NFOLD_DEBUG ? stack : `${message} (NFOLD_DEBUG=1 shows where)`;
    tell(`nfold: internal error: ${detail}`);
    process.exitCode = exitStatus.noResult;
  }
}

// The process ends by itself: `process.exit` would cut short what is still going down a pipe.
createProgram().parseAsync().catch(fail);
