/**
 * The signed distance from oriented points, and the sheet that a place belongs to.
 *
 * Each sheet among the nearest points offers the height over its nearest tangent plane. Near an edge or a
 * thin wall these disagree, and an offer counts for less the more of the other planes hide its points.
 */
import { FREE, type OrientedPoints } from '../../scan/points/oriented-points.ts';

/** How many points are asked about a place within `CLOSE` spacings of the scan, and about one beyond. */
const NEAREST = 10;
const NEAREST_FROM_AFAR = 40;
const CLOSE = 1.5;
/** Gaps in the scan are bridged up to twice this many spacings, or twice this share of the part's size. */
const REACH_SPACINGS = 4;
const REACH_SHARE = 0.015;
/** What an offer still counts for behind one plane. */
const HIDDEN = 0.01;
/** In choosing a sheet, the distance from a point counts this much against the height over its plane. */
const SIDEWAYS = 0.15;

interface Offer {
  sheet: number;
  /** The nearest point, the squared distance to it, and the height over its tangent plane. */
  point: number;
  square: number;
  height: number;
  /** How many points make the offer, and the sums of their coordinates. */
  count: number;
  x: number;
  y: number;
  z: number;
}

export class PointField {
  /** Beyond this distance from every point, nothing is known. */
  readonly reach: number;
  private readonly points: OrientedPoints;
  private readonly few = new Int32Array(NEAREST);
  private readonly many = new Int32Array(NEAREST_FROM_AFAR);
  private readonly squares = new Float64Array(NEAREST_FROM_AFAR);
  private offers: Offer[] = [];

  constructor(points: OrientedPoints) {
    const { spacing, size } = points.scale;
    this.points = points;
    this.reach = Math.max(REACH_SPACINGS * spacing, REACH_SHARE * size);
  }

  /** The distance to the nearest point, from the place that was asked about last. */
  get clearance(): number {
    return Math.sqrt(this.offers[0]?.square ?? Infinity);
  }

  distance(x: number, y: number, z: number): number {
    const offers = this.gather(x, y, z);
    if (offers.length <= 1) return offers[0]?.height ?? Infinity;
    const softening = this.points.scale.spacing ** 2 / 4;
    let [sum, total] = [0, 0];
    for (const offer of offers) {
      let share = 1 / (offer.square + softening) ** 2;
      for (const other of offers) if (this.hides(other, offer)) share *= HIDDEN;
      sum += share * offer.height;
      total += share;
    }
    return sum / total;
  }

  /** The index of the sheet that a place on the surface lies on, or `FREE`. */
  sheetAt(x: number, y: number, z: number): number {
    const offers = this.gather(x, y, z);
    let [best, least] = [FREE, Infinity];
    for (const offer of offers) {
      let beyond = 0;
      for (const other of offers)
        if (this.hides(other, offer)) beyond = Math.max(beyond, Math.abs(other.height));
      const cost = Math.abs(offer.height) + beyond + SIDEWAYS * Math.sqrt(offer.square);
      if (cost < least) [best, least] = [offer.sheet, cost];
    }
    return best;
  }

  private heightOver(point: number, x: number, y: number, z: number): number {
    const { positions, normals } = this.points;
    return (
      (x - positions[3 * point]) * normals[3 * point] +
      (y - positions[3 * point + 1]) * normals[3 * point + 1] +
      (z - positions[3 * point + 2]) * normals[3 * point + 2]
    );
  }

  /** Whether one offer's plane runs between the place and the points of another. */
  private hides(screen: Offer, { sheet, count, x, y, z }: Offer): boolean {
    if (sheet === screen.sheet) return false;
    const side = this.heightOver(screen.point, x / count, y / count, z / count);
    return Math.abs(side) > this.points.scale.noise && side * screen.height < 0;
  }

  private offerOf(point: number, x: number, y: number, z: number): Offer {
    const { positions, sheetOf } = this.points;
    const [px, py, pz] = [positions[3 * point], positions[3 * point + 1], positions[3 * point + 2]];
    return {
      sheet: sheetOf[point],
      point,
      square: (x - px) ** 2 + (y - py) ** 2 + (z - pz) ** 2,
      height: this.heightOver(point, x, y, z),
      count: 1,
      x: px,
      y: py,
      z: pz,
    };
  }

  /** The offers for a place, nearest first. One is enough straight over the interior of a sheet. */
  private gather(x: number, y: number, z: number): Offer[] {
    const { tree, interior, positions, sheetOf, scale } = this.points;
    const nearest = tree.nearest(x, y, z, this.reach);
    if (nearest < 0) return (this.offers = []);
    const offers = (this.offers = [this.offerOf(nearest, x, y, z)]);
    const { square, height } = offers[0];
    if (interior[nearest] && square - height * height < scale.spacing ** 2) return offers;
    const near = square < (CLOSE * scale.spacing) ** 2 ? this.few : this.many;
    const found = tree.nearestFew(x, y, z, near, this.squares);
    for (let rank = 0; rank < found; rank++) {
      const point = near[rank];
      if (point === nearest) continue;
      const sheet = sheetOf[point];
      const offer = sheet === FREE ? undefined : offers.find((each) => each.sheet === sheet);
      if (!offer) {
        if (sheet !== FREE || rank < NEAREST) offers.push(this.offerOf(point, x, y, z));
        continue;
      }
      offer.count++;
      offer.x += positions[3 * point];
      offer.y += positions[3 * point + 1];
      offer.z += positions[3 * point + 2];
    }
    return offers;
  }
}
