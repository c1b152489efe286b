/** Binary STL of the shape that STEP holds. */
import type { ShapeContents } from '../../../shared/operations.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { isClosed, weld } from '../../scan/mesh/measure.ts';
import type { Plan } from '../../topology/body.ts';
import type { Exported } from '../common/exported.ts';
import { withShape } from '../step/checked-shape.ts';
import { readBack, type Fineness, type SewnShape } from '../step/read-back.ts';
import { meshFaces } from '../step/triangulate.ts';
import { stlRounding, writeStlMesh } from '../write-mesh.ts';

/** A facet may leave its face by about the scan's rms, kept within these bounds in mm. */
const CHORD_BOUNDS = [0.001, 0.01];
/** The largest angle between neighbouring facets, in radians. A cylinder then keeps 99.96% of its volume. */
const FACET_ANGLE = 0.1;

function finenessFor(rms: number): Fineness {
  const deflection = Math.min(Math.max(rms, CHORD_BOUNDS[0]), CHORD_BOUNDS[1]);
  return { deflection, angle: FACET_ANGLE };
}

function stlOf({ vertices, triangles }: Mesh, contents: ShapeContents, rms: number): Exported {
  // At a pole or an apex, two corners fall together.
  const stored = weld({ vertices: vertices.map(Math.fround), triangles });
  const rounding = stlRounding(vertices);
  const warnings =
    rounding > Math.max(rms, CHORD_BOUNDS[0])
      ? [
          `So far from the origin, STL rounds to ${rounding.toPrecision(1)} mm. --align avoids that.`,
        ]
      : [];
  const title = `Nfold, millimetres: ${contents.description.replace('³', '3')}`;
  return { content: writeStlMesh(stored, title), contents, warnings };
}

/** Writes a plan's shape as STL. `rms` is the scan's, and sets how fine the facets are. */
export function writeStl(plan: Plan, rms: number): Promise<Exported> {
  return withShape(plan, ({ workshop, shape, contents, warnings }) => {
    const { deflection, angle } = finenessFor(rms);
    const stl = stlOf(
      meshFaces(workshop.kernel.openCascade, shape, deflection, angle),
      contents,
      rms,
    );
    return { ...stl, warnings: [...warnings, ...stl.warnings!] };
  });
}

/** The coarser mesh with which the shape was checked is written if the fine one is not as tight. */
export async function writeSewnStl(shape: SewnShape, rms: number): Promise<Exported> {
  const fine = (await readBack(shape.text, finenessFor(rms)))?.mesh;
  const isTight = fine && (isClosed(weld(fine)) || !isClosed(weld(shape.mesh)));
  return stlOf(isTight ? fine : shape.mesh, shape.contents, rms);
}
