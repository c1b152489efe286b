/**
 * Computes the geometry of a network's stale parts, and their cost. The cost is what the search lowers:
 * a small price for each edge, more for each noise by which an edge or a vertex misses its surfaces, more
 * again where it runs away from the scan, and `FAULT` for what no valid solid has.
 */
import {
  add,
  addScaled,
  cross,
  distance,
  mean,
  norm,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { contactAlong, contactPath, ontoContact } from '../../geometry/curves/contact.ts';
import {
  gapAt,
  meetingPath,
  meetingPoint,
  SAG,
  type Accuracy,
} from '../../geometry/curves/meeting.ts';
import { comesNear, crossingOf, pathTree } from '../../geometry/curves/path-crossing.ts';
import { passesNear, pointAlong, polylineCurve } from '../../geometry/curves/space-curve.ts';
import type { Surface } from '../../geometry/surface.ts';
import type { PointTree } from '../../math/point-tree.ts';
import { evenly } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { FREE } from '../surface/oriented-points.ts';
import { isInsideOut, sweptBy } from './chart.ts';
import { along } from './moves.ts';
import {
  cornersOf,
  FAULT,
  type Border,
  type Corner,
  type Network,
  type Region,
  type Side,
} from './network.ts';

/** What a network is measured against. */
export interface Evidence extends Accuracy {
  /** The scan's points, and the vertices of its mesh. */
  tree: PointTree;
  vertices: Float64Array;
}

export const EDGE_PRICE = 2;
/** The cost of missing a surface by the noise, and of an edge between surfaces that do not meet. */
const MISS_PRICE = 10;
/** The price of a region of facets. */
const FACETS_PRICE = 60;
/** Surfaces that come this close along a contact, as a share of the noise, are taken to be tangent. */
const TOUCHING = 0.3;
/** An edge and the scan bear each other out within this many steps. */
const SUPPORT = 3;
const PROBES = 12;

/** The widest gap that an edge may bridge, in mm. Beyond it, the mesh would have shown a face between. */
function widestGap({ noise, step }: Accuracy): number {
  return Math.max(3 * noise, step);
}

function missCost(gap: number, evidence: Evidence): number {
  const limit = widestGap(evidence);
  if (gap <= limit)
    return MISS_PRICE * Math.log1p(gap / evidence.noise) + (FAULT / 4) * (gap / limit);
  return FAULT * Math.sqrt(gap / limit);
}

export function surfacesOf(sides: Side[]): Surface[] {
  return [...new Set(sides.flatMap(({ region }) => region.sheet?.surface ?? []))];
}

function findContact({ sides, guide, touches }: Border, evidence: Evidence): Border['contact'] {
  const surfaces = surfacesOf(sides);
  const contact =
    surfaces.length === 2
      ? contactAlong(surfaces[0], surfaces[1], guide, evidence.step)
      : undefined;
  if (!contact || touches || contact.gap < TOUCHING * evidence.noise) return contact;
  const ends = [guide[0], guide[guide.length - 1]].map((end) =>
    meetingPoint(surfaces, [], end, evidence),
  );
  const crosses =
    gapAt(surfaces, ends[0]) + gapAt(surfaces, ends[1]) < contact.gap / 10 &&
    meetingPath(surfaces, guide, [ends[0], ends[1]], evidence).met;
  return crosses ? undefined : contact;
}

function placeCorner(network: Network, corner: Corner, evidence: Evidence): void {
  const { ring, guide } = corner;
  const surfaces = surfacesOf(ring);
  const contacts = ring.flatMap(({ border }) => border.contact ?? []);
  const point = surfaces.length > 0 ? meetingPoint(surfaces, contacts, guide, evidence) : guide;
  network.set(corner, { point: [...point] });
  const gap = gapAt(surfaces, point);
  const pinched = new Set(ring.map(({ region }) => region)).size < ring.length;
  network.price(
    corner,
    missCost(gap, evidence) + (pinched ? MISS_PRICE : 0),
    !(gap <= widestGap(evidence)),
  );
}

/** The course of a border with facets or the rim of the scan: the guide, smoothed, with a point for each of its own. */
function rimPath(
  guide: Vector[],
  ends: Vector[],
  surface: Surface | undefined,
  step: number,
): Vector[] {
  const last = guide.length - 1;
  let path = guide;
  for (let round = 0; round < 4; round++) {
    path = path.map((point, index, all) => {
      if (index > 0 && index < last) return mean([all[index - 1], point, point, all[index + 1]]);
      return ends.length > 0 ? point : mean([all[last - 1], point, point, all[1]]);
    });
  }
  // Where a corner has moved, the stretch that it may have passed is drawn straight.
  ends.forEach((end, which) => {
    const at = (rank: number): number => (which === 0 ? rank : last - rank);
    const passed = distance(end, guide[at(0)]) + step;
    let count = 1;
    while (count < last / 2 && distance(path[at(count)], guide[at(0)]) < passed) count++;
    const span = subtract(path[at(count)], end);
    for (let rank = 0; rank < count; rank++) path[at(rank)] = addScaled(end, span, rank / count);
  });
  path = path.map((point) => surface?.project(point).point ?? point);
  [path[0], path[last]] = ends.length > 0 ? ends : [path[0], path[0]];
  return path;
}

/** How many steps of a path run where there is no scan, and how many of its guide it leaves behind. */
function strayed({ guide, contact }: Border, path: Vector[], { tree, step }: Evidence): number {
  const curve = polylineCurve(path, 0);
  const probes = Array.from({ length: PROBES }, (_, rank) =>
    pointAlong(curve, ((rank + 0.5) * curve.length) / PROBES),
  );
  const bare = probes.filter(([x, y, z]) => tree.nearest(x, y, z, SUPPORT * step) < 0).length;
  const samples = evenly(guide, PROBES);
  const left = samples.filter((point) => !passesNear(curve, point, SUPPORT * step)).length;
  // Between tangent faces the labels are a poor guide.
  return (
    (bare * curve.length) / (PROBES * step) +
    ((contact ? 0.05 : 0.5) * left * guide.length) / (2 * samples.length)
  );
}

/** The area that a closed path spans, seen from where it looks largest. */
function spannedArea(path: Vector[]): number {
  const rays = path.map((point) => subtract(point, path[0]));
  return (
    norm(
      rays
        .slice(1)
        .map((ray, index) => cross(rays[index], ray))
        .reduce(add, [0, 0, 0]),
    ) / 2
  );
}

function placeBorder(network: Network, border: Border, evidence: Evidence): void {
  const { guide, contact } = border;
  const surfaces = surfacesOf(border.sides);
  const ends = cornersOf(border).map(({ point }) => point);
  let path: Vector[];
  let met = true;
  if (surfaces.length < 2) path = rimPath(guide, ends, surfaces[0], evidence.step);
  else if (contact) {
    const from = ends[0] ?? ontoContact(contact, guide[0]).point;
    path = contactPath(contact, [from, ...guide, ends[1] ?? from], SAG * evidence.noise);
  } else
    ({ path, met } = meetingPath(
      surfaces,
      guide,
      ends.length > 0 ? [ends[0], ends[1]] : undefined,
      evidence,
    ));
  const probes = path.length === 2 && surfaces.length === 2 ? [...path, mean(path)] : path;
  const gap = probes.reduce((most, point) => Math.max(most, gapAt(surfaces, point)), 0);
  network.set(border, { path, tree: pathTree(path), gap });
  const { length } = polylineCurve(path, 0);
  const isFlatLoop =
    path[0] === path[path.length - 1] && !(spannedArea(path) > SAG * evidence.noise * length);
  const vanishes = isFlatLoop || !(length > Math.max(SAG * evidence.noise, 3 * gap));
  const stray = surfaces.length === 2 ? strayed(border, path, evidence) : 0;
  const cost =
    EDGE_PRICE + missCost(gap, evidence) + (met ? 0 : MISS_PRICE) + (vanishes ? FAULT : 0) + stray;
  network.price(border, cost || 10 * FAULT, vanishes || !(gap <= widestGap(evidence)));
  for (const side of border.sides) {
    const { chart } = side.region;
    network.set(side, { swept: chart && [...sweptBy(chart, along(side, path)), length] });
  }
}

/** An end or the middle of one border that lies on another, as where a loop runs out along a line and back. */
function endOn(border: Border, other: Border, { noise }: Evidence): Vector | undefined {
  const { path } = border;
  if (border === other) return undefined;
  const middle = mean(path.slice((path.length - 1) >> 1, (path.length >> 1) + 1));
  return [path[0], middle, path[path.length - 1]].find(
    (end) =>
      end !== other.path[0] &&
      end !== other.path[other.path.length - 1] &&
      comesNear(other.tree!, end, (SAG * noise) / 10),
  );
}

function findCrossings(network: Network, border: Border, evidence: Evidence): void {
  const crossings = new Map<Border, Vector>();
  for (const { region } of border.sides) {
    if (!region.sheet) continue;
    for (const { border: other } of region.sides) {
      if (Math.max(border.gap, other.gap) > widestGap(evidence)) continue;
      const margin = evidence.noise + border.gap + other.gap;
      const point =
        crossingOf(border.tree!, other.tree!, region.sheet.surface, margin) ??
        endOn(border, other, evidence) ??
        endOn(other, border, evidence);
      if (point) crossings.set(other, point);
    }
  }
  network.setCrossings(
    border,
    [...crossings].map(([other, point]) => ({ border: other, point })),
  );
}

/** On average over all directions, a contour has three vertices for two squares of its grid. */
export function meshAreaOf({ vertices }: Region, step: number): number {
  return (vertices.length * step ** 2) / 1.5;
}

function priceRegion(network: Network, region: Region, { noise, step }: Evidence): void {
  const { chart, sheet, sides } = region;
  if (!chart || !sheet) return network.price(region, region.kind === FREE ? FACETS_PRICE : 0);
  const [area, advance, length] = [0, 1, 2].map((slot) =>
    sumOf(sides, ({ swept }) => swept![slot]),
  );
  const meshArea = meshAreaOf(region, step);
  const faulty =
    sides.length === 0
      ? !sheet.surface.hasCentre
      : isInsideOut(chart, sheet.sense * area, advance, meshArea, (SAG * noise * length) / 2);
  network.price(region, faulty ? FAULT : 0, faulty);
}

/**
 * Brings the geometry and the cost up to date, and returns the borders that were placed anew. It gives up
 * once the cost is sure to pass the ceiling, and the change must then be taken back.
 */
export function place(network: Network, evidence: Evidence, ceiling = Infinity): Border[] {
  const { stale } = network;
  const living = <Item extends { alive: boolean }>(...lists: Iterable<Item>[]): Item[] =>
    [...new Set(lists.flatMap((list) => [...list]))].filter(({ alive }) => alive);
  const changed = living(stale.borders);
  const corners = living(stale.corners, changed.flatMap(cornersOf));
  const borders = living(
    changed,
    corners.flatMap(({ ring }) => ring.map(({ border }) => border)),
  );
  const regions = living(
    stale.regions,
    borders.flatMap(({ sides }) => sides.map(({ region }) => region)),
  );
  for (const parts of Object.values(stale)) parts.clear();
  for (const part of [...corners, ...borders, ...regions]) network.price(part, 0);
  for (const border of borders) network.setCrossings(border, []);
  const each = <Item>(
    items: Item[],
    work: (of: Network, item: Item, by: Evidence) => void,
  ): void => {
    for (const item of items) if (network.cost < ceiling) work(network, item, evidence);
  };
  for (const border of changed) network.set(border, { contact: findContact(border, evidence) });
  each(corners, placeCorner);
  each(borders, placeBorder);
  each(regions, priceRegion);
  each(borders, findCrossings);
  return borders;
}
