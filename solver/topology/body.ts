/** What an export is made of, in plain numbers: flat figures, placed in space and swept. */
import { moveDirection, movePoint, type Isometry } from '../../shared/isometry.ts';
import type { SectionPlane } from '../../shared/result.ts';
import { addScaled, cross, type Vector } from '../../shared/vector.ts';
import type { Chain, Profile } from './profile.ts';
import type { SolidFace } from './solid.ts';

/** Where a flat figure lies. Its normal is x × y. */
export interface Placement {
  origin: Vector;
  x: Vector;
  y: Vector;
}

/** Closed profiles, which all run counter-clockwise. */
export interface Region {
  type: 'region';
  outer: Profile;
  holes: Profile[];
}

export type Motion =
  /** An extrusion along the placement's normal, by `depth` mm. */
  | { type: 'extrude'; depth: number }
  /** A right-handed revolution about the placement's y axis. */
  | { type: 'revolve'; radians: number };

/** A figure in space. A region makes a face or, if swept, a solid. A swept profile makes surfaces. */
export interface Body {
  figure: Region | Profile;
  placement: Placement;
  motion?: Motion;
}

/** The bodies to try, and what to make instead if the kernel finds any of them invalid. */
export interface Attempt {
  /** What is being made, as messages name it: `the outline of "top"`. */
  subject: string;
  bodies: Body[];
  /** Faces that are no swept figure, each of which stands alone. */
  faces?: SolidFace[];
  otherwise?: Attempt;
  /** The warning to give if this attempt is the one that is used. */
  warning?: string;
}

export interface Plan {
  attempts: Attempt[];
  warnings: string[];
}

export const XY_PLANE: SectionPlane = { point: [0, 0, 0], normal: [0, 0, 1], xAxis: [1, 0, 0] };

export function planePlacement({ point, normal, xAxis }: SectionPlane): Placement {
  return { origin: point, x: xAxis, y: cross(normal, xAxis) };
}

export function place({ origin, x, y }: Placement, [u, v]: Vector): Vector {
  return addScaled(addScaled(origin, x, u), y, v);
}

export function movePlacement(isometry: Isometry, { origin, x, y }: Placement): Placement {
  return {
    origin: movePoint(isometry, origin),
    x: moveDirection(isometry, x),
    y: moveDirection(isometry, y),
  };
}

export function polygonProfile(corners: Vector[]): Chain {
  const segments = corners.map((start, index) => ({
    start,
    end: corners[(index + 1) % corners.length],
    sweep: 0,
    copies: [],
  }));
  return { type: 'chain', closed: true, segments };
}
