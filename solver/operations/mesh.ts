/** A scan's surface as a mesh: a volume's own, a file's mended, or one made for a bare cloud. */
import { pointCount, UNASSIGNED, type Cloud } from '../../shared/cloud.ts';
import { InputError, NoPrimitiveError } from '../../shared/errors.ts';
import type { Operation } from '../../shared/operations.ts';
import type { OrientedPoints } from '../scan/points/oriented-points.ts';
import type { SegmentOptions } from '../segment/segmentation.ts';
import { naming } from './outcome.ts';

/** Points on no fitted face are not smoothed, and show a surface only up to this noise, in spacings. */
const MOST_NOISE = 0.5;

/** A cloud's points with outward normals. Those of a fitted face are moved onto it. */
async function orientCloud(
  cloud: Cloud,
  options: SegmentOptions,
  name?: string,
): Promise<OrientedPoints> {
  const { reconstruct } = await import('../reconstruct/reconstruct.ts');
  const { faceSurfacesByLabel } = await import('../geometry/surfaces/index.ts');
  const { orientPoints } = await import('../scan/points/oriented-points.ts');
  const { measureScale } = await import('../scan/points/scale.ts');
  const { PointTree } = await import('../math/point-tree.ts');
  return naming(name, () => {
    try {
      const { labels, result } = reconstruct(cloud, options);
      return orientPoints(cloud, labels, faceSurfacesByLabel(result), result.rms);
    } catch (error) {
      if (!(error instanceof NoPrimitiveError)) throw error;
      const { noise, spacing } = measureScale(
        { ...cloud, tree: new PointTree(cloud.positions) },
        3,
      );
      if (!(noise < MOST_NOISE * spacing))
        throw new InputError('the points lie on no surface, or are too noisy to mesh');
      const labels = new Int32Array(pointCount(cloud)).fill(UNASSIGNED);
      return orientPoints(cloud, labels, new Map(), noise);
    }
  });
}

const meshOfCloud: Operation<'mesh'> = async ({ cloud, tolerance, name }, { progress }) => {
  const points = await orientCloud(cloud, { tolerance, progress }, name);
  progress?.('Meshing the surface', 0);
  const { labelledMesh, OPEN } = await import('../build/surface/labelled-mesh.ts');
  const { partOf } = await import('../scan/mesh/connectivity.ts');
  const { describeMesh } = await import('../scan/mesh/describe.ts');
  return naming(name, () => {
    const closed = labelledMesh(points);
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

export const shadedMesh: Operation<'shadedMesh'> = async ({ cloud, mesh, origin, volume }) => {
  const { shadeMesh } = await import('../scan/mesh/shade.ts');
  const { packShadedMesh } = await import('../../shared/shaded-mesh.ts');
  const { readScan } = await import('../formats/read-scan.ts');
  const read = volume ? await readScan(volume.path, { ...volume, asMesh: true }) : { cloud, mesh };
  if (!read.mesh) return new Uint32Array();
  const isDense = read.mesh.vertices.length === read.cloud.positions.length;
  const normals = isDense ? read.cloud.normals : undefined;
  return packShadedMesh(shadeMesh(cloud, read.mesh, origin, normals));
};
