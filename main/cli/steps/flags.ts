/** Flags that several commands share, each group with the values that it parses to. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEPTHS } from '../../../shared/limits.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import { millimetresPer } from '../../../shared/scan.ts';
import { parseSection, type SectionRequest } from '../../../shared/section.ts';
import { outputExtensions, pointExtensions } from './outputs.ts';
import { addVolumeFlags } from './volume-flags.ts';

export function addJsonFlag(command: Command): void {
  command.option('--json', 'print one JSON document instead of the summary');
}

export function parseSectionFlag(text: string): SectionRequest {
  try {
    return parseSection(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

function parseColumns(text: string): string[] {
  const entries = text.split(',').map((entry) => entry.trim());
  const isWhole = entries.every((entry) => /^([^=]+=)?[^=]+$/.test(entry));
  if (isWhole && entries.length >= 2 && entries.length <= 7) return entries;
  throw new InvalidArgumentError('Give the columns of x, y and z, such as 3,4,5 or 3,4,5,label=1.');
}

/** These parse to `ScanOptions`. */
export function addScanFlags(command: Command): void {
  command.option(
    '--section <plane>',
    'work on a section of a 3D scan: z=12.5, px,py,pz,nx,ny,nz or auto',
    parseSectionFlag,
  );
  command.addOption(
    new Option('--unit <unit>', 'for a scan that states none; mm if left out').choices(
      Object.keys(millimetresPer),
    ),
  );
  command.addOption(
    new Option('--force-unit <unit>', 'for a scan that states a wrong one').choices(
      Object.keys(millimetresPer),
    ),
  );
  command.option(
    '--columns <list>',
    "a text table's x, y and z, by number or name: 3,4,5 or 3,4,5,label=1",
    parseColumns,
  );
  addVolumeFlags(command);
}

export interface ToleranceFlag {
  tolerance?: number;
}

function parseTolerance(text: string): number {
  const tolerance = Number(text);
  if (tolerance > 0 && Number.isFinite(tolerance)) return tolerance;
  throw new InvalidArgumentError('A tolerance is a length above 0, in millimetres: 0.05.');
}

export function addToleranceFlag(command: Command): void {
  command.option(
    '--tolerance <mm>',
    "deviation that counts as none (default: from the scan's noise; 0.001 for STEP)",
    parseTolerance,
  );
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function parseDepth(text: string): number {
  const depth = Number(text.replace(',', '.'));
  if (depth >= DEPTHS.least && depth <= DEPTHS.most) return depth;
  throw new InvalidArgumentError(`A depth is from ${DEPTHS.least} to ${DEPTHS.most} millimetres.`);
}

export function addOutputFlags(command: Command): void {
  command
    .option('-o, --output <file>', `write ${outputExtensions.join(', ')}; may repeat`, collect)
    .option(
      '--points <file>',
      `write every point with its label and deviation (${pointExtensions.join(', ')})`,
      collect,
    )
    .option('--observed', 'export only the copies that were scanned')
    .option('--faces', 'export a 3D model as separate trimmed faces, not as a solid')
    .option('--align', 'put the main axis or mirror and the largest plane on the coordinate axes')
    .option('--depth <mm>', 'extrude a 2D profile this far in .step and .stl', parseDepth);
  addJsonFlag(command);
}

export interface WorkstationFlags extends ScanOptions {
  /** True for the first example. */
  example?: string | true;
  port?: number;
}

const HIGHEST_PORT = 65_535;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new InvalidArgumentError(`A port is a whole number from 0 to ${HIGHEST_PORT}.`);
}

export function addWorkstationFlags(command: Command): void {
  command
    .option('--example [id]', 'open a bundled example, fit it and print the summary')
    .option('--port <number>', 'port on 127.0.0.1 (default: any free one)', parsePort);
  addScanFlags(command);
}
