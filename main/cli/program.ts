import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { addCongruence } from './commands/congruence.ts';
import { addExport } from './commands/export.ts';
import { addFit } from './commands/fit.ts';
import { addInfo } from './commands/info.ts';
import { addInspect } from './commands/inspect.ts';
import { addMesh } from './commands/mesh.ts';
import { addOpen } from './commands/open.ts';
import { addPoints } from './commands/points.ts';
import { addReconstruct } from './commands/reconstruct.ts';
import { addServe } from './commands/serve.ts';
import { addSymmetry } from './commands/symmetry.ts';

/** In the order of the help. A command imports anything slow to load only when it runs. */
const commands: ((program: Command) => void)[] = [
  addReconstruct,
  addFit,
  addInspect,
  addSymmetry,
  addCongruence,
  addInfo,
  addPoints,
  addMesh,
  addExport,
  addServe,
  addOpen,
];

export function createProgram(): Command {
  const program = new Command('nfold')
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'nfold:')) })
    .showHelpAfterError('Add --help to see the usage.');
  for (const add of commands) add(program);
  return program;
}
