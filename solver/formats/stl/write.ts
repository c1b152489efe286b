/** Binary STL of the shape that STEP holds. */
import { cross, normalize, subtract, vectorAt, type Vector } from '../../../shared/vector.ts';
import type { Plan } from '../../topology/body.ts';
import type { Exported } from '../common/exported.ts';
import { withShape } from '../step/checked-shape.ts';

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

/** Writes a plan's shape as STL. `rms` is the scan's, and sets how fine the facets are. */
export function writeStl(plan: Plan, rms: number): Promise<Exported> {
  return withShape(plan, ({ workshop, shape, contents, warnings }) => {
    const tolerance = Math.min(Math.max(rms, CHORD_BOUNDS[0]), CHORD_BOUNDS[1]);
    const { vertices, triangles } = workshop
      .own(workshop.kernel.replicad.cast(shape))
      .mesh({ tolerance, angularTolerance: FACET_ANGLE });
    const facets: Vector[][] = [];
    for (let at = 0; at < triangles.length; at += 3) {
      const corners = triangles.slice(at, at + 3).map((index) => vectorAt(vertices, index));
      // At a pole or an apex, two corners fall together.
      if (new Set(corners.map(String)).size === 3) facets.push(corners);
    }
    const farthest = vertices.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const rounding = SINGLE_PRECISION * farthest;
    if (rounding > Math.max(rms, CHORD_BOUNDS[0])) {
      warnings.push(
        `So far from the origin, STL rounds to ${rounding.toPrecision(1)} mm. --align avoids that.`,
      );
    }
    const title = `Nfold, millimetres: ${contents.description.replace('³', '3')}`;
    return { content: [encode(title, facets)], contents, warnings };
  });
}
