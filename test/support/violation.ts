/**
 * How far a model's geometry is from holding a constraint, in millimetres or radians. Worked out
 * from the meaning of each word, with no code from the solver.
 */
import { copyIsometry } from '../../resources/examples/synthesize.ts';
import { fieldsOf } from '../../shared/geometry.ts';
import { moveGeometry } from '../../shared/isometry.ts';
import { operandId } from '../../shared/model.ts';
import {
  addScaled,
  cross,
  DEGREE,
  distance,
  dot,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  to3D,
} from '../../shared/vector.ts';
import { signedDistanceTo } from './plain-distance.ts';

/** Nearer than this (mm or radians), two shapes are meant to be coaxial or parallel, and must be. */
const NEARLY = 0.05;

export function geometryOf(model, operand) {
  const id = operandId(operand);
  const found = [...model.primitives, ...model.symmetries].find((each) => each.id === id);
  if (!operand.copy) return found;
  const under = found.under.map((name) => geometryOf(model, name));
  return moveGeometry(copyIsometry(under, operand.copy), found);
}

/** A centre, an axis, a direction, or a flat with its normal. A 2D line is a flat. */
function featureOf(geometry) {
  const { type, direction, normal, step } = geometry;
  if (type === 'translation') return { kind: 'direction', vector: normalize(to3D(step)) };
  const point = to3D(geometry.point ?? geometry.center ?? geometry.apex);
  if (type === 'line') return { kind: 'flat', point, vector: [-direction[1], direction[0], 0] };
  if (normal) return { kind: 'flat', point, vector: to3D(normal) };
  return direction ? { kind: 'axis', point, vector: direction } : { kind: 'centre', point };
}

/** From 0 to a right angle. */
function angleBetween(a, b) {
  const sine = norm(cross(a.vector, b.vector));
  const cosine = Math.abs(dot(a.vector, b.vector));
  const mixed = (a.kind === 'flat') !== (b.kind === 'flat');
  return mixed ? Math.atan2(cosine, sine) : Math.atan2(sine, cosine);
}

/** How far two features are from lying parallel, at one of these distances. */
function offFrom(first, second, ...gaps) {
  const kinds = ['centre', 'axis', 'flat'];
  const [a, b] = [first, second].sort((p, q) => kinds.indexOf(p.kind) - kinds.indexOf(q.kind));
  const offset = subtract(a.point, b.point);
  const gap = {
    centre: () => norm(offset),
    axis: () => norm(reject(offset, b.vector)),
    flat: () => Math.abs(dot(offset, b.vector)),
  }[b.kind]();
  return Math.max(nearest(gap, gaps), a.vector ? angleBetween(a, b) : 0);
}

const nearest = (value, targets) => Math.min(...targets.map((target) => Math.abs(value - target)));
const radiusOf = (geometry) => geometry.radius ?? geometry.minorRadius ?? 0;
const touching = (a, b) => [radiusOf(a) + radiusOf(b), Math.abs(radiusOf(a) - radiusOf(b))];

/** Distance to the centre, axis or centre circle of a round shape; to the surface of any other. */
const spineDistance = (geometry, point) =>
  Math.abs(signedDistanceTo(geometry)(...to3D(point)) + radiusOf(geometry));

function ballTangency(ball, other) {
  if (featureOf(other).kind === 'flat') {
    return offFrom(featureOf(ball), featureOf(other), ball.radius);
  }
  const touch = nearest(spineDistance(other, ball.center), touching(ball, other));
  if (featureOf(other).kind !== 'axis') return touch;
  const offAxis = offFrom(featureOf(ball), featureOf(other), 0);
  return offAxis < NEARLY ? Math.max(touch, offAxis) : touch;
}

function torusTangency(torus, other) {
  const [axis, feature] = [torus, other].map(featureOf);
  if (other.type === 'plane') {
    return offFrom({ ...axis, kind: 'flat' }, feature, torus.minorRadius);
  }
  const onSpine = (towards) =>
    addScaled(torus.center, normalize(reject(towards, torus.direction)), torus.majorRadius);
  if (angleBetween(axis, feature) < NEARLY) {
    const spine = onSpine(cross(torus.direction, [0.3, 0.5, 0.7]));
    const touch = nearest(spineDistance(other, spine), touching(torus, other));
    return Math.max(offFrom(axis, feature, 0), touch);
  }
  // A bend in a pipe: the cylinder's axis is a tangent of the centre circle.
  const joint = onSpine(reject(subtract(other.point, torus.center), other.direction));
  return Math.max(
    Math.abs(dot(torus.direction, other.direction)),
    spineDistance(other, joint),
    Math.abs(other.radius - torus.minorRadius),
  );
}

