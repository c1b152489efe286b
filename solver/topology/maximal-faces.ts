/** Li's maximal faces: pieces of one surface that touch are one face, however the file split them. */
import type { Brep, BrepFace } from '../../shared/brep.ts';
import { DisjointSets } from '../../shared/disjoint-sets.ts';
import type { DistanceFunction } from '../../shared/geometry.ts';
import { DEGREE, distance, dot, mean, type Vector } from '../../shared/vector.ts';
import { pointAlong } from '../geometry/curves/space-curve.ts';
import { nodesOf } from '../geometry/surfaces/freeform.ts';
import { normalAt, outwardDistance } from '../brep/surface.ts';

export interface MergedSurface {
  /** The file's faces. */
  pieces: number[];
  /** That of the largest piece. */
  geometry: BrepFace['geometry'];
  /** Positive outside the material. */
  deviation: DistanceFunction;
  samples: Vector[];
  /** Outward, at the first sample. */
  normal: Vector;
  slack: number;
}

/** Freeform pieces have no parameters to compare, so those that meet without a crease are one. */
const SMOOTH_COSINE = Math.cos(0.5 * DEGREE);
const MOST_SAMPLES = { primitive: 12, freeform: 24 };

const worstOf = (deviation: DistanceFunction, samples: Vector[]): number =>
  samples.reduce((worst, [x, y, z]) => Math.max(worst, Math.abs(deviation(x, y, z))), 0);

export function evenlyChosen<Item>(items: Item[], count: number): Item[] {
  if (items.length <= count) return items;
  return Array.from(
    { length: count },
    (_, index) => items[Math.floor((index * items.length) / count)],
  );
}

function findPieces(
  { faces, edges }: Brep,
  deviations: DistanceFunction[],
  tolerance: number,
): number[][] {
  const agree = (a: number, b: number, point: Vector): number =>
    dot(normalAt(deviations[a], point), normalAt(deviations[b], point));
  const onOnePrimitive = (a: number, b: number): boolean => {
    const [first, second] = [faces[a], faces[b]];
    if (first.geometry.type !== second.geometry.type || first.geometry.type === 'freeform')
      return false;
    const reach = tolerance + first.slack + second.slack;
    // The primitive fitted to a narrow piece says little about a wide one.
    const [small, large] = first.area < second.area ? [a, b] : [b, a];
    return (
      worstOf(deviations[large], faces[small].samples) <= reach &&
      (faces[small].recognised || worstOf(deviations[small], faces[large].samples) <= 2 * reach) &&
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
function nearestOf(pieces: BrepFace[], deviations: DistanceFunction[]): DistanceFunction {
  const spheres = pieces.map(({ geometry, samples, slack }, index) => {
    const nodes = geometry.type === 'freeform' ? nodesOf(geometry) : samples;
    const center = mean(samples);
    const radius = nodes.reduce((widest, node) => Math.max(widest, distance(node, center)), 0);
    return { center, radius: 1.1 * radius, slack, deviation: deviations[index] };
  });
  return (x, y, z) => {
    const byNearness = spheres
      .map((sphere) => ({ sphere, away: distance(sphere.center, [x, y, z]) }))
      .sort((a, b) => a.away / a.sphere.radius - b.away / b.sphere.radius);
    let nearest = Infinity;
    for (const { sphere, away } of byNearness) {
      if (away - sphere.radius > Math.abs(nearest)) continue;
      const deviation = sphere.deviation(x, y, z);
      if (Math.abs(deviation) < Math.abs(nearest)) nearest = deviation;
      if (Math.abs(nearest) <= sphere.slack) break;
    }
    return nearest;
  };
}

/** In the order of their first pieces. */
export function mergeFaces(brep: Brep, tolerance: number): MergedSurface[] {
  const deviations = brep.faces.map(outwardDistance);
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
          evenlyChosen(face.samples, Math.max(12, Math.ceil(MOST_SAMPLES.freeform / faces.length))),
        )
      : evenlyChosen(all, MOST_SAMPLES.primitive);
    const slack = faces.reduce((most, face) => Math.max(most, face.slack), 0);
    return {
      pieces,
      geometry,
      deviation: freeform && faces.length > 1 ? nearestOf(faces, own) : own[0],
      samples,
      normal: normalAt(own[0], samples[0]),
      slack: freeform || faces.length === 1 ? slack : Math.max(slack, worstOf(own[0], all)),
    };
  });
}
