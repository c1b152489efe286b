/** Edits of the list of scans. */
import type { Routes } from '../../shared/api.ts';
import { InputError } from '../../shared/errors.ts';
import { storeCloud, withScan } from '../project/project.ts';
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

export function hideSegments(
  session: Session,
  { scanId, labels }: Routes['hideSegments']['request'],
): void {
  session.jobs.refuseIfBusy();
  const scan = session.find('scan', (each) => each.id === scanId && each);
  const title = labels.length > (scan.hidden?.length ?? 0) ? 'Hide segments' : 'Show segments';
  session.edit(title, withScan(session.project, { ...scan, hidden: labels }));
}

/** The segments stay. The model and its fits hold lengths of the old size, and go. */
export function rescaleScan(
  session: Session,
  { scanId, factor }: Routes['rescaleScan']['request'],
): void {
  session.jobs.refuseIfBusy();
  const scan = session.find('scan', (each) => each.id === scanId && each);
  if (scan.volume || scan.step || scan.section) {
    const source = scan.section
      ? 'the scan that was cut'
      : scan.step
        ? 'its file'
        : 'its voxel size';
    throw new InputError(`${scan.name} takes its scale from ${source}.`);
  }
  const { cloud, mesh } = scan.cloud;
  const scaled = (values: Float64Array): Float64Array => values.map((value) => value * factor);
  const positions = scaled(cloud.positions);
  const vertices = mesh && (mesh.vertices === cloud.positions ? positions : scaled(mesh.vertices));
  const rescaled = {
    ...scan,
    cloud: storeCloud({ ...cloud, positions }, mesh && vertices && { ...mesh, vertices }),
    warnings: scan.warnings.filter((warning) => !warning.includes('Change unit')),
    model: undefined,
    fits: [],
  };
  session.edit('Change unit', withScan(session.project, rescaled));
}
