/** STEP (AP214), in millimetres. The same fit gives the same bytes. */

import type { ExportOptions } from '../../../shared/operations.ts';
import type { Plan } from '../../topology/body.ts';
import type { Exported } from '../common/exported.ts';
import { withShape, type BuiltShape } from './checked-shape.ts';
import { titled } from './header.ts';

const KERNEL_FILE = '/export.step';
/** The kernel's code for AP214 as an international standard, which every CAD system reads. */
const AP214 = 4;

/** The file is not yet `titled`. With `onSurfaces`, it also gives each edge in its faces' parameters. */
export function kernelText(
  { workshop, shape }: Pick<BuiltShape, 'workshop' | 'shape'>,
  onSurfaces = false,
): string {
  const { openCascade } = workshop.kernel;
  const { FS, Interface_Static, IFSelect_ReturnStatus, STEPControl_StepModelType } = openCascade;
  // A writer defines the settings, and takes them up when it starts a new model.
  const writer = workshop.own(new openCascade.STEPControl_Writer());
  Interface_Static.SetIVal('write.step.schema', AP214);
  Interface_Static.SetIVal('write.step.assembly', 0);
  Interface_Static.SetIVal('write.surfacecurve.mode', Number(onSurfaces));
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
    const content = titled(kernelText(built), contents.description, options);
    return { content, contents, warnings };
  });
}
