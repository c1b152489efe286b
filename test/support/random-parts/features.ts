/**
 * What is cut from a part or added to it. A feature takes a reviewed part, and returns the new shape,
 * or undefined if it finds no room. Tools are modelled about the z axis, which points out of the face.
 */
import { fromFrame, intoFrame, movePoint } from '../../../shared/isometry.ts';
import {
  addScaled,
  AXES,
  cross,
  DEGREE,
  distance,
  dot,
  normalize,
  reject,
  scale,
  subtract,
  TURN,
  UP,
} from '../../../shared/vector.ts';
import { distanceToSegment, polylineOf } from '../../../solver/geometry/curves/space-curve.ts';
import { polygon, replicad } from '../step-solids.ts';
import { times } from './choices.ts';
import { SMALLEST_FEATURE } from './review.ts';

const { drawCircle, drawPolysides, drawRoundedRectangle, makeCylinder, Plane } = replicad;

/** The height of a drill's point of 118°, over its radius. */
const DRILL_POINT = Math.tan(31 * DEGREE);
const PLACINGS = 30;

/** A direction at right angles to `normal`, along one of the part's axes if there is one. */
function squareTo(normal, choose) {
  const square = AXES.filter((axis) => Math.abs(dot(axis, normal)) < 1e-9);
  if (square.length > 0) return choose.pick(square);
  return normalize(reject(UP, normal));
}

/** A flat face to sketch on, chosen by area. Its origin is the foot of the part's. */
function sketchPlane({ brep, faces, samples, size }, choose) {
  const flat = samples.filter(({ face }) => faces[face].type === 'plane');
  if (flat.length === 0) return undefined;
  const { face, point, normal } = choose.pick(flat);
  const origin = scale(normal, dot(point, normal));
  const x = squareTo(normal, choose);
  const axes = [x, cross(normal, x), normal];
  const [into, from] = [intoFrame(origin, axes), fromFrame(origin, axes)];
  const flatten = (at) => [...movePoint(into, at).slice(0, 2), 0];
  const inside = flat.filter((each) => each.face === face).map((each) => flatten(each.point));
  const borders = faces[face].pieces
    .flatMap((piece) => brep.faces[piece].loops.flat())
    .map((edge) => polylineOf(brep.edges[edge], 48).map(flatten))
    .flatMap((line) => line.slice(1).map((end, at) => [line[at], end]));
  const margin = SMALLEST_FEATURE * size;
  return {
    normal,
    middle: flatten(brep.faces[faces[face].pieces[0]].centroid),
    anywhere: () => choose.pick(inside).map(Math.round),
    /** The radius of the largest feature that fits at a place. */
    roomAt: (at) =>
      inside.some((each) => distance(each, at) < margin)
        ? Math.min(...borders.map(([a, b]) => distanceToSegment(a, b, at))) - 1.2 * margin
        : 0,
    /** The plane of a sketch at a place, turned by an angle. */
    at: (at, angle = 0) => [
      movePoint(from, at),
      addScaled(scale(x, Math.cos(angle)), axes[1], Math.sin(angle)),
      normal,
    ],
  };
}

/** Each gives the places of a feature's copies, as [position, angle]. */
const layouts = {
  single: (plane, choose) => [[choose.chance(0.4) ? plane.middle : plane.anywhere(), 0]],

  circular(plane, choose) {
    const center = choose.chance(0.7) ? [0, 0, 0] : plane.middle;
    const radius = Math.round(distance(plane.anywhere(), center));
    const [count, phase] = [choose.pick([3, 4, 4, 5, 6, 6, 8]), choose.pick([0, 0.5])];
    return times(count, (copy) => {
      const angle = (TURN * (copy + phase)) / count;
      return [addScaled(center, [Math.cos(angle), Math.sin(angle), 0], radius), angle];
    });
  },

  linear(plane, choose) {
    const [columns, rows] = [2 + choose.below(3), choose.pick([1, 1, 2])];
    const center = rows > 1 || choose.chance(0.5) ? plane.middle : plane.anywhere();
    const [x, y] = subtract(plane.anywhere(), center).map((reach) => Math.round(2 * reach));
    return times(columns * rows, (copy) => {
      const [column, row] = [copy % columns, Math.floor(copy / columns)];
      const offset = [x * (column / (columns - 1) - 0.5), y * (row - (rows - 1) / 2), 0];
      return [addScaled(center, offset, 1), 0];
    });
  },
};

/** The frames of a feature's copies on one face, and a radius within which each has room. */
function place(part, choose, patternShare, least, most) {
  const layout = choose.chance(patternShare) ? choose.pick(['circular', 'linear']) : 'single';
  const plane = sketchPlane(part, choose);
  for (let attempt = 0; plane && attempt < PLACINGS; attempt++) {
    const places = layouts[layout](plane, choose);
    const apart = places.slice(1).map(([at]) => distance(at, places[0][0]));
    const room = Math.min(
      ...places.map(([at]) => plane.roomAt(at)),
      ...apart.map((gap) => gap / 2 - SMALLEST_FEATURE * part.size),
      most * part.size,
    );
    if (room < least * part.size) continue;
    const radius = choose.length(Math.max(least * part.size, room / 2), room);
    return { frames: places.map((each) => plane.at(...each)), radius };
  }
  return undefined;
}

