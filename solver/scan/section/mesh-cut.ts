/** A mesh's exact section, as evenly spaced points with the facets' outward normals. */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { intoPlane, invert, moveDirection, movePositions } from '../../../shared/isometry.ts';
import type { SectionPlane } from '../../../shared/result.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { distance, dot, subtract, vectorAt } from '../../../shared/vector.ts';
import { cutTriangles } from '../../../shared/cut-triangles.ts';
import { PointTree } from '../../math/point-tree.ts';
import { cloudSpacing, pointsNear } from './slab.ts';

/** A coarse mesh's cut gets this many points; a dense one's, one for each facet that it crosses. */
const LEAST_POINTS = 4000;
/** A vertex within this share of the largest coordinate is in the plane, to single precision. */
const IN_PLANE = 2e-7;

/** Cuts a mesh. A plane that lies in a face gives the section just below it or, if that is empty, above. */
export function cutMesh({ vertices, triangles }: Mesh, plane: SectionPlane): Cloud {
  const local = movePositions(intoPlane(plane), vertices);
  const rounding = IN_PLANE * local.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const below = cutTriangles(local, triangles, -rounding);
  const lines = below.length > 0 ? below : cutTriangles(local, triangles, rounding);
  const chords = lines.flatMap((line) => line.slice(1).map((to, at) => ({ from: line[at], to })));
  const total = chords.reduce((sum, { from, to }) => sum + distance(from, to), 0);
  const step = total / Math.max(LEAST_POINTS, chords.length);
  const positions: number[] = [];
  const normals: number[] = [];
  let next = step / 2;
  for (const { from, to } of chords) {
    const length = distance(from, to);
    const [x, y] = subtract(to, from).map((value) => value / length);
    for (; next < length; next += step) {
      positions.push(from[0] + next * x, from[1] + next * y, 0);
      normals.push(y, -x, 0);
    }
    next -= length;
  }
  return {
    dimension: 2,
    positions: Float64Array.from(positions),
    normals: Float32Array.from(normals),
  };
}

/** Each point of an exact cut takes the label of the nearest labelled point that faces its way. */
export function labelCut(cut: Cloud, plane: SectionPlane, cloud: Cloud, labels: Labels): Labels {
  const reach = 4 * cloudSpacing(cloud.positions);
  const { indices, local } = pointsNear(cloud.positions, plane, reach);
  const outward = invert(intoPlane(plane));
  const tree = new PointTree(local);
  return new Int32Array(cut.positions.length / 3).map((_, index) => {
    const own = cut.normals ? vectorAt(cut.normals, index) : [0, 0, 0];
    const facing = moveDirection(outward, own);
    const sources = tree
      .around(vectorAt(cut.positions, index), 8)
      .indices.map((other) => indices[other])
      .filter((source) => labels[source] !== UNASSIGNED);
    const agreement = (source: number): number =>
      cloud.normals ? Math.abs(dot(vectorAt(cloud.normals, source), facing)) : 0;
    const best = Math.max(...Array.from(sources, agreement));
    const source = sources.find((each) => agreement(each) >= 0.9 * best);
    return source === undefined ? UNASSIGNED : labels[source];
  });
}
