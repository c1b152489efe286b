/** A scan's surface as a mesh: a volume's own, a file's mended, or one made for a bare cloud. */
import { InputError } from '../../shared/errors.ts';
import type { Operation } from '../../shared/operations.ts';
import { naming } from './outcome.ts';
import { reconstruct } from './reconstruct.ts';

const meshOfCloud: Operation<'mesh'> = async (input, context) => {
  const { labels, result } = await reconstruct(input, context);
  context.progress?.('Meshing the surface', 0);
  const { surfacesByLabel } = await import('../geometry/surfaces/index.ts');
  const { orientPoints } = await import('../build/surface/oriented-points.ts');
  const { labelledMesh, OPEN } = await import('../build/surface/labelled-mesh.ts');
  const { partOf } = await import('../scan/mesh/connectivity.ts');
  const { describeMesh } = await import('../scan/mesh/describe.ts');
  return naming(input.name, () => {
    const closed = labelledMesh(
      orientPoints(input.cloud, labels, surfacesByLabel(result), result.rms),
    );
    const { mesh } = partOf(closed, (vertex) => closed.sheetOf[vertex] !== OPEN);
    if (mesh.triangles.length === 0)
      throw new InputError('the points are too sparse to form a surface');
    return describeMesh(mesh);
  });
};

export const mesh: Operation<'mesh'> = async (input, context) => {
  const { kind, cloud, mesh: given, name } = input;
  naming(name, () => {
    if (cloud.dimension === 2) throw new InputError('this scan is 2D, and a mesh needs a 3D one');
  });
  if (!given) return meshOfCloud(input, context);
  const { describeMesh } = await import('../scan/mesh/describe.ts');
  if (kind === 'volume') return describeMesh(given, cloud.normals);
  context.progress?.('Mending the mesh', 0);
  const { mendMesh } = await import('../scan/mend/mend.ts');
  const { mesh: whole, mended } = naming(name, () => mendMesh(given));
  return { ...describeMesh(whole), mended };
};
