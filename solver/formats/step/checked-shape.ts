/** The one shape that STEP and STL are written from, with every part of it checked. */
import type { TopoDS_Shape } from 'replicad-opencascadejs';
import { listed } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import type { ShapeContents } from '../../../shared/operations.ts';
import type { Attempt, Body, Plan } from '../../topology/body.ts';
import type { SolidFace } from '../../topology/solid.ts';
import { describeContents } from '../common/shape-contents.ts';
import { loadKernel } from './kernel.ts';
import { Workshop } from './make-shape.ts';
import { transfer } from './read.ts';
import { solidText } from './solid-text.ts';

export interface BuiltShape {
  workshop: Workshop;
  shape: TopoDS_Shape;
  contents: ShapeContents;
  warnings: string[];
}

interface Piece {
  shape: TopoDS_Shape;
  /** Its volume, if it is a solid. */
  volume?: number;
}

/** How many left-out pieces a warning names. */
const NAMED = 5;

function shapeOfFace(workshop: Workshop, face: SolidFace): TopoDS_Shape {
  const text = solidText([{ outer: { faces: [face], closed: false }, voids: [] }]);
  return transfer(workshop.kernel.openCascade, Buffer.from(text), (each) => workshop.own(each));
}

function validPiece(workshop: Workshop, body: Body | SolidFace): Piece | undefined {
  try {
    const shape = 'loops' in body ? shapeOfFace(workshop, body) : workshop.shape(body);
    if (!workshop.isValid(shape)) return undefined;
    if ('loops' in body || body.figure.type !== 'region' || !body.motion) return { shape };
    const volume = workshop.volume(shape);
    return volume > 0 ? { shape, volume } : undefined;
  } catch (thrown) {
    // This is how the kernel refuses degenerate geometry.
    if (thrown instanceof WebAssembly.Exception || thrown instanceof InputError) return undefined;
    throw thrown;
  }
}

function carryOut(workshop: Workshop, attempt: Attempt, warnings: Set<string>): Piece[] {
  const pieces = [...attempt.bodies, ...(attempt.faces ?? [])].map((body) =>
    validPiece(workshop, body),
  );
  if (!pieces.every((piece) => piece !== undefined)) {
    return attempt.otherwise ? carryOut(workshop, attempt.otherwise, warnings) : [];
  }
  if (attempt.warning) warnings.add(attempt.warning);
  return pieces;
}

function contentsOf(workshop: Workshop, pieces: Piece[]): ShapeContents {
  const solids = pieces.filter(({ volume }) => volume !== undefined);
  const facesIn = (some: Piece[]): number =>
    some.reduce((sum, { shape }) => sum + workshop.count(shape, 'FACE'), 0);
  const faces = facesIn(pieces);
  const loose = faces - facesIn(solids);
  const volume = solids.reduce((sum, solid) => sum + solid.volume!, 0);
  return describeContents(solids.length, faces, loose, volume);
}

/** Builds a plan's shape and lends it to `use`. The shape lives only as long as that runs. */
export async function withShape<Value>(
  plan: Plan,
  use: (built: BuiltShape) => Value,
): Promise<Value> {
  const kernel = await loadKernel();
  const workshop = new Workshop(kernel);
  try {
    return kernel.run(() => {
      const warnings = new Set(plan.warnings);
      const made = plan.attempts.map((attempt) => carryOut(workshop, attempt, warnings));
      const pieces = made.flat();
      if (pieces.length === 0) {
        throw new InputError("There is no face to export: no segment's points span one.");
      }
      const lost = plan.attempts.filter((_, index) => made[index].length === 0);
      if (lost.length > 0) {
        const names = listed(
          lost.map(({ subject }) => subject),
          NAMED,
        );
        warnings.add(`Left out, because no valid face could be made: ${names}.`);
      }
      return use({
        workshop,
        shape: workshop.compound(pieces.map(({ shape }) => shape)),
        contents: contentsOf(workshop, pieces),
        warnings: [...warnings],
      });
    });
  } finally {
    workshop.free();
  }
}
