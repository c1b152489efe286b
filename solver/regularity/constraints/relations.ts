/**
 * Which constraints to try, and in what order: the likeliest and strongest first, so that those
 * kept are the ones that a designer would have written. Each member is tried against the leaders of
 * the groups found so far, not against every other.
 */
import { DEGREE, distance, dot, norm, sine } from '../../../shared/vector.ts';
import { directionOf } from '../../fit/constraints/orientation.ts';
import {
  aboutAxis,
  ANGLE,
  heightOver,
  MAJOR_RADIUS,
  RADIUS,
  TILT_U,
  TILT_V,
  type Shape,
} from '../../geometry/shape.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { shareDimensions } from './congruence.ts';
import { propose, type Claim, type Gate, type Judge } from './judge.ts';
import { byImportance, type Instance, type Member } from './members.ts';

const ANGLE_GATE = 3 * DEGREE;
const TANGENT_ANGLE_GATE = 10 * DEGREE;
/** These limits are shares of a radius. A gate is how near to holding a constraint must be to be tried. */
const CENTRE_GATE = 0.15;
const DEFINED_SHARE = 0.25;
const TIP_GATE = 0.8;
const RADIUS_GATE = 0.06;
const TANGENT_GATE = 0.4;
/** The gate on an offset, and the largest radius that may be constrained, as multiples of the part's size. */
const OFFSET_GATE = 0.01;
const LARGEST_RADIUS = 20;
/** With more rivals than this, a match by chance grows likely, so the gate narrows in step. */
const FEW_RIVALS = 4;
const MOST_COPIES_TRIED = 64;

const narrowed = (gate: number, rivals: number): number => gate / Math.max(1, rivals / FEW_RIVALS);
const tilt = (a: Shape, b: Shape): number => sine(directionOf(a), directionOf(b));
const isCentred = ({ locus }: Shape): boolean => locus === 'centre' || locus === 'axis';
const reachOf = ({ radius, majorRadius }: Shape): number => Math.abs(radius) + majorRadius;
const cosine = (a: Shape, b: Shape): number => Math.abs(dot(directionOf(a), directionOf(b)));

/** The pair of copies that is nearest to holding, if within `gate`. One of the two is always a first copy. */
function nearestPair(
  a: Member,
  b: Member,
  miss: (a: Shape, b: Shape) => number,
  gate: number,
): Instance[] | undefined {
  let best: Instance[] | undefined;
  let least = gate;
  const consider = (one: Instance, other: Instance): void => {
    const value = miss(one.shape, other.shape);
    // Only a clearly better pair replaces one of base copies.
    if (value < least) [best, least] = [[one, other], value / 2 - 1e-9];
  };
  for (const other of b.instances.slice(0, MOST_COPIES_TRIED)) consider(a.instances[0], other);
  for (const one of a.instances.slice(1, MOST_COPIES_TRIED)) consider(one, b.instances[0]);
  return best;
}

/** Tries each member against the earlier groups' leaders. Returns the leaders: those that joined none. */
function group(
  members: Member[],
  joins: (member: Member, leader: Member, rivals: number) => boolean,
): Member[] {
  const leaders: Member[] = [];
  for (const member of members) {
    if (!leaders.some((leader, at) => joins(member, leader, at + 1))) leaders.push(member);
  }
  return leaders;
}

function attempt(
  judge: Judge,
  type: Claim['type'],
  of: Instance[] | undefined,
  gate: Gate,
): boolean {
  return of !== undefined && propose(judge, { type, of }, gate);
}

function shareCentres(judge: Judge, members: Member[]): Member[] {
  const { size } = judge.estimate.system;
  const offset = (a: Shape, b: Shape): number => {
    if (a.hasAxis && b.hasAxis && tilt(a, b) > TANGENT_ANGLE_GATE) return Infinity;
    return norm(b.hasAxis ? b.offsetOf(a.point) : a.offsetOf(b.point));
  };
  const centred = members.filter(({ instances }) => isCentred(instances[0].shape));
  // A sphere's centre can lie on several axes, so it must not stand in for one.
  const isBall = ({ instances }: Member): number =>
    Number(instances[0].shape.locus === 'centre' && instances[0].shape.hasRadius);
  centred.sort((a, b) => isBall(a) - isBall(b));
  return group(centred, (member, leader) => {
    const reaches = [member, leader].map(
      ({ instances }) => reachOf(instances[0].shape) || size / 4,
    );
    const { under, segment } = member.instances[0];
    const axis = leader.instances[0];
    // The short arc at a tooth's tip hardly shows its centre, yet is expected to be on the axis.
    const turned = segment !== undefined && under.includes(axis.element);
    const length = turned
      ? TIP_GATE * aboutAxis(axis.shape, segment.centroid).radial
      : CENTRE_GATE * Math.min(...reaches, size / 2);
    const pair = nearestPair(member, leader, offset, length);
    const angle = turned ? TANGENT_ANGLE_GATE : ANGLE_GATE;
    const gate = { length, angle, expected: member.isSymmetry || turned };
    return attempt(judge, 'concentric', pair, gate);
  });
}

