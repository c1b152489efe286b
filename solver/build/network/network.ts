/**
 * The regions of a labelled mesh, the borders between them and the corners where borders meet: a solid's
 * faces, edges and vertices in the making. Every change keeps the surface closed, and can be taken back.
 */
import type { Vector } from '../../../shared/vector.ts';
import type { Contact } from '../../geometry/curves/contact.ts';
import type { PathTree } from '../../geometry/curves/path-crossing.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { FREE, type Sheet } from '../../scan/points/oriented-points.ts';
import type { Chart } from './chart.ts';

interface Part {
  alive: boolean;
  /** Its share of the network's cost, and whether that is for a fault that no solid may have. */
  cost: number;
  faulty: boolean;
}

export interface Region extends Part {
  /** The index of its sheet, or `FREE` or `OPEN`; only the first has a `sheet` and a `chart`. */
  kind: number;
  sheet?: Sheet;
  chart?: Chart;
  sides: Side[];
  /** The mesh's vertices that it covers. */
  vertices: number[];
}

/** A border as seen from the region on its left, looking down on the outside of the part. */
export interface Side {
  border: Border;
  twin: Side;
  region: Region;
  /** Where it starts, unless the border is a closed curve. */
  corner?: Corner;
  /** What it adds to its region's area and to its turns round the chart. */
  swept?: number[];
}

export interface Border extends Part {
  /** The first side runs the way of the guide and the path. */
  sides: [Side, Side];
  /** The mesh's vertices along it, and where they are. */
  chain: number[];
  guide: Vector[];
  contact?: Contact;
  /** Whether it follows its contact even though its surfaces also cross. */
  touches?: boolean;
  /** Its computed course, and the most by which that leaves the surfaces, in mm. */
  path: Vector[];
  tree?: PathTree;
  gap: number;
  crossings: { border: Border; point: Vector }[];
}

export interface Corner extends Part {
  /** The sides that start here, anticlockwise. */
  ring: Side[];
  guide: Vector;
  point: Vector;
}

export function newCorner(guide: Vector): Corner {
  return { alive: true, cost: 0, faulty: false, ring: [], guide, point: guide };
}

/** The side that follows this one round its region. */
function nextSide(side: Side): Side {
  const ring = side.twin.corner?.ring;
  return ring ? ring.at(ring.indexOf(side.twin) - 1)! : side;
}

/** Whether a region is facets, or a patch that the model does not have. */
export function isMending({ kind, sheet }: Region): boolean {
  return kind === FREE || (sheet?.surface instanceof PatchSurface && sheet.label === undefined);
}

export function isForward(side: Side): boolean {
  return side === side.border.sides[0];
}

export function loopsOf({ sides }: Region): Side[][] {
  const waiting = new Set(sides);
  return [...sides].flatMap((first) => {
    const loop: Side[] = [];
    for (let side = first; waiting.delete(side); side = nextSide(side)) loop.push(side);
    return loop.length > 0 ? [loop] : [];
  });
}

export function cornersOf({ sides }: Border): Corner[] {
  return sides.flatMap(({ corner }) => corner ?? []);
}

export class Network {
  readonly regions: Region[] = [];
  /** Every border that was ever made; some are no longer `alive`. */
  readonly borders: Border[] = [];
  cost = 0;
  /** The parts whose geometry is out of date. */
  readonly stale = {
    borders: new Set<Border>(),
    corners: new Set<Corner>(),
    regions: new Set<Region>(),
  };
  private journal: (() => void)[] = [];

  /** Changes fields in a way that `takeBack` can undo. */
  set<Item extends object>(item: Item, fields: Partial<Item>): void {
    const before: Partial<Item> = {};
    for (const key in fields) before[key] = item[key];
    this.journal.push(() => Object.assign(item, before));
    Object.assign(item, fields);
  }

  pay(amount: number): void {
    this.set<Network>(this, { cost: this.cost + amount });
  }

  price(part: Part, cost: number, faulty = false): void {
    this.pay(cost - part.cost);
    this.set(part, { cost, faulty });
  }

  /** A moment to go back to. */
  get moment(): number {
    return this.journal.length;
  }

  takeBack(moment: number): void {
    while (this.journal.length > moment) this.journal.pop()!();
    for (const parts of Object.values(this.stale)) parts.clear();
  }

  /** Makes the changes so far final. */
  commit(): void {
    this.journal = [];
  }

  remove(part: Part): void {
    this.price(part, 0);
    this.set(part, { alive: false });
  }

  addBorder(left: Region, right: Region, chain: number[], guide: Vector[]): Border {
    const [forward, backward] = [left, right].map((region) => ({ region }) as Side);
    const border: Border = {
      alive: true,
      cost: 0,
      faulty: false,
      sides: [forward, backward],
      chain,
      guide,
      path: guide,
      gap: 0,
      crossings: [],
    };
    Object.assign(forward, { border, twin: backward });
    Object.assign(backward, { border, twin: forward });
    for (const side of border.sides) this.setSides(side.region, [...side.region.sides, side]);
    this.borders.push(border);
    this.journal.push(() => this.borders.pop());
    this.stale.borders.add(border);
    return border;
  }

  /** Takes a border out of its regions and its corners' rings. */
  removeBorder(border: Border): void {
    this.remove(border);
    this.setCrossings(border, []);
    for (const side of border.sides) {
      this.setSides(
        side.region,
        side.region.sides.filter((other) => other !== side),
      );
      if (side.corner)
        this.setRing(
          side.corner,
          side.corner.ring.filter((other) => other !== side),
        );
    }
  }

  setSides(region: Region, sides: Side[]): void {
    this.set(region, { sides });
    this.stale.regions.add(region);
  }

  setRing(corner: Corner, ring: Side[]): void {
    this.set(corner, { ring });
    for (const side of ring) if (side.corner !== corner) this.set(side, { corner });
    this.stale.corners.add(corner);
  }

  /** Records the borders that this one crosses, on both parties. */
  setCrossings(border: Border, crossings: Border['crossings']): void {
    if (border.crossings.length + crossings.length === 0) return;
    this.pay(FAULT * (crossings.length - border.crossings.length));
    for (const { border: other } of border.crossings)
      this.set(other, { crossings: other.crossings.filter((each) => each.border !== border) });
    for (const { border: other, point } of crossings)
      this.set(other, { crossings: [...other.crossings, { border, point }] });
    this.set(border, { crossings });
  }
}

/** The cost of a fault: far above that of any inexactness that a solid may have. */
export const FAULT = 100;
