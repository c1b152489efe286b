import type { Command } from 'commander';
import { basename } from 'node:path';
import { pointCount } from '../../../shared/cloud.ts';
import { counted } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import { writeChunks } from '../../../solver/formats/common/chunks.ts';
import type { PointFormat } from '../../../solver/formats/write-points.ts';
import { checkOutputs, formatFor } from '../../../solver/operations/output-files.ts';
import { addJsonFlag, addScanFlags, collect } from '../steps/flags.ts';
import { readScanOrProject, requireFile } from '../steps/inputs.ts';
import { writeFiles } from '../steps/outputs.ts';
import { answer, type JsonFlag } from '../steps/terminal.ts';

const formats: Record<string, PointFormat> = { '.ply': 'ply', '.csv': 'csv', '.xyz': 'xyz' };

interface PointsFlags extends ScanOptions, JsonFlag {
  output?: string[];
}

async function points(path: string, flags: PointsFlags): Promise<void> {
  const { output } = flags;
  requireFile(path);
  if (!output) throw new InputError('name the file to write with -o, such as -o points.ply');
  const asked = output.map((target) => ({ target, format: formatFor(formats, target) }));
  checkOutputs(output, [path]);
  const { scan } = await readScanOrProject(path, { ...flags, skipChecksum: true, inPieces: true });
  const { kind, cloud, pieces, labels, volume, plane, sweep, warnings } = scan;
  const { writePoints } = await import('../../../solver/formats/write-points.ts');
  await writeFiles(
    asked.map(({ target, format }) => ({
      path: target,
      write: (draft) =>
        writeChunks(draft, writePoints(format, cloud, { labels }, pieces)).then(() => []),
    })),
  );
  const [count, { dimension }] = [pieces?.count ?? pointCount(cloud), cloud];
  const threshold = volume ? `, at the threshold ${volume.threshold}` : '';
  answer(
    { kind, dimension, points: count, ...volume, plane, sweep, files: output, warnings },
    flags,
    () =>
      `${basename(path)}: ${counted(count, 'point')} in ${dimension}D${threshold}\nWrote ${output.join(', ')}`,
  );
}

export function addPoints(program: Command): void {
  const command = program
    .command('points')
    .description("write the points that a fit would use: a volume's surface, a mesh's samples")
    .argument('<scan>', 'volume, folder of slices, mesh, cloud or project')
    .option('-o, --output <file>', `write ${Object.keys(formats).join(', ')}; may repeat`, collect)
    .action(points);
  addScanFlags(command);
  addJsonFlag(command);
}
