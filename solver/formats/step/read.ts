/** Reads a STEP file into faces and edges: in millimetres, with an assembly's parts in place. */
import type { OpenCascadeInstance, TopoDS_Shape } from 'replicad-opencascadejs';
import type { Brep } from '../../../shared/brep.ts';
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import type { Progress } from '../../../shared/progress.ts';
import { withInputFile } from '../common/file.ts';
import { describeShape } from './describe-shape.ts';
import { owning, type Own } from './kernel-shapes.ts';
import { loadKernel } from './kernel.ts';
import { checkStepText } from './step-text.ts';
import { triangulate } from './triangulate.ts';

export interface StepOptions {
  progress?: Progress;
  /** Also triangulate. A number is how far a triangle may leave its face, in mm. */
  mesh?: boolean | number;
}

/** The input's path in the kernel's own file system. */
const KERNEL_PATH = '/input.step';

export function transfer(openCascade: OpenCascadeInstance, bytes: Buffer, own: Own): TopoDS_Shape {
  const reader = own(new openCascade.STEPControl_Reader());
  openCascade.FS.writeFile(KERNEL_PATH, bytes);
  try {
    if (reader.ReadFile(KERNEL_PATH) !== 'IFSelect_RetDone') {
      throw new InputError('the file is damaged: its text does not follow the STEP syntax');
    }
  } finally {
    openCascade.FS.unlink(KERNEL_PATH);
  }
  reader.SetSystemLengthUnit(1);
  reader.TransferRoots();
  const shape = own(reader.OneShape());
  if (shape.IsNull()) throw new InputError('it holds no solid or surface that can be read');
  return shape;
}

export async function readStepBytes(
  file: Buffer,
  { progress, mesh }: StepOptions = {},
): Promise<Brep> {
  progress?.('Reading the STEP file', 0);
  const { bytes, faces } = checkStepText(file);
  const { openCascade, run } = await loadKernel();
  const read = (own: Own): Brep => {
    const started = performance.now();
    const shape = transfer(openCascade, bytes, own);
    const milliseconds = performance.now() - started;
    const brep = describeShape(openCascade, shape, progress);
    brep.timings.read = milliseconds;
    if (brep.faces.length < faces) {
      brep.warnings.push(`Only ${brep.faces.length} of the file's ${faces} faces could be read.`);
    }
    if (!mesh) return brep;
    progress?.('Triangulating', 0);
    return {
      ...brep,
      mesh: triangulate(openCascade, shape, brep, mesh === true ? undefined : mesh),
    };
  };
  try {
    return run(() => owning(read));
  } catch (error) {
    const fromKernel =
      error instanceof WebAssembly.RuntimeError ||
      (error instanceof Error && error.message.startsWith('The geometry kernel failed'));
    if (fromKernel) throw new InputError(`the file's geometry is damaged (${error.message})`);
    throw error;
  }
}

export function readStep(path: string, options: StepOptions = {}): Promise<Brep> {
  return withInputFile(path, async (file) => {
    if (file.size > limits.stepBytes) {
      throw new InputError(
        `it is larger than the ${limits.stepBytes / 2 ** 20} MiB allowed for STEP`,
      );
    }
    return readStepBytes(await file.read(0, file.size), options);
  });
}
