/** STEP (AP214), in millimetres. The same fit gives the same bytes. */
import { parse } from 'node:path';
import type { ExportOptions } from '../../../shared/operations.ts';
import type { Plan } from '../../topology/body.ts';
import type { Exported } from '../common/exported.ts';
import { withShape, type BuiltShape } from './checked-shape.ts';

const KERNEL_FILE = '/export.step';
/** The kernel's code for AP214 as an international standard, which every CAD system reads. */
const AP214 = 4;
/** The most characters in a name. Some readers refuse a string of more than 255 bytes. */
const LONGEST_NAME = 60;

/**
 * A string of ISO 10303-21, in which all but printable ASCII is written as UTF-16 in hex. So are
 * backslashes and apostrophes: OpenCascade ends a string at a doubled apostrophe before a comma.
 */
function quote(text: string): string {
  const hex = (run: string): string => Buffer.from(run, 'utf16le').swap16().toString('hex');
  return `'${text.replace(/(?:[^ -~]|['\\])+/g, (run) => `\\X2\\${hex(run).toUpperCase()}\\X0\\`)}'`;
}

function transfer({ workshop, shape }: BuiltShape): string {
  const { openCascade } = workshop.kernel;
  const { FS, Interface_Static, IFSelect_ReturnStatus, STEPControl_StepModelType } = openCascade;
  // A writer defines the settings, and takes them up when it starts a new model.
  const writer = workshop.own(new openCascade.STEPControl_Writer());
  Interface_Static.SetIVal('write.step.schema', AP214);
  Interface_Static.SetIVal('write.step.assembly', 0);
  Interface_Static.SetIVal('write.surfacecurve.mode', 0);
  workshop.own(writer.Model(true));
  const progress = workshop.own(new openCascade.Message_ProgressRange());
  const done = IFSelect_ReturnStatus.IFSelect_RetDone;
  if (
    writer.Transfer(shape, STEPControl_StepModelType.STEPControl_AsIs, true, progress) !== done ||
    writer.Write(KERNEL_FILE) !== done
  ) {
    throw new Error('The geometry kernel could not write STEP.');
  }
  const text = Buffer.from(FS.readFile(KERNEL_FILE)).toString('latin1');
  FS.unlink(KERNEL_FILE);
  return text;
}

export function writeStep(plan: Plan, options: ExportOptions): Promise<Exported> {
  return withShape(plan, (built) => {
    const { contents, warnings } = built;
    const stem = parse(options.source?.name ?? '').name || 'Part';
    const name = quote([...stem].slice(0, LONGEST_NAME).join(''));
    const header =
      `FILE_DESCRIPTION((${quote(contents.description.replace('³', '3'))}),'2;1');\n` +
      `FILE_NAME(${name},'1970-01-01T00:00:00',(''),(''),'Open CASCADE','Nfold','');\n`;
    const content = transfer(built)
      .replace(/= PRODUCT\(\s*'[^']*',\s*'[^']*'/g, () => `= PRODUCT(${name},${name}`)
      .replace(/FILE_DESCRIPTION[^]*?(?=FILE_SCHEMA)/, () => header);
    return { content, contents, warnings };
  });
}
