/**
 * Says where an isometry takes a part's edges and faces. Surfaces must agree within the tolerance.
 * Edges, which files only approximate, get their slack as well. `leeway` widens both, for an
 * isometry that is itself still rough.
 */
import { moveDirection, movePoint, type Isometry } from '../../shared/isometry.ts';
import { addScaled, cross, distance, norm, type Vector } from '../../shared/vector.ts';
import { PointTree } from '../neighbours/point-tree.ts';
import { distanceToCurve } from './curves.ts';
import type { MaximalEdge } from './maximal-edges.ts';
import type { Part } from './part.ts';
import { NORMAL_STEP } from './surface.ts';

/** Where two surfaces are each within the tolerance, their intersection is within about twice that. */
export const EDGE_FACTOR = 2;
/** A circle that grows by d gets 2πd longer. */
export const LENGTH_FACTOR = 2 * Math.PI;
/** As a share of a face's width: enough to tell which side of its edges a face lies on. */
const CENTROID_SHARE = 0.1;

function treeOf(points: Vector[]): PointTree {
  const positions = new Float64Array(3 * points.length);
  points.forEach((point, index) => positions.set(point, 3 * index));
  return new PointTree(positions);
}

function curveMaps(isometry: Isometry, from: MaximalEdge, to: MaximalEdge, reach: number): boolean {
  if (from.closed !== to.closed || Math.abs(from.length - to.length) > LENGTH_FACTOR * reach)
    return false;
  if (from.circle && to.circle) {
    const tilt = norm(cross(moveDirection(isometry, from.circle.direction), to.circle.direction));
    return tilt * to.circle.radius <= reach;
  }
  const moved = from.probes.map((probe) => movePoint(isometry, probe));
  if (from.closed) {
    return moved.every((probe) =>
      to.pieces.some((piece) => distanceToCurve(piece, probe) <= reach),
    );
  }
  const [ours, theirs] =
    moved.length === to.probes.length
      ? [moved, to.probes]
      : [moved, to.probes].map((probes) => [probes[0], probes[probes.length - 1]]);
  return (
    ours.every((probe, index) => distance(probe, theirs[index]) <= reach) ||
    ours.every((probe, index) => distance(probe, theirs[theirs.length - 1 - index]) <= reach)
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
    this.edgeTree = treeOf(part.edges.map(({ centroid }) => centroid));
    this.faceTree = treeOf(part.faces.map(({ middle }) => middle));
    this.mostSlack = part.edges.reduce((most, { slack }) => Math.max(most, slack), 0);
  }

  /** Nearest first. There are several where the parts of an assembly touch. */
  edgeImages(isometry: Isometry, edge: number, leeway = 0): number[] {
    const { edges } = this.part;
    const from = edges[edge];
    const place = movePoint(isometry, from.centroid);
    const own = EDGE_FACTOR * this.tolerance + from.slack + leeway;
    const near = this.edgeTree.within(place[0], place[1], place[2], own + this.mostSlack);
    if (near.length === 0) return near;
    const away = (image: number): number => distance(place, edges[image].centroid);
    const images = near.filter((image) => {
      const reach = own + edges[image].slack;
      return away(image) <= reach && curveMaps(isometry, from, edges[image], reach);
    });
    return images.length > 1 ? images.sort((a, b) => away(a) - away(b)) : images;
  }

  /** The faces that could be the whole image of this one, judged by their middles. */
  facesAtImage(isometry: Isometry, face: number, leeway = 0): number[] {
    const { middle, edgeSlack, edges, area, geometry } = this.part.faces[face];
    const integrated =
      edges.length === 0 && geometry.type === 'freeform' ? CENTROID_SHARE * Math.sqrt(area) : 0;
    const [x, y, z] = movePoint(isometry, middle);
    return this.faceTree.within(
      x,
      y,
      z,
      EDGE_FACTOR * this.tolerance + edgeSlack + this.mostSlack + leeway + integrated,
    );
  }

  /** One face lands on the surface of the other, with the material on the same side. */
  surfaceMaps(isometry: Isometry, face: number, image: number, leeway = 0): boolean {
    const from = this.part.faces[face];
    const { deviation, slack } = this.part.faces[image];
    const reach = this.tolerance + from.slack + slack + leeway;
    const deviationAt = (point: Vector): number => {
      const moved = movePoint(isometry, point);
      return deviation(moved[0], moved[1], moved[2]);
    };
    const [first] = from.samples;
    const here = deviationAt(first);
    if (!(Math.abs(here) <= reach)) return false;
    if (deviationAt(addScaled(first, from.normal, NORMAL_STEP)) - here < NORMAL_STEP / 2)
      return false;
    return from.samples.every((sample) => Math.abs(deviationAt(sample)) <= reach);
  }

  /** The same edges cut a sphere or a torus in two, so the piece must be the same as well. */
  sameSide(isometry: Isometry, face: number, image: number, leeway = 0): boolean {
    const [from, to] = [this.part.faces[face], this.part.faces[image]];
    if (from.geometry.type !== 'sphere' && from.geometry.type !== 'torus') return true;
    const reach = this.tolerance + from.edgeSlack + to.edgeSlack + leeway;
    return (
      Math.abs(from.area - to.area) <= CENTROID_SHARE * from.area + reach * from.perimeter &&
      distance(movePoint(isometry, from.centroid), to.centroid) <=
        CENTROID_SHARE * Math.sqrt(from.area) + reach
    );
  }

  /** One face lands on the other, edges and all. */
  faceMaps(isometry: Isometry, face: number, image: number, leeway = 0): boolean {
    const { faces, edges } = this.part;
    return (
      faces[face].edges.length === faces[image].edges.length &&
      this.surfaceMaps(isometry, face, image, leeway) &&
      faces[face].edges.every((edge) =>
        this.edgeImages(isometry, edge, leeway).some((found) => edges[found].faces.includes(image)),
      ) &&
      this.sameSide(isometry, face, image, leeway)
    );
  }
}
