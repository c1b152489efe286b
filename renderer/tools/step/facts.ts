/** The figures of a model, a face, a symmetry and a group, in the user's unit. */
import type { CongruentGroup, FaceSymmetry } from '../../../shared/brep-analysis.ts';
import type { StepFace, StepShape } from '../../../shared/step-model.ts';
import { norm, subtract, type Vector } from '../../../shared/vector.ts';
import { unit } from '../../state/preferences.ts';
import { formatCount, formatFixed, formatSignificant } from '../../controls/quantity.ts';
import { formatTabled, MILLIMETRES } from '../../controls/quantity.ts';
import { directionOf, formatCoverage } from './entries.ts';

export type Facts = Record<string, string>;

const inUnit = (value: number, power = 1): number => value / MILLIMETRES[unit.value] ** power;
const length = (value: number): string => `${formatTabled(value, unit.value)} ${unit.value}`;
const area = (value: number): string => `${formatSignificant(inUnit(value, 2), 5)} ${unit.value}²`;
const direction = (vector: Vector): string => vector.map((x) => formatFixed(x)).join(', ');
const place = (point: Vector): string =>
  `${point.map((x) => formatFixed(inUnit(x), 3)).join(', ')} ${unit.value}`;

export function modelFacts({ faces, solids, volume, min, max }: StepShape): Facts {
  const size = subtract(max, min).map((side) => formatSignificant(inUnit(side)));
  return {
    Solids: formatCount(solids),
    Faces: formatCount(faces.length),
    Size: `${size.join(' × ')} ${unit.value}`,
    Area: area(faces.reduce((sum, face) => sum + face.area, 0)),
    ...(solids > 0 && { Volume: `${formatSignificant(inUnit(volume, 3), 5)} ${unit.value}³` }),
  };
}

function geometryFacts({ geometry, outward }: StepFace): Facts {
  const side = outward > 0 ? 'convex' : 'concave';
  switch (geometry.type) {
    case 'plane':
      return { Type: 'Plane', Normal: direction(geometry.normal.map((x) => x * outward)) };
    case 'sphere':
      return { Type: `Sphere, ${side}`, Diameter: length(2 * geometry.radius) };
    case 'cylinder':
      return {
        Type: `Cylinder, ${side}`,
        Diameter: length(2 * geometry.radius),
        Direction: direction(geometry.direction),
      };
    case 'cone':
      return {
        Type: `Cone, ${side}`,
        'Half angle': `${formatFixed(geometry.halfAngle)}°`,
        Direction: direction(geometry.direction),
      };
    case 'torus':
      return {
        Type: `Torus, ${side}`,
        'Major radius': length(geometry.majorRadius),
        'Minor radius': length(geometry.minorRadius),
      };
    default:
      return { Type: 'Freeform' };
  }
}

export function faceFacts(face: StepFace): Facts {
  return {
    ...geometryFacts(face),
    ...(face.recognised && { 'In the file': 'A spline or sweep' }),
    Area: area(face.area),
    Centroid: place(face.centroid),
  };
}

export function symmetryFacts(symmetry: FaceSymmetry): Facts {
  return {
    [symmetry.global ? 'Global' : 'Partial']: `${formatCoverage(symmetry)} of the area`,
    ...(symmetry.type === 'rotation' && {
      Order: `${symmetry.order}, every ${Number((360 / symmetry.order).toFixed(4))}°`,
    }),
    [symmetry.type === 'mirror' ? 'Normal' : 'Direction']: direction(directionOf(symmetry)),
    ...(symmetry.type === 'translation'
      ? { Pitch: length(norm(symmetry.step)), Copies: formatCount(symmetry.count ?? 2) }
      : { Through: place(symmetry.point) }),
  };
}

export function groupFacts(group: CongruentGroup): Facts {
  return {
    Members: formatCount(group.members.length),
    'Faces of each': formatCount(group.members[0].length),
    'Area of each': area(group.area),
  };
}

/** The members that the first reaches only by a reflection. */
export function mirrorImages({ members, isometries }: CongruentGroup): Set<number> {
  const rigid = new Set(isometries.filter(({ mirrored }) => !mirrored).map(({ to }) => to));
  return new Set([...members.keys()].filter((member) => member > 0 && !rigid.has(member)));
}
