/** The changes of topology that a network can make. Each leaves it whole, with stale geometry. */
import { mean } from '../../../shared/vector.ts';
import {
  cornersOf,
  isForward,
  newCorner,
  type Border,
  type Corner,
  type Network,
  type Region,
  type Side,
} from './network.ts';

/** A border's list of something, in the direction of one side. */
export function along<Item>(side: Side, items: Item[]): Item[] {
  return isForward(side) ? items : items.toReversed();
}

/** Does away with a corner that fewer than three borders are left at. Two become one. */
function dissolve(network: Network, corner: Corner): void {
  if (!corner.alive || corner.ring.length > 2) return;
  network.remove(corner);
  if (corner.ring.length === 0) return;
  const [before, after] = [corner.ring[0].twin, corner.ring[1]];
  if (before === after) {
    for (const side of after.border.sides) network.set(side, { corner: undefined });
    network.stale.borders.add(after.border);
    return;
  }
  const { sides } = network.addBorder(
    after.region,
    after.twin.region,
    [...along(before, before.border.chain), ...along(after, after.border.chain).slice(1)],
    [...along(before, before.border.guide), ...along(after, after.border.guide).slice(1)],
  );
  [before, after.twin].forEach((old, end) =>
    network.setRing(
      old.corner!,
      old.corner!.ring.map((side) => (side === old ? sides[end] : side)),
    ),
  );
  network.removeBorder(before.border);
  network.removeBorder(after.border);
}

/** Makes a region part of a neighbour, and with it any other of that neighbour's sheet that it touched. */
export function absorb(network: Network, region: Region, into: Region): void {
  const loosened: Corner[] = [];
  for (let gone: Region | undefined = region; gone;) {
    if (gone !== into) {
      for (const side of gone.sides) {
        network.set(side, { region: into });
        network.stale.borders.add(side.border);
      }
      network.setSides(into, [...into.sides, ...gone.sides]);
      network.set(into, { vertices: into.vertices.concat(gone.vertices) });
      network.remove(gone);
    }
    for (const { border, twin } of into.sides) {
      if (twin.region !== into || !border.alive) continue;
      loosened.push(...cornersOf(border));
      network.removeBorder(border);
    }
    gone = into.sides.find(({ twin }) => twin.region.kind === into.kind)?.twin.region;
  }
  for (const corner of loosened) dissolve(network, corner);
}

/** A ring's other sides, from the one after this. */
function ringAfter(side: Side): Side[] {
  const { ring } = side.corner!;
  const at = ring.indexOf(side);
  return [...ring.slice(at + 1), ...ring.slice(0, at)];
}

/** Shrinks a border between two different corners to a point, and returns the one corner that is left. */
export function collapse(network: Network, border: Border): Corner {
  const ring = border.sides.flatMap(ringAfter);
  const ends = cornersOf(border);
  network.removeBorder(border);
  for (const end of ends) network.remove(end);
  const corner = newCorner(mean(ends.map(({ guide }) => guide)));
  network.setRing(corner, ring);
  return corner;
}

/** Parts a corner in two, so that the regions left of two of its sides get a border, or become one. */
export function split(network: Network, corner: Corner, first: number, second: number): void {
  const { ring, guide } = corner;
  const [left, right] = [ring[first].region, ring[second].region];
  const { sides } = network.addBorder(left, right, [], [guide, guide]);
  network.remove(corner);
  network.setRing(newCorner([...guide]), [...ring.slice(first + 1, second + 1), sides[0]]);
  network.setRing(newCorner([...guide]), [
    ...ring.slice(second + 1),
    ...ring.slice(0, first + 1),
    sides[1],
  ]);
  if (left.kind === right.kind) absorb(network, right, left);
}

/** The ways in which a corner with this many sides can be split. */
export function splitsOf(length: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let first = 0; first < length; first++)
    for (let second = first + 2; second < length - (first === 0 ? 1 : 0); second++)
      pairs.push([first, second]);
  return pairs;
}
