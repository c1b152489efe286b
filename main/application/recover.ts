import type { Routes } from '../../shared/api.ts';
import type { Session } from './session.ts';

/** The work comes back unsaved, and Save goes to the file that it was opened from. */
export async function restoreUnsaved(
  session: Session,
  { id, discard }: Routes['restoreUnsaved']['request'],
): Promise<void> {
  session.refuseToLoseWork(discard);
  await session.jobs.run('Restoring unsaved work', async (job) => {
    const progress = (fraction: number): void => job.progress('Reading the project', fraction);
    const { project, file } = await session.recovery.takeBack(id, { ...job, progress });
    session.replace(project, file, { saved: false });
  });
}
