/** Turns a volume into a closed mesh, whose vertices are the points of its surface. */
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import type { Progress } from '../../../shared/progress.ts';
import type { Mesh, Scan } from '../../../shared/scan.ts';
import { cross, dot } from '../../../shared/vector.ts';
import { pick } from '../../math/sampling.ts';
import { partOf, piecesOf } from '../mesh/connectivity.ts';
import { flipTriangle } from '../mesh/flip.ts';
import type { ReadOptions } from '../read-options.ts';
import type { Volume } from '../voxels/volume.ts';
import { calibrate, describeVolume } from './calibration.ts';
import type { SurfaceTask } from './crossings.ts';
import { cloudsOf, whyNoSurface } from './isosurface.ts';
import { CubeMarcher, vertexKinds } from './marching-cubes.ts';
import { mostVoxelsInSpeck } from './specks.ts';
import { RECORD } from './thinning.ts';

interface MarchedMesh extends Mesh {
  normals: Float32Array;
  /** One of `vertexKinds` a vertex. */
  kinds: Uint8Array;
}

async function marchVolume(task: SurfaceTask, progress?: Progress): Promise<MarchedMesh> {
  const { volume, box } = task;
  const marcher = new CubeMarcher(task);
  const slices = [];
  for (let k = box.min[2] - 1; k <= box.max[2]; k++) {
    slices.push(marcher.march(k));
    if (marcher.vertexCount > limits.points) {
      throw new InputError(
        `the surface has more than the limit of ${limits.points.toLocaleString('en')} vertices; ` +
          'check the threshold, or bin the volume',
      );
    }
    progress?.('Meshing the surface', slices.length / (box.max[2] - box.min[2] + 2));
    await setImmediate();
  }
  const triangles = new Uint32Array(slices.reduce((sum, each) => sum + each.triangles.length, 0));
  const kinds = new Uint8Array(marcher.vertexCount);
  let [corner, vertex] = [0, 0];
  for (const { records, triangles: own } of slices) {
    triangles.set(own, corner);
    corner += own.length;
    for (let at = RECORD - 1; at < records.length; at += RECORD) kinds[vertex++] = records[at];
  }
  const [x, y, z] = volume.axes;
  if (dot(x, cross(y, z)) < 0) {
    for (let triangle = 0; 3 * triangle < corner; triangle++) flipTriangle(triangles, triangle);
  }
  const [cloud] = cloudsOf(volume, { slices: slices.map(({ records }) => records) }, vertex);
  return { vertices: cloud.positions, normals: cloud.normals as Float32Array, triangles, kinds };
}

/** Leaves out the pieces that are no larger than a speck of noise, or on which no edge was measured. */
function withoutSpecks(marched: MarchedMesh, { size }: Volume): MarchedMesh {
  const { normals, kinds } = marched;
  const { pieceOf, sizes } = piecesOf(marched);
  // A vertex stands on each outer face of a voxel, and a cube of voxels has the fewest.
  const speckVertices = 6 * Math.cbrt(mostVoxelsInSpeck(size)) ** 2;
  const isReal = new Uint8Array(sizes.length);
  pieceOf.forEach((piece, vertex) => {
    if (kinds[vertex] === vertexKinds.measured && sizes[piece] > speckVertices) isReal[piece] = 1;
  });
  if (!isReal.includes(0)) return marched;
  const { mesh, sources } = partOf(marched, (vertex) => isReal[pieceOf[vertex]] === 1);
  return {
    ...mesh,
    normals: new Float32Array(pick(normals, sources)),
    kinds: Uint8Array.from(sources, (source) => kinds[source]),
  };
}

export async function meshOfVolume(volume: Volume, options: ReadOptions): Promise<Scan> {
  options.progress?.('Finding the threshold', 0);
  const calibration = calibrate(volume, options);
  const { edges, box } = calibration;
  const found =
    edges && withoutSpecks(await marchVolume({ volume, edges, box }, options.progress), volume);
  if (!found?.triangles.length) throw new InputError(whyNoSurface(calibration));
  const { vertices, triangles, normals, kinds } = found;
  const warnings = [...volume.warnings, ...calibration.warnings];
  if (kinds.includes(vertexKinds.cap)) {
    warnings.push('the mesh is capped where the part leaves the scan');
  }
  return {
    kind: 'volume',
    cloud: { dimension: 3, positions: vertices, normals },
    mesh: { vertices, triangles },
    volume: describeVolume(volume, edges),
    warnings,
  };
}