/** A centre or axis that a mirror maps onto itself lies in it. */
function centreOnMirrors(judge: Judge, centres: Member[], mirrors: Member[]): void {
  const { size } = judge.estimate.system;
  const offset = (a: Shape, mirror: Shape): number =>
    a.hasAxis && cosine(a, mirror) > ANGLE_GATE ? Infinity : Math.abs(heightOver(mirror, a.point));
  for (const member of centres) {
    const length = Math.min(
      2 * OFFSET_GATE * size,
      CENTRE_GATE * (reachOf(member.instances[0].shape) || size),
    );
    const gate = member.isSymmetry
      ? { length: 5 * length, angle: ANGLE_GATE, expected: true }
      : { length, angle: ANGLE_GATE };
    for (const mirror of mirrors) {
      attempt(judge, 'coincident', nearestPair(member, mirror, offset, gate.length), gate);
    }
  }
}

/** Whether two surfaces may touch. Those that only cross, or are the same, also meet the equation for it. */
function mayTouch(a: Shape, b: Shape): boolean {
  if (a.type !== b.type || (a.hasAxis && a.hasCentre)) return true;
  if (!a.hasRadius || (a.hasAxis && tilt(a, b) >= TANGENT_ANGLE_GATE)) return false;
  return norm(a.offsetOf(b.point)) > RADIUS_GATE * Math.min(a.radius, b.radius);
}

function joinSmoothly(judge: Judge, members: Member[], neighbours: [number, number][]): void {
  const byLabel = new Map(members.flatMap(({ instances }) => instances.map((i) => [i.label, i])));
  const copyCount = (pair: Instance[]): number =>
    pair.filter(({ operand }) => typeof operand !== 'string').length;
  const pairs = neighbours
    .map((labels) => labels.flatMap((label) => byLabel.get(label) ?? []))
    .filter(([a, b]) => b && a.element !== b.element && mayTouch(a.shape, b.shape))
    .sort((a, b) => copyCount(a) - copyCount(b));
  const tried = new Map<string, number>();
  for (const pair of pairs) {
    pair.sort((a, b) => Number(a.shape.isFlat) - Number(b.shape.isFlat) || b.element - a.element);
    // Two members meet in few different ways, however many copies they have.
    const gap = distance(pair[0].shape.point, pair[1].shape.point);
    const key = `${pair[0].element} ${pair[1].element} ${gap.toPrecision(3)}`;
    const both = `${pair[0].element} ${pair[1].element}`;
    if (tried.has(key) || (tried.get(both) ?? 0) >= FEW_RIVALS) continue;
    tried.set(key, 1).set(both, (tried.get(both) ?? 0) + 1);
    const radii = pair.flatMap(({ shape }) => (shape.hasRadius ? shape.radius : []));
    const usual = TANGENT_GATE * Math.min(...radii, judge.estimate.system.size / 20);
    const length = Math.max(usual, ...pair.map(({ precision }) => 2 * (precision?.scatter ?? 0)));
    attempt(judge, 'tangent', pair, { length, angle: TANGENT_ANGLE_GATE });
  }
}

function sharePlanes(judge: Judge, members: Member[]): void {
  const offset = (a: Shape, b: Shape): number =>
    tilt(a, b) > ANGLE_GATE ? Infinity : Math.abs(heightOver(b, a.point));
  const flats = members.filter(({ instances }) => instances[0].shape.isFlat);
  const length = OFFSET_GATE * judge.estimate.system.size;
  group(flats, (member, leader) => {
    const pair = nearestPair(member, leader, offset, length);
    return attempt(judge, 'coincident', pair, { length, angle: ANGLE_GATE });
  });
}

