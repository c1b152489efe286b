/** Solids as Nfold builds them. Two faces that meet hold the same `Edge`, and edges the same `Vertex`. */
import type { Vector } from '../../shared/vector.ts';
import type { EdgeCurve, Spline } from '../geometry/curves/edge-curve.ts';
import { distanceTo } from '../geometry/surface.ts';
import type { FaceSurface, PatchSurface } from '../geometry/surfaces/patch.ts';

export interface Vertex {
  point: Vector;
}

export interface Edge {
  /** The same vertex twice for a closed curve. */
  ends: [Vertex, Vertex];
  curve: EdgeCurve;
  /** The most by which it may leave its faces, in mm. */
  tolerance: number;
  /** Its course in the parameters of each patch that it bounds, at the same parameter as its curve. */
  onPatches?: { surface: PatchSurface; curve: Spline }[];
}

/** An edge as a loop runs along it. */
export interface Coedge {
  edge: Edge;
  forward: boolean;
}

/** Seen from outside the part, a face lies to the left of each of its loops. */
export type Loop = Coedge[];

export interface SolidFace {
  surface: FaceSurface;
  /** 1 if the surface's own normal points out of the material, else −1. */
  sense: number;
  /** A point on it. A face has no edge for a seam; a reader that needs one finds room opposite this point. */
  middle: Vector;
  loops: Loop[];
  /** A cone's apex, if its loops run round that. */
  apex?: Vector;
  /** The label of its copy in the model, if it has one. */
  label?: number;
}

export interface Shell {
  faces: SolidFace[];
  closed: boolean;
}

/** One body. It is a solid if its outer shell is closed, and only then has voids. */
export interface Solid {
  outer: Shell;
  voids: Shell[];
}

export function shellsOf(solids: Solid[]): Shell[] {
  return solids.flatMap(({ outer, voids }) => [outer, ...voids]);
}

export function startOf({ edge, forward }: Coedge): Vertex {
  return edge.ends[forward ? 0 : 1];
}

export function reversedLoop(loop: Loop): Loop {
  return loop.map(({ edge, forward }) => ({ edge, forward: !forward })).reverse();
}

/**
 * The faces of a shell that break its rules. A face with an outline has a loop; each loop is closed; each
 * vertex lies on its faces; and each edge is run along once each way or, at an open shell's rim, once.
 */
export function invalidFaces({ faces, closed }: Shell): SolidFace[] {
  const uses = Map.groupBy(
    faces.flatMap(({ loops }) => loops.flat()),
    ({ edge }) => edge,
  );
  const isShared = (edge: Edge): boolean => {
    const [first, second, third] = uses.get(edge)!;
    return second ? !third && first.forward !== second.forward : !closed;
  };
  const isSound = (surface: FaceSurface, loop: Loop): boolean =>
    loop.every((coedge, index) => {
      const [before, vertex] = [loop.at(index - 1)!, startOf(coedge)];
      return (
        before.edge.ends[before.forward ? 1 : 0] === vertex &&
        Math.abs(distanceTo(surface, vertex.point)) <= coedge.edge.tolerance &&
        isShared(coedge.edge)
      );
    });
  return faces.filter(({ surface, loops }) =>
    loops.length === 0 ? !surface.hasCentre : !loops.every((loop) => isSound(surface, loop)),
  );
}
