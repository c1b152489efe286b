/** The features that fix a part's own coordinate frame: its main axis, mirror and largest planes. */
import type { FittedScan } from '../../../shared/operations.ts';
import {
  allCopiesOf,
  entriesOf,
  pooledStatistics,
  type FitResult,
  type FittedCopy,
  type SectionPlane,
} from '../../../shared/result.ts';
import {
  add,
  addScaled,
  basisAcross,
  canonicalSense,
  cross,
  DEGREE,
  dot,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  to3D,
  UP,
  type Vector,
} from '../../../shared/vector.ts';
import { axisOfRevolution } from '../../build/solid/sweep-plan.ts';
import { aboutAxis, type Axis } from '../../geometry/shape.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { mostBy, sumOf } from '../../math/statistics.ts';
import { segmentsOf } from '../../scan/points/segments.ts';

/** An axis along `direction`, or a plane across it. A 2D fit stands along z. */
interface Datum extends Axis {
  /** The feature's name, in the user's words. */
  name: string;
}

export interface OwnFrame {
  origin: Vector;
  axes: Vector[];
  /** What was put where: `the axis of "teeth" on Z`. */
  datums: string[];
  /** A plane to cut in: through the main axis or in the mirror, or else through the middle, across most faces. */
  section: SectionPlane;
}

/** A direction within this sine of those already fixed fixes no further one. */
const INDEPENDENT = Math.sin(20 * DEGREE);
/** A datum this near to a coordinate direction lies along it. */
const ALONG = Math.cos(1 * DEGREE);
/** The part is a turned one if this share of the points lie on surfaces about one axis. */
const TURNED_SHARE = 0.2;
const pointsIn = (copies: NamedCopy[]): number => sumOf(copies, ({ points }) => points);

function axisOf(copy: NamedCopy): Datum[] {
  const { hasAxis, hasCentre, dimension, point, direction } = surfaceOf(copy);
  if (!hasAxis && !(hasCentre && dimension === 2)) return [];
  return [{ name: `the ${hasAxis ? 'axis' : 'centre'} of ${quoted(copy.id)}`, point, direction }];
}

function planeOf(copy: NamedCopy): Datum[] {
  const { isFlat, point, direction } = surfaceOf(copy);
  return isFlat ? [{ name: `the ${copy.type} ${quoted(copy.id)}`, point, direction }] : [];
}

type NamedCopy = FittedCopy & { id: string; under: string[] };

const quoted = (id: string): string => JSON.stringify(id);

function turnedAxis(result: FitResult, copies: NamedCopy[]): Datum | undefined {
  const round = copies.filter((copy) => axisOf(copy).length > 0);
  if (round.length === 0) return undefined;
  const [axis] = axisOf(round[0]);
  const coaxial = round.filter((copy) => {
    const [{ point, direction }] = axisOf(copy);
    const apart = aboutAxis(axis, point).radial;
    return Math.abs(dot(direction, axis.direction)) > ALONG && apart <= 10 * result.rms + 1e-6;
  });
  return pointsIn(coaxial) >= TURNED_SHARE * result.points ? axis : undefined;
}

function findDatums(result: FitResult): { axis?: Datum; mirrors: Datum[]; copies: NamedCopy[] } {
  const copies = result.primitives
    .flatMap(({ id, under, copies }) => copies.map((copy) => ({ ...copy, id, under })))
    .sort((a, b) => b.points - a.points);
  const weight = (id: string): number =>
    sumOf(entriesOf(result), (entry) =>
      entry.under.includes(id) ? pooledStatistics(entry).points : 0,
    );
  const symmetries = result.symmetries.toSorted((a, b) => weight(b.id) - weight(a.id));
  const mirrors = symmetries.flatMap((mirror) => {
    if (mirror.type !== 'mirror') return [];
    const name = `the mirror ${quoted(mirror.id)}`;
    return [{ name, point: to3D(mirror.point), direction: to3D(mirror.normal) }];
  });
  if (result.sweep?.type === 'revolution') {
    const { point, direction } = axisOfRevolution(result, result.sweep);
    const across = [direction[1], -direction[0], 0];
    return { copies, mirrors: [{ name: 'the axis', point: to3D(point), direction: across }] };
  }
  // A half turn is most often two mirrors at once, and says less than any higher order.
  const [rotation] = symmetries
    .filter((symmetry) => symmetry.type === 'rotation')
    .sort((a, b) => Number(b.order > 2) - Number(a.order > 2));
  const axis = rotation && {
    name: `the ${rotation.direction ? 'axis' : 'centre'} of ${quoted(rotation.id)}`,
    point: to3D(rotation.point),
    direction: rotation.direction ?? UP,
  };
  return { axis: axis ?? turnedAxis(result, copies), mirrors, copies };
}

