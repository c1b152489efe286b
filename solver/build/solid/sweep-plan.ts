/** A 2D fit as bodies: its profiles extruded, revolved, or left flat. */
import { intoFrame } from '../../../shared/isometry.ts';
import type { ExportOptions, FittedScan } from '../../../shared/operations.ts';
import type { FitResult } from '../../../shared/result.ts';
import {
  addScaled,
  cross,
  DEGREE,
  dot,
  scale,
  subtract,
  to3D,
  TURN,
  UP,
} from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import {
  place,
  planePlacement,
  XY_PLANE,
  type Attempt,
  type Body,
  type Motion,
  type Placement,
  type Plan,
} from '../../topology/body.ts';
import { isClosed, nestProfiles } from '../../topology/nest.ts';
import { enclosedArea, segmentLength, type Profile } from '../../topology/profile.ts';
import { EXACT, noiseTolerance } from '../copies/copies.ts';
import { buildProfiles } from '../profile/profiles.ts';
import { halfSection, moveProfile, squareToAxis } from './half-section.ts';

/** The depth, in mm, of an open profile's surfaces where nothing gives one. */
const DEFAULT_DEPTH = 10;
/** A mirror line this near to the axis in direction, and within the noise in place, is the axis. */
const SAME_DIRECTION = Math.sin(0.5 * DEGREE);
/** Squaring a profile to the axis may shift it by this share of the rms, which the scan cannot show. */
const SQUARING_SHARE = 0.5;
/** A shift of less than this many mm earns no warning: CAD systems do not resolve it in an import. */
const NOTABLE_SHIFT = 0.001;
/** The first half of a section is revolved unless it has less than this share of the other's area. */
const AS_GOOD = 0.9;

/** The axis to revolve about: the fit's own mirror line if one lies there, as its constraints refer to that. */
export function axisOfRevolution(result: FitResult, { point, direction }: Axis): Axis {
  for (const mirror of result.symmetries) {
    if (mirror.type !== 'mirror') continue;
    const { normal } = mirror;
    const apart = dot(subtract(mirror.point, point), normal);
    if (Math.abs(dot(normal, direction)) > SAME_DIRECTION) continue;
    if (Math.abs(apart) > noiseTolerance(result)) continue;
    const along = [-normal[1], normal[0]];
    return {
      point: addScaled(point, normal, apart),
      direction: scale(along, Math.sign(dot(along, direction))),
    };
  }
  return { point, direction };
}

function sweep(profiles: Profile[], placement: Placement, motion?: Motion): Plan {
  const { regions, loose } = nestProfiles(profiles);
  const walls = motion ?? { type: 'extrude', depth: DEFAULT_DEPTH };
  const surfaces = (figures: Profile[]): Body[] =>
    figures.map((figure) => ({ figure, placement, motion: walls }));
  const attempts = [
    ...regions.map((figure): Attempt => ({
      subject: 'a closed profile',
      bodies: [{ figure, placement, motion }],
      otherwise: {
        subject: 'a closed profile',
        bodies: surfaces([figure.outer, ...figure.holes]),
        warning: 'A closed profile crosses itself or a hole, so it became surfaces.',
      },
    })),
    ...loose.map((figure) => ({ subject: 'an open profile', bodies: surfaces([figure]) })),
  ];
  const warnings: string[] = [];
  const open = loose.filter((profile) => !isClosed(profile)).length;
  if (open > 0) {
    const amid = loose.length > open ? ', as did the closed ones amid them' : '';
    const subject = open === 1 ? '1 profile is open' : `${open} profiles are open`;
    warnings.push(`${subject} and became surfaces${amid}.`);
  }
  if (!motion) {
    const made = [
      ...(regions.length > 0 ? ['closed profiles are flat faces'] : []),
      ...(loose.length > 0 ? [`surfaces are ${DEFAULT_DEPTH} mm deep`] : []),
    ];
    warnings.push(`The scan gives no depth, so ${made.join(' and ')}. Set one with --depth.`);
  }
  return { attempts, warnings };
}

function revolve(profiles: Profile[], result: FitResult, section: Placement, axis: Axis): Plan {
  const { point, direction } = axisOfRevolution(result, axis);
  const [one, other] = [direction, scale(direction, -1)].map((y) => {
    const x = [y[1], -y[0]];
    const toAxis = intoFrame(to3D(point), [to3D(x), to3D(y), UP]);
    const moved = profiles.map((profile) => moveProfile(toAxis, profile));
    const half = halfSection(moved, noiseTolerance(result));
    const turned = { ...section, origin: [0, 0, 0] };
    const segments = half.flatMap((profile) => (profile.type === 'chain' ? profile.segments : []));
    return {
      half,
      placement: { origin: place(section, point), x: place(turned, x), y: place(turned, y) },
      area: half.reduce((sum, profile) => sum + enclosedArea(profile), 0),
      length: segments.reduce((sum, segment) => sum + segmentLength(segment), 0),
    };
  });
  const measure = one.area + other.area > 0 ? 'area' : 'length';
  const { half, placement } = one[measure] >= AS_GOOD * other[measure] ? one : other;
  const tolerance = Math.max(SQUARING_SHARE * result.rms, EXACT);
  const squared = half.map((profile) => squareToAxis(profile, tolerance));
  const figures = squared.map(({ profile }) => profile);
  const plan = sweep(figures, placement, { type: 'revolve', radians: TURN });
  const shift = squared.reduce((most, figure) => Math.max(most, figure.shift), 0);
  if (shift > NOTABLE_SHIFT) {
    plan.warnings.push(
      `The profile was moved by up to ${shift.toPrecision(2)} mm, so that it revolves to true ` +
        'cylinders, planes and spheres.',
    );
  }
  return plan;
}

export function planSweep(scan: FittedScan, { observed, depth }: ExportOptions): Plan {
  const { result } = scan;
  const { profiles, warnings } = buildProfiles(scan, { observed });
  if (profiles.length === 0) return { attempts: [], warnings };
  const section = planePlacement(result.plane ?? XY_PLANE);
  const extrude = (from: number, to: number): Plan => {
    const origin = addScaled(section.origin, cross(section.x, section.y), from);
    return sweep(profiles, { ...section, origin }, { type: 'extrude', depth: to - from });
  };
  const found = result.sweep;
  const from = found?.type === 'extrusion' ? found.from : 0;
  let plan: Plan;
  if (depth !== undefined) plan = extrude(from, from + depth);
  else if (!found) plan = sweep(profiles, section);
  else if (found.type === 'extrusion') plan = extrude(from, found.to);
  else plan = revolve(profiles, result, section, found);
  if (depth === undefined && found?.type === 'extrusion' && found.openEnds) {
    plan.warnings.push('An end face was not scanned, so the extrusion stops where the points do.');
  }
  return { ...plan, warnings: [...warnings, ...plan.warnings] };
}
