/** Form, as the minimum zone of ISO 1101: the closest pair of ideal surfaces that holds every point. */
import { InputError } from '../../../shared/errors.ts';
import { pack, type Vector } from '../../../shared/vector.ts';
import { sampleOf, type Surface } from '../../geometry/surface.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { refine } from '../../geometry/surfaces/refine.ts';
import { minimax } from '../../math/minimax.ts';
import { sumOf } from '../../math/statistics.ts';
import { distancesFrom } from '../faces/own-faces.ts';
import { isCylinder, unsuited, type Feature, type Gauge } from './feature.ts';
import { polarAbout, ringsOf, taperOf, type Polar } from './sections.ts';

/** The width of the narrowest zone about a surface of the same type as `start`, and near to it. */
function minimumZone(start: Surface, positions: Float64Array): number {
  const { freedom, type } = start;
  if (positions.length / 3 <= freedom)
    throw new InputError(`any ${freedom} points lie on a ${type}, so it needs more than that`);
  const { spread } = sampleOf({ positions });
  const half = minimax({
    start,
    freedom,
    plus: (surface, step) => surface.plus(step, 0, spread),
    residuals: (surface) => distancesFrom(surface, positions),
  });
  return 2 * half;
}

const zoneOf = (face: Feature): number => minimumZone(face.surface, face.extracted());

interface Section {
  /** Its points in the plane across the face's axis, which is their origin. */
  positions: Float64Array;
  circle: Surface;
  height: number;
}

/** The sections of a cylinder or cone across its own axis. */
function sectionsOf(face: Feature): Section[] {
  const { surface } = face;
  const points = polarAbout(surface, face.extracted());
  const heightOf = ({ height }: Polar): number => height;
  const designed = Math.tan(surface.angle);
  const taper =
    designed + taperOf(points, heightOf, ({ radius, height }) => radius - designed * height);
  return ringsOf(points, heightOf).map((ring) => {
    const height = sumOf(ring, heightOf) / ring.length;
    const radii = ring.map((point) => point.radius - taper * (point.height - height));
    const positions = pack(
      ring.map(({ angle }, at) => [radii[at] * Math.cos(angle), radii[at] * Math.sin(angle), 0]),
    );
    const start = surfaceOf({ type: 'circle', center: [0, 0], radius: radii[0] });
    return { positions, height, circle: refine(start, positions, [...ring.keys()]).surface };
  });
}

/** The diameter of the thinnest cylinder that holds points which lie near the z axis. */
function thinnestCylinder(points: Vector[]): number {
  const positions = pack(points);
  const { centroid, spread } = sampleOf({ positions });
  const start = surfaceOf({ type: 'cylinder', point: centroid, direction: [0, 0, 1], radius: 0 });
  const radius = minimax({
    start,
    freedom: start.freedom - 1,
    plus: (axis, step) => axis.plus([...step, 0], 0, spread),
    residuals: (axis) => distancesFrom(axis, positions),
  });
  return 2 * radius;
}

export const straightness: Gauge = ({ faces: [face] }) => {
  const { surface } = face;
  if (surface.isFlat && surface.dimension === 2) return { value: zoneOf(face) };
  if (!surface.hasAxis || surface.hasCentre)
    unsuited(face, "a line, or a cylinder's or cone's axis");
  const centres = sectionsOf(face).map(({ circle: { point }, height }) => point.with(2, height));
  if (centres.length < 3)
    throw new InputError(`"${face.name}" has points for fewer than 3 sections`);
  return {
    value: thinnestCylinder(centres),
    note: `Of the axis, through the centres of ${centres.length} sections.`,
  };
};

export const flatness: Gauge = ({ faces: [face] }) => {
  if (!face.surface.isFlat || face.surface.dimension === 2) unsuited(face, 'a plane');
  return { value: zoneOf(face) };
};

export const roundness: Gauge = ({ faces: [face] }) => {
  const { surface } = face;
  if (surface.locus === 'centre') return { value: zoneOf(face) };
  if (!surface.hasAxis || surface.hasCentre) unsuited(face, 'a circle, cylinder, cone or sphere');
  const zones = sectionsOf(face).map(({ circle, positions }) => minimumZone(circle, positions));
  return {
    value: Math.max(...zones),
    note: zones.length > 1 ? `The worst of ${zones.length} sections.` : undefined,
  };
};

export const cylindricity: Gauge = ({ faces: [face] }) => {
  if (!isCylinder(face.surface)) unsuited(face, 'a cylinder');
  return { value: zoneOf(face) };
};