/** The point on the first three independent planes. */
function meetingPoint(planes: Datum[]): { origin: Vector; used: Datum[] } {
  let origin = [0, 0, 0];
  const fixed: Vector[] = [];
  const used = planes.filter(({ point, direction }) => {
    const free = fixed.reduce(reject, direction);
    if (norm(free) < INDEPENDENT) return false;
    origin = addScaled(origin, free, dot(subtract(point, origin), direction) / dot(free, free));
    return fixed.push(normalize(free));
  });
  return { origin, used };
}

export function findOwnFrame({ cloud, labels, result }: FittedScan): OwnFrame {
  const flat = result.dimension === 2;
  const { axis, mirrors, copies } = findDatums(result);
  const planes = copies.flatMap(planeOf);
  const segments = segmentsOf({ cloud, labels });
  const centroidOf = ({ label }: { label: number }): Vector =>
    add(segments.origin, segments.byLabel.get(label)?.centroid ?? [0, 0, 0]);
  const all = allCopiesOf(result).sort((a, b) => b.points - a.points);
  const total = sumOf(all, ({ points }) => points);
  const middle = all.reduce(
    (sum, copy) => addScaled(sum, centroidOf(copy), copy.points / total),
    [0, 0, 0],
  );

  const level = [axis, ...planes, ...copies.flatMap(axisOf)].find(Boolean);
  let z = flat || !level ? UP : canonicalSense(level.direction);
  const isUpright = ({ direction }: Datum): boolean => Math.abs(dot(direction, z)) < INDEPENDENT;
  const mirror = mirrors.find(isUpright);
  if (mirror && !axis && !flat) z = normalize(reject(z, mirror.direction));
  const floor = planes.find((plane) => !isUpright(plane));
  if (floor && !flat && dot(subtract(middle, floor.point), z) < 0) z = scale(z, -1);

  // The mirror faces along x. Failing that, y points at a pattern's copy, or away from a wall.
  const member = axis && copies.find(({ under }) => under.length > 0);
  const spoke = member && subtract(axisOf(member)[0]?.point ?? centroidOf(member), axis.point);
  const wall = planes.find(isUpright);
  const inward =
    wall && scale(wall.direction, dot(subtract(middle, wall.point), wall.direction) < 0 ? -1 : 1);
  const steps = result.symmetries.flatMap((one) =>
    one.type === 'translation' ? [to3D(one.step)] : [],
  );
  const x = [
    mirror &&
      (result.sweep?.type === 'revolution' ? mirror.direction : canonicalSense(mirror.direction)),
    spoke && cross(spoke, z),
    inward && cross(inward, z),
    ...steps,
    basisAcross(z)[0],
  ]
    .map((direction) => reject(direction ?? z, z))
    .filter((direction) => norm(direction) > 1e-6)
    .map(normalize)[0];
  const y = cross(z, x);

  const axes = [x, y, z];
  const squarely = ({ direction }: Datum): number =>
    axes.findIndex((one) => Math.abs(dot(one, direction)) > ALONG);
  const through = (point: Vector, directions: Vector[]): Datum[] =>
    directions.map((direction) => ({ name: '', point, direction }));
  const { origin, used } = meetingPoint([
    ...(flat ? through([0, 0, 0], [z]) : []),
    ...(axis ? through(axis.point, [x, y]) : []),
    ...[mirror, floor, ...mirrors, ...planes]
      .filter((one) => !!one)
      .filter((one) => squarely(one) >= 0),
    ...through(middle, axes),
  ]);
  const places = flat ? ['the Y axis', 'the X axis'] : ['YZ', 'XZ', 'XY'];
  const placed = [...new Set([...(mirror && axis ? [mirror] : []), ...used])];
  const datums = [
    ...(axis ? [`${axis.name} on ${flat ? 'the origin' : 'Z'}`] : []),
    ...(level && !axis && !floor && !flat ? [`${level.name} along Z`] : []),
    ...placed.flatMap((one) => (one.name ? [`${one.name} on ${places[squarely(one)]}`] : [])),
  ];
  const profileAcross = (normal: Vector): number =>
    planes.filter(({ direction }) => Math.abs(dot(direction, normal)) < INDEPENDENT).length +
    copies.flatMap(axisOf).filter(({ direction }) => Math.abs(dot(direction, normal)) > ALONG)
      .length;
  const normal = axis || mirror ? x : mostBy([z, x, y], profileAcross);
  const height = axis || mirror ? 0 : dot(subtract(middle, origin), normal);
  const section = { point: addScaled(origin, normal, height), normal, xAxis: normal === x ? y : x };
  return { origin, axes, datums, section };
}
