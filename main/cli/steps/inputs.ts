import { statSync } from 'node:fs';
import { basename, extname, resolve } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import type { VolumeSource } from '../../../shared/scan-options.ts';
import type { Scan } from '../../../shared/scan.ts';
import type { VolumeSettings } from '../../../shared/volume.ts';
import { operations } from '../../../solver/operations/index.ts';
import type { ProjectContents } from '../../project/project-file.ts';
import { progress, warn } from './terminal.ts';

export function isProject(path: string): boolean {
  return extname(path).toLowerCase() === '.nfold';
}

export function requireFile(path: string, cause = 'no such file'): void {
  try {
    statSync(path);
  } catch (error) {
    const denied = (error as NodeJS.ErrnoException).code === 'EACCES';
    throw new InputError(`${path}: ${denied ? 'no permission to read it' : cause}`);
  }
}

export async function readProject(path: string): Promise<ProjectContents> {
  requireFile(path);
  return (await import('../../project/project-file.ts')).readProjectFile(path);
}

export async function readScan(path: string, options: ScanOptions): Promise<Scan> {
  const scan = await operations.readScan({ ...options, path }, { progress });
  warn(scan.warnings.map((warning) => `${path}: ${warning}`));
  return scan;
}

/** A project stands for its active scan. */
export async function readScanOrProject(
  path: string,
  options: ScanOptions,
): Promise<{ name: string; scan: Scan; volume?: VolumeSettings; voxels?: VolumeSource }> {
  requireFile(path);
  if (!isProject(path)) {
    const scan = await readScan(path, options);
    if (!scan.volume) return { name: basename(path), scan };
    const { volumeSourceOf } = await import('../../../shared/scan-options.ts');
    const voxels = options.section ? undefined : volumeSourceOf(resolve(path), options, scan);
    return { name: basename(path), scan, volume: scan.volume, voxels };
  }
  const { loadProject } = await import('../../project/load-project.ts');
  const { sourceOf, volumeSettingsOf } = await import('../../project/project.ts');
  const project = await loadProject(path);
  const { scans, activeScanId } = project;
  const stored = scans.find(({ id }) => id === activeScanId);
  if (!stored) throw new InputError(`${path}: this project holds no scan`);
  if (stored.step)
    throw new InputError(
      `${path}: ${stored.name} is a STEP model, not a scan; give the STEP file itself`,
    );
  const { name, kind, warnings, cloud } = stored;
  const scan = {
    kind,
    warnings,
    cloud: cloud.cloud,
    mesh: cloud.mesh,
    labels: stored.segmentation?.labels,
    ...stored.section,
  };
  const { section } = options;
  const cut = section ? await operations.section({ ...scan, section }, { progress }) : scan;
  const volume = volumeSettingsOf(project, stored);
  return {
    name,
    scan: { ...cut, sha256: sourceOf(project, stored).sha256 },
    volume,
    voxels: section ? undefined : stored.volume,
  };
}
