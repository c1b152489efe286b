/**
 * Says where an isometry takes a part's edges and faces. Surfaces must agree within the tolerance.
 * Edges, which files only approximate, get their slack as well. `leeway` widens both, for an
 * isometry that is itself still rough.
 */
import { moveDirection, movePoint, type Isometry } from '../../../shared/isometry.ts';
import { cross, distance, dot, norm, pack, TURN, type Vector } from '../../../shared/vector.ts';
import { passesNear } from '../../geometry/curves/space-curve.ts';
import { distanceTo } from '../../geometry/surface.ts';
import { PointTree } from '../../math/point-tree.ts';
import type { MaximalEdge } from '../../topology/maximal-edges.ts';
import type { Part } from '../../topology/part.ts';

/** Where two surfaces are each within the tolerance, their intersection is within about twice that. */
export const EDGE_FACTOR = 2;
/** A circle that grows by d gets 2πd longer. */
export const LENGTH_FACTOR = TURN;
/** Centroids must agree within this share of a face's width, which tells the side of its edges that it is on. */
const CENTROID_SHARE = 0.1;

/** A face with at most this many edges is searched edge by edge, which is quicker than the tree. */
const FEW_EDGES = 8;

function curveMaps(isometry: Isometry, from: MaximalEdge, to: MaximalEdge, reach: number): boolean {
  if (from.closed !== to.closed || Math.abs(from.length - to.length) > LENGTH_FACTOR * reach)
    return false;
  if (from.circle && to.circle) {
    const tilt = norm(cross(moveDirection(isometry, from.circle.direction), to.circle.direction));
    return tilt * to.circle.radius <= reach;
  }
  if (from.closed) {
    return from.probes.every((probe) => {
      const moved = movePoint(isometry, probe);
      return to.pieces.some((piece) => passesNear(piece, moved, reach));
    });
  }
  // A line has only its ends to compare.
  const steps = Math.min(from.probes.length, to.probes.length) - 1;
  const ourStride = (from.probes.length - 1) / steps;
  const theirStride = (to.probes.length - 1) / steps;
  let forward = true;
  let backward = true;
  for (let step = 0; step <= steps && (forward || backward); step++) {
    const moved = movePoint(isometry, from.probes[step * ourStride]);
    forward &&= distance(moved, to.probes[step * theirStride]) <= reach;
    backward &&= distance(moved, to.probes[(steps - step) * theirStride]) <= reach;
  }
  return forward || backward;
}

/** Whether one edge lands on another. `place` is where its centroid lands, and `own` its part of the reach. */
function edgeMaps(
  isometry: Isometry,
  from: MaximalEdge,
  place: Vector,
  to: MaximalEdge,
  own: number,
): boolean {
  return (
    distance(place, to.centroid) <= own + to.slack && curveMaps(isometry, from, to, own + to.slack)
  );
}

export class Matcher {
  readonly part: Part;
  readonly tolerance: number;
  private readonly edgeTree: PointTree;
  private readonly faceTree: PointTree;
  private readonly mostSlack: number;

  constructor(part: Part, tolerance: number) {
    this.part = part;
    this.tolerance = tolerance;
    this.edgeTree = new PointTree(pack(part.edges.map(({ centroid }) => centroid)));
    this.faceTree = new PointTree(pack(part.faces.map(({ middle }) => middle)));
    this.mostSlack = part.edges.reduce((most, { slack }) => Math.max(most, slack), 0);
  }

  /** The edges that an edge lands on, nearest first. There are several where the parts of an assembly touch. */
  edgeImages(isometry: Isometry, edge: number, leeway = 0): number[] {
    const { edges } = this.part;
    const from = edges[edge];
    const place = movePoint(isometry, from.centroid);
    const own = EDGE_FACTOR * this.tolerance + from.slack + leeway;
    const near = this.edgeTree.within(place[0], place[1], place[2], own + this.mostSlack);
    if (near.length === 0) return near;
    const away = (image: number): number => distance(place, edges[image].centroid);
    const images = near.filter((image) => edgeMaps(isometry, from, place, edges[image], own));
    return images.length > 1 ? images.sort((a, b) => away(a) - away(b)) : images;
  }

  /** The faces that could be the whole image of this one, judged by their middles. */
  facesAtImage(isometry: Isometry, face: number, leeway = 0): number[] {
    const { middle, edgeSlack, edges, area, primitive } = this.part.faces[face];
    const integrated = edges.length === 0 && !primitive ? CENTROID_SHARE * Math.sqrt(area) : 0;
    const [x, y, z] = movePoint(isometry, middle);
    return this.faceTree.within(
      x,
      y,
      z,
      EDGE_FACTOR * this.tolerance + edgeSlack + this.mostSlack + leeway + integrated,
    );
  }

  /** Whether one face lands on the surface of the other, with the material on the same side. */
  surfaceMaps(isometry: Isometry, face: number, image: number, leeway = 0): boolean {
    const from = this.part.faces[face];
    const { surface, slack } = this.part.faces[image];
    const reach = this.tolerance + from.slack + slack + leeway;
    const [first, ...rest] = from.samples;
    const landed = surface.project(movePoint(isometry, first));
    if (!(Math.abs(landed.distance) <= reach)) return false;
    if (dot(landed.normal, moveDirection(isometry, from.normal)) < 0.5) return false;
    return rest.every(
      (sample) => Math.abs(distanceTo(surface, movePoint(isometry, sample))) <= reach,
    );
  }

  /** Whether a face lands on the same piece of a sphere or torus, which the same edges cut in two. */
  sameSide(isometry: Isometry, face: number, image: number, leeway = 0): boolean {
    const [from, to] = [this.part.faces[face], this.part.faces[image]];
    if (!from.primitive?.hasCentre) return true;
    const reach = this.tolerance + from.edgeSlack + to.edgeSlack + leeway;
    return (
      Math.abs(from.area - to.area) <= CENTROID_SHARE * from.area + reach * from.perimeter &&
      distance(movePoint(isometry, from.centroid), to.centroid) <=
        CENTROID_SHARE * Math.sqrt(from.area) + reach
    );
  }

  /** Whether one face lands on the other, edges and all. */
  faceMaps(isometry: Isometry, face: number, image: number, leeway = 0): boolean {
    const { faces, edges } = this.part;
    const theirs = faces[image].edges;
    const lands = (edge: number): boolean => {
      if (theirs.length > FEW_EDGES) {
        return this.edgeImages(isometry, edge, leeway).some((found) =>
          edges[found].faces.includes(image),
        );
      }
      const from = edges[edge];
      const place = movePoint(isometry, from.centroid);
      const own = EDGE_FACTOR * this.tolerance + from.slack + leeway;
      return theirs.some((found) => edgeMaps(isometry, from, place, edges[found], own));
    };
    return (
      faces[face].edges.length === theirs.length &&
      faces[face].edges.every(lands) &&
      this.surfaceMaps(isometry, face, image, leeway) &&
      this.sameSide(isometry, face, image, leeway)
    );
  }
}