/** How far the material reaches below the first frame. */
function depthBelow({ samples, size }, [[origin, , normal]]) {
  let depth = size;
  for (const { point, normal: outward } of samples) {
    const offset = subtract(origin, point);
    const below = dot(offset, normal);
    if (below <= 1e-6 || below >= depth || dot(outward, normal) > -0.1) continue;
    if (dot(offset, offset) - below ** 2 < (2 * SMALLEST_FEATURE * size) ** 2) depth = below;
  }
  return depth;
}

/** Turns a profile of [radius, depth] pairs about the frame's normal. */
const drill = (profile, [origin, x, normal]) =>
  polygon([[0, 0], ...profile.map(([radius, depth]) => [radius, -depth])])
    .sketchOnPlane(new Plane(origin, x, cross(x, normal)))
    .revolve(normal, { origin });

function hole(part, choose) {
  const placed = place(part, choose, 0.5, 0.015, choose.pick([0.04, 0.07, 0.15]));
  if (!placed) return undefined;
  const { frames, radius: outer } = placed;
  const wall = depthBelow(part, frames);
  const mouth = choose.pick(['plain', 'plain', 'plain', 'counterbore', 'countersink']);
  const radius = mouth === 'plain' ? outer : choose.length(0.45 * outer, 0.65 * outer);
  const end = choose.pick(['through', 'through', 'through', 'cone', 'cone', 'flat']);
  const depth = end === 'through' ? part.size : choose.length(0.3 * wall, 0.7 * wall);
  const seat = choose.length(0.25 * Math.min(wall, depth), 0.5 * Math.min(wall, depth));
  const profile = [
    [outer, 0],
    ...(mouth === 'counterbore' ? [[outer, seat], [radius, seat]] : []),
    ...(mouth === 'countersink' ? [[radius, outer - radius]] : []),
    [radius, depth],
    [0, depth + (end === 'cone' ? DRILL_POINT * radius : 0)],
  ]; // prettier-ignore
  return frames.reduce((shape, frame) => shape.cut(drill(profile, frame)), part.shape);
}

/** A circle, hexagon, slot or rectangle within a radius. */
function outlineWithin(radius, choose) {
  const kind = choose.pick(['circle', 'hexagon', 'slot', 'rectangle', 'rounded', 'rounded']);
  if (kind === 'circle') return drawCircle(radius);
  if (kind === 'hexagon') return drawPolysides(radius, 6);
  const width = choose.length(0.7 * radius, 1.3 * radius);
  if (kind === 'slot') return drawRoundedRectangle(2 * radius, width, width / 2);
  const length = Math.floor(Math.sqrt(4 * radius ** 2 - width ** 2));
  const corner = kind === 'rounded' ? choose.length(0.15 * width, 0.35 * width) : 0;
  return drawRoundedRectangle(length, width, corner);
}

const raise = (outline, frame, height) =>
  outline.sketchOnPlane(new Plane(...frame)).extrude(height);

function pocket(part, choose) {
  const placed = place(part, choose, 0.25, 0.04, 0.3);
  if (!placed) return undefined;
  const { frames, radius } = placed;
  const wall = depthBelow(part, frames);
  const depth = choose.chance(0.25) ? part.size : choose.length(0.2 * wall, 0.75 * wall);
  const outline = outlineWithin(radius, choose);
  return frames.reduce((shape, frame) => shape.cut(raise(outline, frame, -depth)), part.shape);
}

function boss(part, choose) {
  const placed = place(part, choose, 0.25, 0.035, 0.2);
  if (!placed) return undefined;
  const { frames, radius } = placed;
  const height = choose.length(0.03 * part.size, 0.18 * part.size);
  const outline = choose.chance(0.5) ? drawCircle(radius) : outlineWithin(radius, choose);
  return frames.reduce((shape, frame) => shape.fuse(raise(outline, frame, height)), part.shape);
}

/** A cut right across the part: a groove, a step, or a flat on a shaft. */
function groove({ shape, brep, size }, choose) {
  const [down, along] = [choose.below(3), 1 + choose.below(2)];
  const across = (down + 3 - along) % 3;
  const extent = subtract(brep.max, brep.min);
  const [low, high] = [brep.min.map((at) => at - size), brep.max.map((at) => at + size)];
  low[down] = Math.round(brep.max[down] - choose.between(0.1, 0.4) * extent[down]);
  const width = choose.length(0.12 * extent[across], 0.35 * extent[across]);
  if (choose.chance(0.5)) {
    low[across] = (brep.min[across] + brep.max[across] - width) / 2;
    high[across] = low[across] + width;
  } else {
    low[across] = brep.max[across] - width;
  }
  return shape.cut(replicad.makeBox(low, high));
}

/** A hole that meets the axis of a bore or a shaft at right angles, from one side or right through. */
function crossHole({ shape, brep, size }, choose) {
  const wholeTurn = ({ loops }) => loops.length > 1;
  const face = choose.pick(
    brep.faces.filter((each) => each.geometry.type === 'cylinder' && wholeTurn(each)),
  );
  if (!face) return undefined;
  const { point, direction, radius: crossed } = face.geometry;
  const center = addScaled(point, direction, dot(subtract(face.centroid, point), direction));
  const along = scale(squareTo(direction, choose), choose.pick([-1, 1]));
  const length = face.area / (TURN * crossed);
  const radius = Math.min(
    choose.length(0.3 * crossed, 0.75 * crossed),
    Math.floor(0.6 * length) / 2,
  );
  if (radius < SMALLEST_FEATURE * size) return undefined;
  const start = face.outward > 0 || choose.chance(0.5) ? addScaled(center, along, -size) : center;
  return shape.cut(makeCylinder(radius, 2 * size, start, along));
}

export const features = { hole, pocket, boss, groove, crossHole };
