import type { SurfaceMesh } from '../../../shared/mesh.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { fansOf, oppositesOf, piecesOf } from './connectivity.ts';
import { holesOf } from './holes.ts';
import { enclosedVolume } from './measure.ts';
import { measureFacets, vertexNormals } from './mesh-normals.ts';

/** Measures an oriented, manifold mesh. Without `normals`, it gets those of its triangles. */
export function describeMesh({ vertices, triangles }: Mesh, normals?: Float32Array): SurfaceMesh {
  const mesh = { vertices, triangles };
  const borders = holesOf(mesh, oppositesOf(mesh, fansOf(mesh))).length;
  const facets = measureFacets(mesh);
  return {
    mesh: { ...mesh, normals: normals ?? vertexNormals(mesh, facets) },
    pieces: piecesOf(mesh).sizes.length,
    borders,
    area: facets.totalArea,
    volume: borders === 0 ? enclosedVolume(mesh) : undefined,
  };
}
