/** Edits of the list of scans. */
import type { Routes } from '../../shared/api.ts';
import { withScan } from '../project/project.ts';
import type { Session } from './session.ts';

export function renameScan(
  session: Session,
  { scanId, name }: Routes['renameScan']['request'],
): void {
  session.jobs.refuseIfBusy();
  const scan = session.find('scan', (each) => each.id === scanId && each);
  if (name !== scan.name) session.edit('Rename scan', withScan(session.project, { ...scan, name }));
}

/** Its sections stay, as scans of their own. */
export function removeScan(session: Session, { scanId }: Routes['removeScan']['request']): void {
  session.jobs.refuseIfBusy();
  const scan = session.find('scan', (each) => each.id === scanId && each);
  const scans = session.project.scans.filter((other) => other !== scan);
  const wanted = [session.project.activeScanId, scan.section?.scanId, scans.at(-1)?.id];
  const activeScanId = wanted.find((id) => scans.some((other) => other.id === id));
  session.edit(`Remove ${scan.name}`, { scans, activeScanId });
}