function alignDirections(judge: Judge, members: Member[]): Member[] {
  const directed = members.filter(({ instances }) => instances[0].shape.locus !== 'centre');
  const meet = (member: Member, leader: Member, rivals: number, along: boolean): boolean => {
    const turned = [member, leader].map(
      ({ instances }) =>
        instances.filter(({ shape }) => tilt(shape, instances[0].shape) > 1e-3).length,
    );
    const angle = narrowed(ANGLE_GATE, rivals + (turned[0] + turned[1]) / 2);
    const pair = nearestPair(member, leader, along ? tilt : cosine, angle);
    if (!pair) return false;
    const alike = pair[0].shape.isFlat === pair[1].shape.isFlat;
    // A row of holes leaves its step along their axes free.
    const [one, row] = pair;
    const expected = !along && row.shape.type === 'translation' && one.under.includes(row.element);
    const gate = { length: Infinity, angle, expected };
    return attempt(judge, alike === along ? 'parallel' : 'perpendicular', pair, gate);
  };
  const leaders = group(directed, (member, leader, rivals) => meet(member, leader, rivals, true));
  leaders.forEach((member, index) =>
    leaders.slice(0, index).forEach((leader, at) => meet(member, leader, at + 1, false)),
  );
  return leaders;
}

function surroundsCentre({ shape, segment }: Instance): boolean {
  return (
    !!segment &&
    !shape.has(MAJOR_RADIUS) &&
    norm(shape.offsetOf(segment.centroid)) < shape.radius / 3
  );
}

function shareRadii(judge: Judge, members: Member[]): Member[] {
  const round = members.filter(({ instances }) => instances[0].shape.hasRadius);
  return group(round, ({ instances: [one] }, { instances: [other] }, rivals) => {
    const length = narrowed(RADIUS_GATE, Math.sqrt(FEW_RIVALS * rivals)) * other.shape.radius;
    if (Math.abs(one.shape.radius - other.shape.radius) > 4 * length) return false;
    // A hole has a fillet's radius only by chance.
    if (surroundsCentre(one) !== surroundsCentre(other)) return false;
    return attempt(judge, 'equalRadius', [one, other], { length, angle: Infinity });
  });
}

/** Whether a member is known well enough to constrain. In 3D, a scrap of a face would meet any constraint. */
function isDefined(
  { estimate }: Judge,
  { isSymmetry, instances: [{ element, shape, under }] }: Member,
): boolean {
  const { system, offsets, covariance, shift, origin } = estimate;
  if (isSymmetry || system.dimension === 2) return true;
  if (
    shape.type === 'cylinder' &&
    under.some((symmetry) => (origin[symmetry] as Symmetry).order > 2)
  )
    return true;
  if (reachOf(shape) > LARGEST_RADIUS * system.size) return false;
  // An axis's tilt is left out, since a short bore is still a bore.
  const limits = new Map([
    ...(shape.isFlat ? [TILT_U, TILT_V] : [ANGLE]).map(
      (each) => [each, ANGLE_GATE * system.size] as const,
    ),
    [RADIUS, shape.hasRadius ? DEFINED_SHARE * shape.radius : Infinity],
    [MAJOR_RADIUS, DEFINED_SHARE * reachOf(shape)],
  ]);
  return shape.unknowns.every((unknown, at) => {
    const variance = covariance[(offsets[element] + at) * (shift.length + 1)];
    return Math.sqrt(variance) < (limits.get(unknown) ?? Infinity);
  });
}

/** The members that lead the groups of one direction and of one radius. */
export interface Leaders {
  directions: Member[];
  radii: Member[];
}

export function proposeRelations(judge: Judge, neighbours: [number, number][]): Leaders {
  const members = byImportance(judge.members).filter((member) => isDefined(judge, member));
  const symmetries = members.filter(({ isSymmetry }) => isSymmetry);
  const mirrors = symmetries.filter(({ instances }) => instances[0].shape.isFlat);
  centreOnMirrors(judge, shareCentres(judge, members), mirrors);
  joinSmoothly(judge, members, neighbours);
  sharePlanes(judge, members);
  const directions = alignDirections(judge, members);
  const radii = shareRadii(judge, members);
  shareDimensions(judge, members, neighbours);
  return { directions, radii };
}
