import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import type { ScanOptions } from '../../shared/operations.ts';
import type { Scan } from '../../shared/scan.ts';
import { operations } from '../../solver/operations/index.ts';
import type { ProjectContents } from '../project/project-file.ts';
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
  return (await import('../project/project-file.ts')).readProjectFile(path);
}

export async function readScan(path: string, { unit, section }: ScanOptions): Promise<Scan> {
  const scan = await operations.readScan({ path, unit, section }, { progress });
  warn(scan.warnings.map((warning) => `${path}: ${warning}`));
  return scan;
}
