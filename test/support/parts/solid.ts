/** Exact solids, as faces to draw points from evenly. */
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import {
  IDENTITY,
  invert,
  moveGeometry,
  movePoint,
  type Isometry,
} from '../../../shared/isometry.ts';
import type { Random } from '../../../shared/random.ts';
import { DEGREE, to3D, type Vector } from '../../../shared/vector.ts';
import type { Patch } from '../../../resources/examples/patches.ts';
import { insideOf, integralAlong, lengthOf, type Outline } from './outline.ts';

export interface Face {
  geometry: PrimitiveGeometry;
  /** The face's area, divided by the share of draws that hit it. */
  reach: number;
  /** An evenly distributed point, or nothing for a miss. */
  draw(random: Random): Vector | undefined;
}

export interface Solid {
  faces: Face[];
  volume: number;
}

const UP = [0, 0, 1];
/** Millimetres within which rounding leaves two coordinates the same. */
const SAME = 1e-9;
/** Points along an edge that find its extent. */
const PROBES = Array.from({ length: 65 }, (_, index) => index / 64);
/** Widens a probed extent, to cover what bulges between two probes. */
const MARGIN = 1.01;

/** The plane z = height within a closed outline. */
export function cap(outline: Outline, height: number, facing: 1 | -1): Face {
  const inside = insideOf(outline);
  const probes = outline.flatMap((edge) => PROBES.map((u) => edge.at(u, 0)));
  const [width, depth] = [0, 1].map(
    (axis) => MARGIN * probes.reduce((most, point) => Math.max(most, Math.abs(point[axis])), 0),
  );
  return {
    geometry: { type: 'plane', point: [0, 0, height], normal: [0, 0, facing] },
    reach: 4 * width * depth,
    draw(random) {
      const x = random.between(-width, width);
      const y = random.between(-depth, depth);
      return inside(x, y) ? [x, y, height] : undefined;
    },
  };
}

/** An edge, drawn up from z = 0. */
export function wall(edge: Patch, height: number): Face {
  const { geometry } = edge;
  const [from, to] = [edge.at(0, 0), edge.at(1, 0)];
  const length = lengthOf(edge);
  const normal = [(to[1] - from[1]) / length, (from[0] - to[0]) / length, 0];
  return {
    geometry:
      geometry.type === 'circle'
        ? { type: 'cylinder', point: to3D(geometry.center), direction: UP, radius: geometry.radius }
        : { type: 'plane', point: to3D(edge.at(0.5, 0)), normal },
    reach: length * height,
    draw: (random) => [...edge.at(random.uniform(), 0), random.between(0, height)],
  };
}

/** A closed, anticlockwise outline, drawn up from z = 0. */
export function extrude(outline: Outline, height: number): Solid {
  return {
    faces: [
      cap(outline, 0, -1),
      cap(outline, height, 1),
      ...outline.map((edge) => wall(edge, height)),
    ],
    volume: height * integralAlong(outline, (x) => x),
  };
}

function turnedGeometry(edge: Patch): PrimitiveGeometry {
  if (edge.geometry.type === 'circle') {
    const { radius } = edge.geometry;
    const [majorRadius, height] = edge.geometry.center;
    const center = [0, 0, height];
    if (Math.abs(majorRadius) < SAME) return { type: 'sphere', center, radius };
    return { type: 'torus', center, direction: UP, majorRadius, minorRadius: radius };
  }
  const [radius, height] = edge.at(0, 0);
  const [outward, upward] = [edge.at(1, 0)[0] - radius, edge.at(1, 0)[1] - height];
  const point = [0, 0, height];
  if (Math.abs(outward) < SAME) return { type: 'cylinder', point, direction: UP, radius };
  if (Math.abs(upward) < SAME) return { type: 'plane', point, normal: [0, 0, -Math.sign(outward)] };
  const slope = outward / upward;
  return {
    type: 'cone',
    apex: [0, 0, height - radius / slope],
    direction: [0, 0, Math.sign(slope)],
    halfAngle: Math.atan(Math.abs(slope)) / DEGREE,
  };
}

/** An edge in (radius, z), turned about the z axis. */
export function turnedFace(edge: Patch): Face {
  const widest = MARGIN * Math.max(...PROBES.map((u) => edge.at(u, 0)[0]));
  return {
    geometry: turnedGeometry(edge),
    reach: 2 * Math.PI * widest * lengthOf(edge),
    draw(random) {
      const [radius, z] = edge.at(random.uniform(), 0);
      if (random.between(0, widest) > radius) return undefined;
      const angle = random.between(0, 2 * Math.PI);
      return [radius * Math.cos(angle), radius * Math.sin(angle), z];
    },
  };
}

/** An anticlockwise outline in (radius, z), closed or ending on the axis. */
export function revolve(outline: Outline): Solid {
  return {
    faces: outline.map(turnedFace),
    volume: integralAlong(outline, (radius) => Math.PI * radius ** 2),
  };
}

export function trim(face: Face, keeps: (point: Vector) => boolean): Face {
  return {
    ...face,
    draw(random) {
      const point = face.draw(random);
      return point && keeps(point) ? point : undefined;
    },
  };
}

function place(face: Face, placement: Isometry): Face {
  return {
    geometry: moveGeometry(placement, face.geometry),
    reach: face.reach,
    draw(random) {
      const point = face.draw(random);
      return point && movePoint(placement, point);
    },
  };
}

/**
 * Cuts a hole at each placement. Its outline in (radius, z) runs downwards, from a flat face to
 * another or, in a blind hole, to the axis.
 */
export function drill(solid: Solid, outline: Outline, placements = [IDENTITY]): Solid {
  const hole = revolve(outline);
  const mouths = [outline[0].at(0, 0), outline[outline.length - 1].at(1, 0)];
  const frames = placements.map(invert);
  const clear = (point: Vector): boolean =>
    frames.every((frame) => {
      const [x, y, z] = movePoint(frame, point);
      return mouths.every(
        ([radius, height]) => Math.abs(z - height) > SAME || x * x + y * y > radius ** 2,
      );
    });
  return {
    faces: [
      ...solid.faces.map((face) => (face.geometry.type === 'plane' ? trim(face, clear) : face)),
      ...placements.flatMap((placement) => hole.faces.map((face) => place(face, placement))),
    ],
    volume: solid.volume - placements.length * hole.volume,
  };
}
