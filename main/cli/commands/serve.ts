import type { Command } from 'commander';
import { addWorkstationFlags, type WorkstationFlags } from '../steps/flags.ts';

export function addServe(program: Command): void {
  const command = program
    .command('serve')
    .description('serve the workstation to a browser on this machine')
    .argument('[file]', 'project, scan or STEP file to open')
    .action(async (file: string | undefined, flags: WorkstationFlags) => {
      const { chooseOpening, serveWorkstation } = await import('../steps/workstation.ts');
      await serveWorkstation(await chooseOpening(file, flags), flags.port);
    });
  addWorkstationFlags(command);
}
