import type { Command } from 'commander';
import { basename } from 'node:path';
import { isStepPath } from '../../../shared/brep.ts';
import { counted } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import type { ScanSummary } from '../../../shared/project.ts';
import type { Scan } from '../../../shared/scan.ts';
import { placementOf } from '../../../shared/section.ts';
import { subtract } from '../../../shared/vector.ts';
import { extentOf } from '../../../shared/volume.ts';
import { addJsonFlag, addScanFlags } from '../steps/flags.ts';
import { isProject, readProject, readScan } from '../steps/inputs.ts';
import { reportStep } from '../steps/step.ts';
import { answer, warn, type JsonFlag } from '../steps/terminal.ts';
import { statusWords } from '../summaries/fit-summary.ts';
import { columns, formatNumber, formatVector } from '../summaries/layout.ts';
import { sectionRows } from '../summaries/section-summary.ts';

type InfoFlags = ScanOptions & JsonFlag;

function scanFields({ name, kind, cloud, segmentation, warnings, section }: ScanSummary): object {
  const { dimension, points, min, max, hasNormals } = cloud;
  const segments = segmentation?.segments ?? [];
  return {
    kind,
    name,
    dimension,
    points,
    min,
    max,
    hasNormals,
    ...placementOf(section),
    segments,
    warnings,
  };
}

function describeSegments({ cloud, segmentation }: ScanSummary): string {
  const segments = segmentation?.segments ?? [];
  if (segments.length === 0) return 'none';
  const unassigned = segments.reduce((rest, { points }) => rest - points, cloud.points);
  const [first, last] = [segments[0].label, segments[segments.length - 1].label];
  const labels = first === last ? `label ${first}` : `labels ${first} to ${last}`;
  const rest = unassigned ? `; ${counted(unassigned, 'point')} unassigned` : '';
  return `${segments.length}, ${labels}${rest}`;
}

function describeScan(scan: ScanSummary, { volume, scale }: Partial<Scan> = {}): string {
  const { dimension, points, min, max, hasNormals } = scan.cloud;
  const rows = [
    ['min', `${formatVector(min)} mm`],
    ['max', `${formatVector(max)} mm`],
    ['size', `${subtract(max, min).map(formatNumber).join(' × ')} mm`],
    ['segments', describeSegments(scan)],
    ...sectionRows(scan.section),
  ];
  if (volume) {
    const voxel = volume.voxel.map((length) => Number(length.toPrecision(6))).join(' × ');
    rows.push(['voxels', `${volume.size.join(' × ')}, each ${voxel} mm`]);
    rows.push(['threshold', String(volume.threshold ?? 'none')]);
    if (volume.blur) rows.push(['blur', `${volume.blur} mm`]);
  }
  if (scale) rows.push(['scale', scale.source]);
  if (scan.model) rows.push(['model', scan.model.name]);
  const fit = scan.fits.at(-1);
  if (fit) {
    const latest = `${statusWords[fit.status]}, rms ${formatNumber(fit.rms)} mm`;
    rows.push(['fits', `${scan.fits.length}; the latest: ${latest}`]);
  }
  const kind = scan.kind === 'points' ? '' : `${scan.kind}, `;
  const normals = hasNormals ? ', with normals' : '';
  if (scan.step)
    return [`${scan.name}: STEP, ${counted(scan.step.faces, 'face')}`, ...columns(rows)].join('\n');
  const title = `${scan.name}: ${kind}${counted(points, 'point')} in ${dimension}D${normals}`;
  return [title, ...columns(rows)].join('\n');
}

async function reportProject(path: string, flags: InfoFlags): Promise<void> {
  if (flags.section) throw new InputError(`${path}: --section needs a scan file, not a project`);
  const { formatVersion, summary } = await readProject(path);
  const scans = summary.scans.map((scan) => ({
    ...scanFields(scan),
    model: scan.model?.name,
    fits: scan.fits.map(({ status, rms }) => ({ status, rms })),
  }));
  const title = `${summary.name}: project, format ${formatVersion}, ${counted(scans.length, 'scan')}`;
  answer({ kind: 'project', name: summary.name, formatVersion, scans }, flags, () =>
    [title, ...summary.scans.map((scan) => describeScan(scan))].join('\n\n'),
  );
}

async function reportScan(path: string, flags: InfoFlags): Promise<void> {
  const { storeScan, summarizeScan } = await import('../../project/project.ts');
  const scan = await readScan(path, { ...flags, allowEmpty: true });
  const { volume, scale, warnings } = scan;
  // A reader that doubts its scale has already said so, and has named the flag that sets it.
  if (scale?.assumed && !warnings.some((warning) => /--(unit|voxel)/.test(warning))) {
    const assumed = 'The file states no unit, so it was read in mm; if that is wrong, give --unit.';
    warnings.push(assumed);
    warn([`${path}: ${assumed}`]);
  }
  const summary = summarizeScan(storeScan(basename(path), scan));
  if (volume && summary.cloud.points === 0) {
    const { min, max } = extentOf(volume);
    const { dimension } = summary.cloud;
    summary.cloud = {
      ...summary.cloud,
      min: min.slice(0, dimension),
      max: max.slice(0, dimension),
    };
  }
  answer({ ...scanFields(summary), ...volume, scale }, flags, () => describeScan(summary, scan));
}

async function report(path: string, flags: InfoFlags): Promise<void> {
  if (isProject(path)) return reportProject(path, flags);
  if (isStepPath(path)) return reportStep(path, flags);
  if (!/\.dxf$/i.test(path)) return reportScan(path, flags);
  return (await import('../steps/drawing-info.ts')).reportDrawing(path, flags);
}

export function addInfo(program: Command): void {
  const command = program
    .command('info')
    .description('say what a scan, STEP file or project holds')
    .argument('<file>', 'scan, STEP file or .nfold project')
    .action(report);
  addScanFlags(command);
  addJsonFlag(command);
}
