import { counted } from '../../../shared/counted.ts';
import type { Mended, SurfaceMesh } from '../../../shared/mesh.ts';
import { formatNumber } from './layout.ts';

/** What was done, and to what: one and many. */
const mends: Record<keyof Mended, [string, string, string?]> = {
  weldedVertices: ['welded', 'vertex', 'vertices'],
  degenerateTriangles: ['removed', 'degenerate triangle'],
  duplicateTriangles: ['removed', 'duplicate triangle'],
  strayTriangles: ['removed', 'stray triangle'],
  flippedTriangles: ['turned over', 'triangle'],
  nonManifoldEdges: ['resolved', 'non-manifold edge'],
  nonManifoldVertices: ['parted', 'non-manifold vertex', 'non-manifold vertices'],
};

function describeMends(mended: Mended): string {
  const done = (Object.keys(mends) as (keyof Mended)[])
    .filter((kind) => mended[kind] > 0)
    .map((kind) => {
      const [verb, one, many] = mends[kind];
      return `${verb} ${counted(mended[kind], one, many)}`;
    });
  return done.length > 0 ? `Mended: ${done.join(', ')}` : 'Nothing needed mending';
}

export function summarizeMesh(name: string, surface: SurfaceMesh, threshold?: number): string {
  const { mesh, pieces, borders, area, volume, mended } = surface;
  const triangles = counted(mesh.triangles.length / 3, 'triangle');
  const level = threshold === undefined ? '' : `, at the threshold ${threshold}`;
  const state =
    volume === undefined
      ? `Open at ${counted(borders, 'border')}`
      : `Closed, volume ${formatNumber(volume)} mm³`;
  return [
    `${name}: ${triangles} in ${counted(pieces, 'piece')}${level}`,
    `${state}, area ${formatNumber(area)} mm²`,
    ...(mended ? [describeMends(mended)] : []),
  ].join('\n');
}
