/**
 * Computes the geometry of a network's stale parts, and their cost. The cost is what the search lowers:
 * a small price for each edge, more for each noise by which an edge or a vertex misses its surfaces, more
 * again where it runs away from the scan, and `FAULT` for what no valid solid has.
 */
import { add, cross, distance, mean, norm, subtract, type Vector } from '../../../shared/vector.ts';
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
import { worstDistance, type Surface } from '../../geometry/surface.ts';
import { PatchSurface, type FaceSurface } from '../../geometry/surfaces/patch.ts';
import type { PointTree } from '../../math/point-tree.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import { FREE } from '../../scan/points/oriented-points.ts';
import { isInsideOut, sweptBy } from './chart.ts';
import { patchPath, rimPath, settled } from './guided-path.ts';
import { along } from './moves.ts';
import {
  cornersOf,
  FAULT,
  isMending,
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
/** The price of a region of facets, or of a patch that the model does not have. */
const MENDING_PRICE = 60;
/** Surfaces that come this close along a contact, as a share of the noise, are taken to be tangent. */
const TOUCHING = 0.3;
/** An edge and the scan bear each other out within this many steps. */
const SUPPORT = 3;
/** A corner of a patch that is this many steps farther from its guide is a fault. */
const FARTHEST = 10;
const PROBES = 12;
/** A patch is bent by this share of the widest gap at no cost. */
const PLIABLE = 0.5;
/** A patch whose outline holds under this share of its area in the mesh has collapsed. */
const SHRUNKEN = 0.2;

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

export function fieldsOf(sides: Side[]): FaceSurface[] {
  return [...new Set(sides.flatMap(({ region }) => region.sheet?.surface ?? []))];
}

/** The primitives, on which edges and vertices must lie. A patch is bent to meet them. */
export function surfacesOf(sides: Side[]): Surface[] {
  return fieldsOf(sides).filter((each): each is Surface => !(each instanceof PatchSurface));
}

export function patchesOf(sides: Side[]): PatchSurface[] {
  return fieldsOf(sides).filter((each) => each instanceof PatchSurface);
}

/** The surfaces that have a say in where these sides run. A mending patch has none: the mesh speaks for it. */
function guidesOf(sides: Side[]): FaceSurface[] {
  return fieldsOf(sides.filter(({ region }) => !isMending(region)));
}

/** How much farther than is harmless the patches must be bent to reach these points. */
function strainOf(sides: Side[], points: Vector[], evidence: Evidence): number {
  let most = 0;
  for (const { region } of sides) {
    const surface = region.sheet?.surface;
    if (!(surface instanceof PatchSurface)) continue;
    // A mending patch has no shape of its own to keep.
    most = Math.max(most, worstDistance(surface, points) / (isMending(region) ? 2 : 1));
  }
  return Math.max(0, most - PLIABLE * widestGap(evidence));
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
  const patches = patchesOf(ring);
  const near = patches.length > 0 ? settled(guidesOf(ring), guide, evidence.step) : guide;
  const met = surfaces.length > 0 ? meetingPoint(surfaces, contacts, near, evidence) : near;
  const gapOf = (place: Vector): number =>
    Math.max(gapAt(surfaces, place), strainOf(ring, [place], evidence));
  // Nearly tangent primitives may meet far beyond the patch.
  const point =
    patches.length > 0 ? leastBy([met, settled(surfaces, near, evidence.step)], gapOf) : met;
  network.set(corner, { point: [...point] });
  const gap = gapOf(point);
  const pinched = new Set(ring.map(({ region }) => region)).size < ring.length;
  const faulty = !(gap <= widestGap(evidence));
  // A patch's borders follow the mesh, so nothing else charges for a corner that leaves it.
  const travel =
    patches.length > 0 ? Math.max(0, distance(point, guide) / evidence.step - SUPPORT) : 0;
  const cost = missCost(gap, evidence) + (pinched ? MISS_PRICE : 0) + MISS_PRICE * travel;
  network.price(corner, cost, faulty || travel > FARTHEST);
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
  const fields = fieldsOf(border.sides);
  if (fields.length < 2) path = rimPath(guide, ends, fields[0], evidence.step);
  else if (surfaces.length < 2)
    path = patchPath(guide, ends, guidesOf(border.sides), surfaces[0], evidence.step);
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
  const miss = Math.max(gap, strainOf(border.sides, evenly(path, PROBES), evidence));
  const stray = fields.length === 2 ? strayed(border, path, evidence) : 0;
  const cost =
    EDGE_PRICE + missCost(miss, evidence) + (met ? 0 : MISS_PRICE) + (vanishes ? FAULT : 0) + stray;
  network.price(border, cost || 10 * FAULT, vanishes || !(miss <= widestGap(evidence)));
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
      const bent = region.sheet.surface instanceof PatchSurface ? evidence.step / 2 : 0;
      const margin = evidence.noise + border.gap + other.gap + bent;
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
  if (!chart || !sheet) return network.price(region, region.kind === FREE ? MENDING_PRICE : 0);
  const [area, advance, length] = [0, 1, 2].map((slot) =>
    sumOf(sides, ({ swept }) => swept![slot]),
  );
  const meshArea = meshAreaOf(region, step);
  const least = Math.max(
    (SAG * noise * length) / 2,
    sheet.surface instanceof PatchSurface ? SHRUNKEN * meshArea : 0,
    // The kernel's face must have about the mesh's area, but for a strip round its outline.
    Math.abs(advance) < 1 ? meshArea / 2 - 2 * step * length : 0,
  );
  const faulty =
    sides.length === 0
      ? !sheet.surface.hasCentre
      : isInsideOut(chart, sheet.sense * area, advance, meshArea, least);
  network.price(region, (faulty ? FAULT : 0) + (isMending(region) ? MENDING_PRICE : 0), faulty);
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
