/** Binary STL of the shape that STEP holds. */
import type { ShapeContents } from '../../../shared/operations.ts';
import type { Mesh } from '../../../shared/scan.ts';
import {
  cross,
  normalize,
  subtract,
  vectorAt,
  vectorsOf,
  type Vector,
} from '../../../shared/vector.ts';
import { isClosed, weld } from '../../scan/mesh/measure.ts';
import type { Plan } from '../../topology/body.ts';

import type { Exported } from '../common/exported.ts';
import { withShape } from '../step/checked-shape.ts';
import { readBack, type Fineness, type SewnShape } from '../step/read-back.ts';
import { meshFaces } from '../step/triangulate.ts';

/** A facet may leave its face by about the scan's rms, kept within these bounds in mm. */
const CHORD_BOUNDS = [0.001, 0.01];
/** The largest angle between neighbouring facets, in radians. A cylinder then keeps 99.96% of its volume. */
const FACET_ANGLE = 0.1;
const HEADER_BYTES = 80;
const FACET_BYTES = 50;
/** The spacing of the single-precision numbers that STL stores, as a share of their size. */
const SINGLE_PRECISION = 2 ** -23;

function encode(title: string, facets: Vector[][]): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES + 4 + FACET_BYTES * facets.length);
  bytes.write(title.padEnd(HEADER_BYTES), 0, HEADER_BYTES, 'ascii');
  bytes.writeUInt32LE(facets.length, HEADER_BYTES);
  facets.forEach(([a, b, c], index) => {
    const normal = normalize(cross(subtract(b, a), subtract(c, a)));
    const start = HEADER_BYTES + 4 + FACET_BYTES * index;
    [...normal, ...a, ...b, ...c].forEach((value, at) => bytes.writeFloatLE(value, start + 4 * at));
  });
  return bytes;
}

function finenessFor(rms: number): Fineness {
  const deflection = Math.min(Math.max(rms, CHORD_BOUNDS[0]), CHORD_BOUNDS[1]);
  return { deflection, angle: FACET_ANGLE };
}

function stlOf({ vertices, triangles }: Mesh, contents: ShapeContents, rms: number): Exported {
  // At a pole or an apex, two corners fall together.
  const stored = weld({ vertices: vertices.map(Math.fround), triangles });
  const facets = vectorsOf(stored.triangles).map((corners) =>
    corners.map((index) => vectorAt(stored.vertices, index)),
  );
  const farthest = vertices.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const rounding = SINGLE_PRECISION * farthest;
  const warnings =
    rounding > Math.max(rms, CHORD_BOUNDS[0])
      ? [
          `So far from the origin, STL rounds to ${rounding.toPrecision(1)} mm. --align avoids that.`,
        ]
      : [];
  const title = `Nfold, millimetres: ${contents.description.replace('³', '3')}`;
  return { content: [encode(title, facets)], contents, warnings };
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
