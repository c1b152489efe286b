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
import { kernelText } from './write.ts';

export interface ReadBack {
  valid: boolean;
  /** The volume of each solid, in mm³, if all is valid. */
  volumes: number[];
  /** How many of the faces belong to a solid. */
  solidFaces: number;
  /** Each has its own vertices in the mesh. */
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

/** The kernel computes an apex anew for each triangle there. Rounded to this many mm, they are one point. */
const GRID = 2 ** -22;

function inspect(workshop: Workshop, shape: TopoDS_Shape, fineness: Fineness): ReadBack {
  const { openCascade } = workshop.kernel;
  const valid = workshop.isValid(shape);
  const volumes: number[] = [];
  let solidFaces = 0;
  visitShapes(openCascade, shape, 'SOLID', (solid) => {
    volumes.push(valid ? workshop.volume(solid) : NaN);
    solidFaces += workshop.count(solid, 'FACE');
  });
  const faces = facesOf(openCascade, shape, (face) => workshop.own(face)).map((face) => ({
    valid: valid || workshop.isValid(face),
    area: workshop.area(face),
  }));
  const mesh = meshFaces(openCascade, shape, fineness.deflection, fineness.angle);
  mesh.vertices = mesh.vertices.map((value) => Math.round(value / GRID) * GRID);
  return { valid, volumes, solidFaces, faces, mesh };
}

/** Lends `use` the shape in a file. The answer is undefined if the kernel gives up on it. */
async function withShapeOf<Value>(
  text: string,
  use: (workshop: Workshop, shape: TopoDS_Shape) => Value,
): Promise<Value | undefined> {
  const kernel = await loadKernel();
  const workshop = new Workshop(kernel);
  try {
    const bytes = Buffer.from(text, 'latin1');
    return use(
      workshop,
      transfer(kernel.openCascade, bytes, (each) => workshop.own(each)),
    );
  } catch (thrown) {
    if (thrown instanceof WebAssembly.Exception || thrown instanceof InputError) return undefined;
    throw thrown;
  } finally {
    workshop.free();
  }
}

/**
 * The same file, with each closed face cut open along a seam. A reader that has to add the seam itself may
 * take the face for a general surface, and no longer for a cylinder. One that has to work out which side of
 * a seam is which may turn a cone over, so the file says that too.
 */
export function withSeams(text: string): Promise<string | undefined> {
  return withShapeOf(text, (workshop, shape) => kernelText({ workshop, shape }, true));
}

export function readBack(text: string, fineness: Fineness): Promise<ReadBack | undefined> {
  return withShapeOf(text, (workshop, shape) => inspect(workshop, shape, fineness));
}