/** The smallest value of a convex function within 10 m. */
function lowest(convex) {
  let [low, high] = [-1e4, 1e4];
  for (let step = 0; step < 100; step++) {
    const third = (high - low) / 3;
    if (convex(low + third) < convex(high - third)) high -= third;
    else low += third;
  }
  return convex(low);
}

function coneTangency(cone, other) {
  const half = cone.halfAngle * DEGREE;
  const [axis, feature] = [cone, other].map(featureOf);
  if (other.type === 'plane') {
    const apex = { kind: 'centre', point: cone.apex };
    return Math.max(offFrom(apex, feature, 0), Math.abs(angleBetween(axis, feature) - half));
  }
  if (other.type === 'cylinder') {
    const deviation = signedDistanceTo(cone);
    const closest = lowest((t) => deviation(...addScaled(other.point, other.direction, t)));
    return Math.abs(closest - other.radius);
  }
  const otherHalf = other.halfAngle * DEGREE;
  const ruling = normalize(
    addScaled(scale(cone.direction, Math.sin(otherHalf)), other.direction, Math.sin(half)),
  );
  return Math.max(
    Math.abs(angleBetween(axis, feature) - half - otherHalf),
    norm(reject(subtract(cone.apex, other.apex), ruling)),
  );
}

function cylinderTangency(cylinder, other) {
  const [a, b] = [cylinder, other].map(featureOf);
  if (angleBetween(a, b) < NEARLY || b.kind === 'flat') {
    return offFrom(a, b, ...touching(cylinder, other));
  }
  const across = normalize(cross(a.vector, b.vector));
  return nearest(Math.abs(dot(subtract(a.point, b.point), across)), touching(cylinder, other));
}

const tangencies = {
  circle: ballTangency,
  sphere: ballTangency,
  torus: torusTangency,
  cone: coneTangency,
  cylinder: cylinderTangency,
};

function tangency(a, b) {
  const type = Object.keys(tangencies).find((each) => each === a.type || each === b.type);
  return type === a.type ? tangencies[type](a, b) : tangencies[type](b, a);
}

/** How far two shapes of one type are apart, wherever each puts its `point` on itself. */
export function difference(a, b) {
  if (a.type === 'translation') return distance(a.step, b.step);
  const fields = fieldsOf(a.type).filter((field) => field in a);
  return Math.max(
    offFrom(featureOf(a), featureOf(b), 0),
    ...fields.map((field) => {
      if (field === 'center' || field === 'apex') return distance(a[field], b[field]);
      if (field === 'angle') return 0;
      return typeof a[field] === 'number' ? Math.abs(a[field] - b[field]) : 0;
    }),
  );
}

/** `start` is the model that was fitted, whose start values `fixed` keeps. */
export function violation(model, { type, of, value }, start = model) {
  const [a, b] = of.map((operand) => geometryOf(model, operand));
  const features = () => [featureOf(a), featureOf(b)];
  switch (type) {
    case 'tangent':
      return tangency(a, b);
    case 'parallel':
      return angleBetween(...features());
    case 'perpendicular':
      return Math.PI / 2 - angleBetween(...features());
    case 'angle':
      return Math.abs(angleBetween(...features()) - value * DEGREE);
    case 'concentric':
    case 'coincident':
      return offFrom(...features(), 0);
    case 'equalRadius':
      return Math.abs(radiusOf(a) - radiusOf(b));
    case 'equalAngle':
      return Math.abs(a.halfAngle - b.halfAngle) * DEGREE;
    case 'equalDepth': {
      const [c, d] = of.slice(2).map((operand) => geometryOf(model, operand));
      const depth = ({ apex, center, point }, plane) =>
        Math.abs(dot(subtract(apex ?? center ?? point, plane.point), plane.normal));
      return Math.abs(depth(a, b) - depth(c, d));
    }
    case 'radius':
      return Math.abs(radiusOf(a) - value);
    case 'distance':
      if (!b) return Math.abs(norm(a.step) - value);
      // A torus has a centre as well as an axis, and either may be meant.
      return Math.min(
        offFrom(...features(), value),
        a.center && b.center ? Math.abs(distance(a.center, b.center) - value) : Infinity,
      );
    case 'fixed':
      return difference(a, geometryOf(start, of[0]));
  }
}
