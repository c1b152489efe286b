import type { Command } from 'commander';
import { addWorkstationFlags, type WorkstationFlags } from '../steps/flags.ts';
import { requireFile } from '../steps/inputs.ts';

async function open(file: string | undefined, flags: WorkstationFlags): Promise<void> {
  const { chooseOpening, printExampleFit, serveWorkstation } =
    await import('../steps/workstation.ts');
  const opening = await chooseOpening(file, flags);
  const { runElectron } = await import('../steps/electron-launch.ts');
  const obstacle = await runElectron(opening, () => printExampleFit(opening));
  if (!obstacle) return;
  const notice = `The desktop window cannot start (${obstacle}), so open this address in a browser:`;
  await serveWorkstation(opening, flags.port, notice);
}

/** `nfold [FILE]`, which is what remains when the first word is no command. */
export function addOpen(program: Command): void {
  program
    .usage('[file]\n       nfold <command> [options]')
    .argument('[file]', 'project, scan or STEP file to open in the workstation')
    .helpCommand(true)
    .allowExcessArguments()
    .action((file: string | undefined, flags: WorkstationFlags) => {
      const names = program.commands.map((command) => command.name()).join(', ');
      if (file !== undefined) requireFile(file, `no such file, and not a command (${names})`);
      if (program.args.length > 1) program.error('error: give one file to open');
      return open(file, flags);
    });
  addWorkstationFlags(program);
}
