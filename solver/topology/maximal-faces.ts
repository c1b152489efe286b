/** Li's maximal faces: pieces of one surface that touch are one face, however the file split them. */
import type { Brep, BrepFace } from '../../shared/brep.ts';
import { DisjointSets } from '../../shared/disjoint-sets.ts';
import { DEGREE, distance, dot, mean, UP, vectorsOf, type Vector } from '../../shared/vector.ts';
import { pointAlong } from '../geometry/curves/space-curve.ts';
import {
  fieldOfProjection,
  turnedOver,
  worstDistance,
  type DistanceField,
  type Projection,
  type Surface,
} from '../geometry/surface.ts';
import { freeformField } from '../geometry/surfaces/freeform.ts';
import { surfaceOf } from '../geometry/surfaces/index.ts';
import { evenly } from '../math/sampling.ts';
import type { Face } from './face.ts';

export interface MergedSurface extends Pick<Face<DistanceField>, 'surface' | 'samples' | 'slack'> {
  /** The indices of the file's faces that it consists of. */
  pieces: number[];
  type: BrepFace['geometry']['type'];
  /** The largest piece's surface, unless that is freeform. Unlike `surface`, it may face into the material. */
  primitive?: Surface;
  /** The outward normal at the first sample. */
  normal: Vector;
}

/** A face's surface, with distances that are positive outside the material. */
export function outwardSurface({ geometry, outward }: BrepFace): DistanceField {
  const surface = geometry.type === 'freeform' ? freeformField(geometry) : surfaceOf(geometry);
  return outward > 0 ? surface : turnedOver(surface);
}

/** Freeform pieces have no parameters to compare, so those that meet without a crease are one. */
const SMOOTH_COSINE = Math.cos(0.5 * DEGREE);
const MOST_SAMPLES = { primitive: 12, freeform: 24 };

function findPieces(
  { faces, edges }: Brep,
  deviations: DistanceField[],
  tolerance: number,
): number[][] {
  const agree = (a: number, b: number, point: Vector): number =>
    dot(deviations[a].project(point).normal, deviations[b].project(point).normal);
  const onOnePrimitive = (a: number, b: number): boolean => {
    const [first, second] = [faces[a], faces[b]];
    if (first.geometry.type !== second.geometry.type || first.geometry.type === 'freeform')
      return false;
    const reach = tolerance + first.slack + second.slack;
    // The primitive fitted to a narrow piece says little about a wide one.
    const [small, large] = first.area < second.area ? [a, b] : [b, a];
    return (
      worstDistance(deviations[large], faces[small].samples) <= reach &&
      (faces[small].recognised ||
        worstDistance(deviations[small], faces[large].samples) <= 2 * reach) &&
      agree(a, b, faces[small].samples[0]) > 0
    );
  };
  const partition = new DisjointSets(faces.length);
  const around = new Map<number, Set<number>>();
  for (const edge of edges) {
    for (const vertex of edge.vertices)
      around.set(vertex, new Set([...(around.get(vertex) ?? []), ...edge.faces]));
    if (edge.faces.length !== 2) continue;
    const [a, b] = edge.faces;
    const freeform = faces[a].geometry.type === 'freeform' && faces[b].geometry.type === 'freeform';
    const smoothAt = (share: number): boolean =>
      agree(a, b, pointAlong(edge, share * edge.length)) > SMOOTH_COSINE;
    if (freeform ? [0.25, 0.5, 0.75].every(smoothAt) : onOnePrimitive(a, b)) partition.join(a, b);
  }
  // Pieces that share only a vertex are one face too, unless another such pair crosses them there.
  const touching: number[][] = [];
  for (const sectors of around.values()) {
    if (sectors.size < 4) continue;
    const list = [...sectors];
    const pairs = list.flatMap((a, index) =>
      list
        .slice(index + 1)
        .flatMap((b) =>
          partition.find(a) !== partition.find(b) && onOnePrimitive(a, b) ? [[a, b]] : [],
        ),
    );
    if (pairs.every(([a]) => a === pairs[0][0] || onOnePrimitive(a, pairs[0][0])))
      touching.push(...pairs);
  }
  for (const [a, b] of touching) partition.join(a, b);
  return partition.sets();
}

/** The distance from the nearest piece, of those whose bounding spheres are near enough to matter. */
function nearestOf(pieces: BrepFace[], deviations: DistanceField[]): DistanceField {
  const spheres = pieces.map(({ geometry, samples, slack }, index) => {
    const nodes = geometry.type === 'freeform' ? vectorsOf(geometry.positions) : samples;
    const center = mean(samples);
    const radius = nodes.reduce((widest, node) => Math.max(widest, distance(node, center)), 0);
    return { center, radius: 1.1 * radius, slack, deviation: deviations[index] };
  });
  return fieldOfProjection((target) => {
    const byNearness = spheres
      .map((sphere) => ({ sphere, away: distance(sphere.center, target) }))
      .sort((a, b) => a.away / a.sphere.radius - b.away / b.sphere.radius);
    let nearest: Projection = { point: target, normal: UP, distance: Infinity };
    for (const { sphere, away } of byNearness) {
      if (away - sphere.radius > Math.abs(nearest.distance)) continue;
      const found = sphere.deviation.project(target);
      if (Math.abs(found.distance) < Math.abs(nearest.distance)) nearest = found;
      if (Math.abs(nearest.distance) <= sphere.slack) break;
    }
    return nearest;
  });
}

/** The surfaces of a part's maximal faces, in the order of their first pieces. */
export function mergeFaces(brep: Brep, tolerance: number): MergedSurface[] {
  const deviations = brep.faces.map(outwardSurface);
  return findPieces(brep, deviations, tolerance).map((pieces) => {
    const largestFirst = pieces.toSorted((a, b) => brep.faces[b].area - brep.faces[a].area);
    const faces = largestFirst.map((piece) => brep.faces[piece]);
    const [{ geometry }] = faces;
    const freeform = geometry.type === 'freeform';
    const own = largestFirst.map((piece) => deviations[piece]);
    const all = faces.flatMap(({ samples }) => samples);
    // Enough samples that no small piece of a freeform face goes unchecked.
    const samples = freeform
      ? faces.flatMap((face) =>
          evenly(face.samples, Math.max(12, Math.ceil(MOST_SAMPLES.freeform / faces.length)), 0),
        )
      : evenly(all, MOST_SAMPLES.primitive, 0);
    const slack = faces.reduce((most, face) => Math.max(most, face.slack), 0);
    return {
      pieces,
      type: geometry.type,
      primitive: freeform ? undefined : surfaceOf(geometry),
      surface: freeform && faces.length > 1 ? nearestOf(faces, own) : own[0],
      samples,
      normal: own[0].project(samples[0]).normal,
      slack: freeform || faces.length === 1 ? slack : Math.max(slack, worstDistance(own[0], all)),
    };
  });
}
