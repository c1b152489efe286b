/** Every copy of a 3D fit's patches, trimmed to its points. */
import Delaunator from 'delaunator';
import type { FittedScan } from '../../../shared/operations.ts';
import { patchesIn } from '../../../shared/result.ts';
import { addScaled, distance, mean, pack, subtract, type Vector } from '../../../shared/vector.ts';
import type { Area } from '../../geometry/alpha-shape.ts';
import { encloses } from '../../geometry/polygon.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { linearRange } from '../../math/ranges.ts';
import { mostBy } from '../../math/statistics.ts';
import { orbitsOf, type ScannedCopy } from '../copies/copies.ts';
import type { PatchMesh } from './mesh.ts';
import { areasOn } from './trim.ts';

export interface TrimmedPatch extends ScannedCopy {
  /** These are on the base. A ghost has those of the copy with the most points. */
  surface: PatchSurface;
  areas: Area[];
  shown: PatchMesh;
}

/** A patch is drawn with about this many facets across, and at least two for each span. */
const FACETS_ACROSS = 48;

function divided(loop: Vector[], step: number): Vector[] {
  return loop.flatMap((corner, index) => {
    const side = subtract(loop[(index + 1) % loop.length], corner);
    const count = Math.ceil(Math.hypot(...side) / step);
    return Array.from({ length: count }, (_, rank) => addScaled(corner, side, rank / count));
  });
}

function meshWithin(surface: PatchSurface, areas: Area[], step: number): PatchMesh {
  const outlines = areas.flatMap(({ outer, holes }) => [outer, ...holes]);
  const loops = outlines.map((loop) => divided(loop, step / 2));
  const isInside = (place: Vector): boolean =>
    outlines.filter((loop) => encloses(loop, place)).length % 2 === 1;
  const [us, vs] = surface.bases.map(({ knots }) => {
    const breaks = [...new Set(knots)];
    return breaks.slice(1).flatMap((end, span) => {
      const count = Math.max(2, Math.ceil((end - breaks[span]) / step));
      return Array.from(
        { length: count },
        (_, rank) => end - ((end - breaks[span]) * rank) / count,
      );
    });
  });
  const corners = [...loops.flat(), ...us.flatMap((u) => vs.map((v) => [u, v])).filter(isInside)];
  const { triangles } = new Delaunator(corners.flat());
  const kept: number[] = [];
  for (let first = 0; first < triangles.length; first += 3) {
    // They come clockwise.
    const own = [triangles[first], triangles[first + 2], triangles[first + 1]];
    if (isInside(mean(own.map((corner) => corners[corner])))) kept.push(...own);
  }
  const place = (some: Vector[]): Float64Array =>
    pack(some.map(([u, v]) => surface.evaluate(u, v)));
  return {
    mesh: { positions: place(corners), triangles: Uint32Array.from(kept) },
    polylines: loops.map((loop) => place([...loop, loop[0]])),
  };
}

export function trimPatches(scan: FittedScan, observed: boolean): TrimmedPatch[] {
  return orbitsOf(scan, patchesIn(scan.result), observed).flatMap((orbit) => {
    const surface = PatchSurface.of(orbit.primitive);
    const scanned = orbit.scanned.flatMap((copy) => {
      const areas = areasOn(surface, copy.positions).areas.filter(({ outer }) => outer.length > 2);
      if (areas.length === 0) return [];
      const corners = areas.flatMap(({ outer }) => outer);
      const [u, v] = [0, 1].map((axis) => linearRange(corners.map((corner) => corner[axis])));
      const step = distance([u[0], v[0]], [u[1], v[1]]) / FACETS_ACROSS;
      return { ...copy, surface, areas, shown: meshWithin(surface, areas, step) };
    });
    const fullest = mostBy(scanned, ({ positions }) => positions.length);
    return fullest ? [...scanned, ...orbit.ghosts.map((ghost) => ({ ...fullest, ...ghost }))] : [];
  });
}
