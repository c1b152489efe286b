/**
 * Refines a rough motion that carries one piece onto another. Pieces join nearest first, each only
 * if it lands within what the motion's present uncertainty allows, so that a seed from one tooth
 * reaches round a whole gear without ever matching the wrong one.
 */
import {
  compose,
  movePoint,
  reflectionIn,
  rotationAbout,
  translationBy,
  type Isometry,
} from '../../../shared/isometry.ts';
import { cross, distance, dot, mean, type Vector } from '../../../shared/vector.ts';
import { across, footOf } from '../../geometry/curves/arc.ts';
import { PROBES, allowance, placeOf, type Sheet } from './contour.ts';

/** What may change: `shift` keeps the angle. */
export type Freedom = 'rigid' | 'shift' | 'mirror';

export const UP = [0, 0, 1];
/** How far off a seed may be: as a share of its piece's length, and in radians. */
const SEED_SHIFT = 0.08;
const SEED_TURN = 0.05;
const GATE_DEVIATIONS = 3;
/** More pieces than this add nothing to a motion's accuracy. */
const MOST_PIECES = 48;

export function turnOf({ linear }: Isometry): number {
  return Math.atan2(linear[3], linear[0]);
}

/** The mirror nearest to a reflecting motion, around a point. */
export function mirrorOf(motion: Isometry, near: Vector): { point: Vector; normal: Vector } {
  const heading = turnOf(motion) / 2;
  const normal = [-Math.sin(heading), Math.cos(heading)];
  return { point: mean([near, movePoint(motion, near)]), normal };
}

const diagonal = ([a, b, c]: number[]): number[][] => [
  [a, 0, 0],
  [0, b, 0],
  [0, 0, c],
];

/** Of a symmetric 3 × 3 matrix. */
function inverseOf([a, b, c]: number[][]): number[][] {
  const rows = [cross(b, c), cross(c, a), cross(a, b)];
  const determinant = dot(a, rows[0]);
  return rows.map((row) => row.map((value) => value / determinant));
}

interface Contact {
  /** Of the distance, by a shift in x and y and a turn about the pivot. */
  slopes: number[];
  offset: number;
}

class Registration {
  motion: Isometry;
  members: number[] = [];
  private readonly sheet: Sheet;
  private readonly freedom: Freedom;
  private readonly origin: Vector;
  private readonly pivot: Vector;
  private readonly prior: number[];
  private covariance: number[][];

  constructor(sheet: Sheet, anchor: number, seed: Isometry, freedom: Freedom) {
    const { arc } = sheet.pieces[anchor];
    this.sheet = sheet;
    this.freedom = freedom;
    this.motion = seed;
    this.origin = placeOf(arc);
    this.pivot = movePoint(seed, this.origin);
    const shift = SEED_SHIFT * 2 * Math.min(arc.half, 1 / Math.abs(arc.curvature));
    this.prior = [shift, shift, freedom === 'shift' ? 1e-12 : SEED_TURN].map((each) => each ** 2);
    this.covariance = diagonal(this.prior);
  }

  /** Adds those of some pieces that land near the outline, then drops the worst until all fit. */
  admit(newcomers: number[]): void {
    let members = [...this.members, ...newcomers];
    const gate = this.covariance;
    for (let round = 0; round < 8 && members.length > 0; round++) {
      const contacts = members.map((index) => this.contactsOf(index, gate));
      members = members.filter((_, at) => contacts[at].length > 0);
      const strains = this.step(
        members,
        contacts.filter(({ length }) => length > 0),
      );
      const worst = Math.max(...strains);
      if (round === 0) continue;
      if (worst <= 1) break;
      members = members.filter((_, at) => strains[at] <= Math.max(1, worst / 2));
    }
    this.members = members;
  }

  private contactsOf(index: number, gate: number[][]): Contact[] {
    const { outline, probes, pieces, scale } = this.sheet;
    const allowed = 2 * allowance(pieces[index], scale);
    const contacts: Contact[] = [];
    for (const probe of probes[index]) {
      const [x, y] = movePoint(this.motion, probe);
      const [armX, armY] = [this.pivot[1] - y, x - this.pivot[0]];
      const variance =
        gate[0][0] +
        gate[1][1] +
        2 * (armX * gate[0][2] + armY * gate[1][2]) +
        (armX * armX + armY * armY) * gate[2][2];
      const target = outline.nearest(x, y, allowed + GATE_DEVIATIONS * Math.sqrt(variance));
      if (target < 0) return [];
      const { tangentX, tangentY } = footOf(outline.arcs[target], x, y);
      contacts.push({
        slopes: [-tangentY, tangentX, tangentX * armY - tangentY * armX],
        offset: across(outline.arcs[target], x, y),
      });
    }
    return contacts;
  }

  /** One Gauss–Newton step. Returns each piece's remaining distance over its allowance. */
  private step(members: number[], contacts: Contact[][]): number[] {
    const { pieces, scale } = this.sheet;
    const normal = diagonal(this.prior.map((variance) => 1 / variance));
    const pull = [0, 0, 0];
    const allowances = members.map((index) => allowance(pieces[index], scale));
    contacts.forEach((own, at) => {
      const weight = 4 / (PROBES * allowances[at] ** 2);
      for (const { slopes, offset } of own) {
        for (let row = 0; row < 3; row++) {
          pull[row] -= weight * slopes[row] * offset;
          for (let column = 0; column < 3; column++) {
            normal[row][column] += weight * slopes[row] * slopes[column];
          }
        }
      }
    });
    this.covariance = inverseOf(normal);
    const [x, y, turn] = this.covariance.map(
      (row) => row[0] * pull[0] + row[1] * pull[1] + row[2] * pull[2],
    );
    const change = compose(rotationAbout(this.pivot, UP, turn), translationBy([x, y]));
    this.motion = compose(this.motion, change);
    if (this.freedom === 'mirror') {
      const { point, normal: facing } = mirrorOf(this.motion, this.origin);
      this.motion = reflectionIn(point, facing);
    }
    return contacts.map((own, at) => {
      const squares = own.reduce(
        (sum, { slopes, offset }) =>
          sum + (offset + slopes[0] * x + slopes[1] * y + slopes[2] * turn) ** 2,
        0,
      );
      return Math.sqrt(squares / PROBES) / allowances[at];
    });
  }
}

/** The sheet's pieces, nearest to one of them first. */
export function nearestFirst({ pieces, chains }: Sheet, anchor: number): number[] {
  const origin = placeOf(pieces[anchor].arc);
  const keys = pieces.map(
    ({ arc }, index) => distance(placeOf(arc), origin) * (chains[index] === chains[anchor] ? 1 : 2),
  );
  return [...pieces.keys()].sort((a, b) => keys[a] - keys[b]);
}

/** `order` starts with the anchor: the piece that the seed was made for. */
export function register(
  sheet: Sheet,
  order: number[],
  seed: Isometry,
  freedom: Freedom,
): Isometry | undefined {
  const registration = new Registration(sheet, order[0], seed, freedom);
  registration.admit([order[0]]);
  for (let from = 1, idle = 0; from < order.length && idle < 4;) {
    if (!registration.members.includes(order[0])) return undefined;
    const to = Math.min(order.length, 2 * from + 1);
    const stride = Math.ceil((to - from) / (MOST_PIECES / 3));
    const before = registration.members.length;
    registration.admit(order.slice(from, to).filter((_, at) => at % stride === 0));
    idle = registration.members.length > before ? 0 : idle + 1;
    from = to;
  }
  return registration.members.includes(order[0]) ? registration.motion : undefined;
}
