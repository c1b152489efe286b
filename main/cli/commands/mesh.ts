import type { Command } from 'commander';
import { InputError } from '../../../shared/errors.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import { writeChunks } from '../../../solver/formats/common/chunks.ts';
import type { MeshFormat } from '../../../solver/formats/write-mesh.ts';
import { operations } from '../../../solver/operations/index.ts';
import { checkOutputs, formatFor } from '../../../solver/operations/output-files.ts';
import {
  addJsonFlag,
  addScanFlags,
  addToleranceFlag,
  collect,
  type ToleranceFlag,
} from '../steps/flags.ts';
import { readScanOrProject, requireFile } from '../steps/inputs.ts';
import { writeFiles } from '../steps/outputs.ts';
import { answer, progress, type JsonFlag } from '../steps/terminal.ts';
import { summarizeMesh } from '../summaries/mesh-summary.ts';

const formats: Record<string, MeshFormat> = { '.ply': 'ply', '.stl': 'stl', '.obj': 'obj' };

/** The flags of a scan that make no sense for a mesh, and why. */
const refusals: Record<string, string> = {
  section: '--section gives a 2D scan, and a mesh needs a 3D one',
  maxPoints: '--max-points thins points, and a mesh keeps all its vertices',
};

interface MeshFlags extends ScanOptions, ToleranceFlag, JsonFlag {
  output?: string[];
}

async function mesh(path: string, flags: MeshFlags): Promise<void> {
  const { output, tolerance } = flags;
  requireFile(path);
  const refused = Object.keys(refusals).find((flag) => flag in flags);
  if (refused) throw new InputError(refusals[refused]);
  if (!output) throw new InputError('name the file to write with -o, such as -o mesh.stl');
  const asked = output.map((target) => ({ target, format: formatFor(formats, target) }));
  checkOutputs(output, [path]);
  const { name, scan } = await readScanOrProject(path, {
    ...flags,
    skipChecksum: true,
    asMesh: true,
  });
  const { kind, cloud, warnings } = scan;
  const surface = await operations.mesh(
    { kind, cloud, mesh: scan.mesh, tolerance, name: path },
    { progress },
  );
  const { mesh: made, ...figures } = surface;
  const { stlWarnings, writeMesh } = await import('../../../solver/formats/write-mesh.ts');
  await writeFiles(
    asked.map(({ target, format }) => ({
      path: target,
      async write(draft) {
        await writeChunks(draft, writeMesh(format, made));
        return format === 'stl' ? stlWarnings(made, figures.area) : [];
      },
    })),
  );
  const counts = { vertices: made.vertices.length / 3, triangles: made.triangles.length / 3 };
  const closed = figures.borders === 0;
  answer(
    { kind, ...counts, closed, ...figures, ...scan.volume, files: output, warnings },
    flags,
    () => `${summarizeMesh(name, surface, scan.volume?.threshold)}\nWrote ${output.join(', ')}`,
  );
}

export function addMesh(program: Command): void {
  const command = program
    .command('mesh')
    .description("write a scan's surface as an oriented triangle mesh, closed where the part is")
    .argument('<scan>', 'volume, folder of slices, mesh, cloud or project')
    .option('-o, --output <file>', `write ${Object.keys(formats).join(', ')}; may repeat`, collect)
    .action(mesh);
  addScanFlags(command);
  addToleranceFlag(command);
  addJsonFlag(command);
  for (const option of command.options) option.hideHelp(option.attributeName() in refusals);
}
