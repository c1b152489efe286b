/** The operations that export a result or its points, with the table of formats for each. */
import { writeFile } from 'node:fs/promises';
import type {
  ExportContents,
  ExportOptions,
  ExportOutcome,
  FittedScan,
  OperationInput,
} from '../../shared/operations.ts';
import type { Exported } from '../formats/common/exported.ts';
import type { SewnShape } from '../formats/step/read-back.ts';
import type { Plan } from '../topology/body.ts';
import type { Drawing } from '../topology/profile.ts';
import { formatFor, writeOutputs, type Output } from './output-files.ts';

type Format = (fitted: FittedScan, options: ExportOptions) => Promise<Exported>;

async function pointsWithDeviations(
  format: 'csv' | 'ply',
  { cloud, labels, result, nominalDeviations }: FittedScan,
): Promise<Exported> {
  const { measureDeviations } = await import('../fit/deviations.ts');
  const { writePoints } = await import('../formats/write-points.ts');
  const fields = { ...measureDeviations(cloud, labels, result), nominalDeviations };
  return { content: writePoints(format, cloud, fields) };
}

/** Composes the flat profiles, and hands them to a format. */
function drawingAs(load: () => Promise<(drawing: Drawing) => string>): Format {
  return async (fitted, options) => {
    const { drawProfiles } = await import('../inspect/report/drawing.ts');
    const { contents, warnings, ...drawing } = drawProfiles(fitted, options);
    return { content: (await load())(drawing), contents, warnings };
  };
}

async function sewnFor(
  fitted: FittedScan,
  { built, observed = false }: ExportOptions,
): Promise<{ shape?: SewnShape; warnings: string[] }> {
  if (!built) return (await import('../build/sew/shape.ts')).sewnShape(fitted, observed);
  const { warnings, ...shape } = built;
  return { warnings, shape: shape.text === undefined ? undefined : (shape as SewnShape) };
}

/** Writes a 3D fit's sewn shape, unless loose faces are wanted or nothing sews. The rest is built from a plan. */
function shapeAs(
  fromSewn: (shape: SewnShape, fitted: FittedScan, options: ExportOptions) => Promise<Exported>,
  fromPlan: (plan: Plan, fitted: FittedScan, options: ExportOptions) => Promise<Exported>,
): Format {
  return async (fitted, options) => {
    const sews = fitted.result.dimension === 3 && !options.faces && options.depth === undefined;
    const { shape, warnings } = sews ? await sewnFor(fitted, options) : { warnings: [] };
    const exported = shape
      ? await fromSewn(shape, fitted, options)
      : await fromPlan(
          (await import('../build/solid/plan.ts')).planShape(fitted, options),
          fitted,
          options,
        );
    return { ...exported, warnings: [...warnings, ...(exported.warnings ?? [])] };
  };
}

const stl = shapeAs(
  async (shape, { result }) =>
    (await import('../formats/stl/write.ts')).writeSewnStl(shape, result.rms),
  async (plan, { result }) => (await import('../formats/stl/write.ts')).writeStl(plan, result.rms),
);

const step = shapeAs(
  async ({ text, contents }, _, options) => {
    const { titled } = await import('../formats/step/header.ts');
    return { content: titled(text, contents.description, options), contents };
  },
  async (plan, _, options) => (await import('../formats/step/write.ts')).writeStep(plan, options),
);
const report: Format = async (...given) =>
  (await import('../inspect/report/report.ts')).writeReport(...given);

export const resultFormats: Record<string, Format> = {
  '.json': async ({ result }) => ({ content: `${JSON.stringify(result, undefined, 2)}\n` }),
  '.dxf': drawingAs(async () => (await import('../formats/dxf/write.ts')).writeDxf),
  '.svg': drawingAs(async () => (await import('../formats/svg.ts')).writeSvg),
  '.step': step,
  '.stp': step,
  '.stl': stl,
  '.csv': async (fitted) =>
    (await import('../inspect/measure/dimension-table.ts')).writeDimensionTable(fitted),
  '.html': report,
  '.htm': report,
};

export const pointFormats: Record<string, Format> = {
  '.csv': (fitted) => pointsWithDeviations('csv', fitted),
  '.ply': (fitted) => pointsWithDeviations('ply', fitted),
};

/** The fit in the coordinates that the options ask for. */
export async function placeForExport(
  fitted: FittedScan,
  { align }: ExportOptions,
): Promise<FittedScan> {
  return align ? (await import('../inspect/frame/align.ts')).alignScan(fitted) : fitted;
}

export interface ExportOutput extends Output {
  /** What the file holds, which is known once it is written. */
  contents?: ExportContents;
}

/** The export that `path` asks for, ready to be written along with other files. */
export function exportOutput(
  formats: Record<string, Format>,
  path: string,
  placed: FittedScan,
  options: ExportOptions,
): ExportOutput {
  const format = formatFor(formats, path);
  const output: ExportOutput = {
    path,
    async write(draft) {
      const { content, contents, warnings = [] } = await format(placed, options);
      await writeFile(draft, content, { flag: 'wx' });
      output.contents = contents;
      return warnings;
    },
  };
  return output;
}

type Export = (input: OperationInput<'exportResult'>) => Promise<ExportOutcome>;

function exportTo(formats: Record<string, Format>): Export {
  return async ({ path, cloud, labels, result, nominalDeviations, ...options }) => {
    const placed = await placeForExport({ cloud, labels, result, nominalDeviations }, options);
    const output = exportOutput(formats, path, placed, options);
    const warnings = await writeOutputs([output]);
    return { warnings, contents: output.contents, alignment: placed.result.alignment };
  };
}

export const exportResult = exportTo(resultFormats);
export const exportPoints = exportTo(pointFormats);
