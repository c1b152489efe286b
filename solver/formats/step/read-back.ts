/** Lets the kernel read a STEP file of ours, as a CAD system would, and says what it found. */
import type { TopoDS_Shape } from 'replicad-opencascadejs';
import { InputError } from '../../../shared/errors.ts';
import type { ShapeContents } from '../../../shared/operations.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { facesOf } from './describe-shape.ts';
import { visitShapes } from './kernel-shapes.ts';
import { loadKernel } from './kernel.ts';
import { Workshop } from './make-shape.ts';
import { transfer } from './read.ts';
import { meshFaces } from './triangulate.ts';

export interface ReadBack {
  valid: boolean;
  /** The volume of each solid, in mm³. */
  volumes: number[];
  /** In the order of the file. Each has its own vertices in the mesh. */
  faces: { valid: boolean; area: number }[];
  mesh: Mesh & { faceStarts: Uint32Array };
}

/** Solids in a STEP file that the kernel has read back and found valid. */
export interface SewnShape {
  text: string;
  contents: ShapeContents;
  mesh: ReadBack['mesh'];
  faceLabels: Int32Array;
}

/** How far a triangle may leave its face, in mm, and the largest angle between neighbours, in radians. */
export interface Fineness {
  deflection: number;
  angle: number;
}

function inspect(workshop: Workshop, shape: TopoDS_Shape, fineness: Fineness): ReadBack {
  const { openCascade } = workshop.kernel;
  const valid = workshop.isValid(shape);
  const volumes: number[] = [];
  visitShapes(openCascade, shape, 'SOLID', (solid) => volumes.push(workshop.volume(solid)));
  const faces = facesOf(openCascade, shape, (face) => workshop.own(face)).map((face) => ({
    valid: valid || workshop.isValid(face),
    area: workshop.area(face),
  }));
  const mesh = meshFaces(openCascade, shape, fineness.deflection, fineness.angle);
  return { valid, volumes, faces, mesh };
}

/** The answer is undefined if the kernel gives up on the file. */
export async function readBack(text: string, fineness: Fineness): Promise<ReadBack | undefined> {
  const kernel = await loadKernel();
  const workshop = new Workshop(kernel);
  try {
    const shape = transfer(kernel.openCascade, Buffer.from(text), (each) => workshop.own(each));
    return inspect(workshop, shape, fineness);
  } catch (thrown) {
    if (thrown instanceof WebAssembly.Exception || thrown instanceof InputError) return undefined;
    throw thrown;
  } finally {
    workshop.free();
  }
}
