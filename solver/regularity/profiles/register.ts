/**
 * Refines a rough motion that carries one piece onto another. Pieces join nearest first, each only
 * if it lands within what the motion's present uncertainty allows, so that a seed from one tooth
 * reaches round a whole gear without ever matching the wrong one.
 */
import { movePoint, type Isometry } from '../../../shared/isometry.ts';
import {
  AXES,
  canonicalSense,
  distance,
  dot,
  mean,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { across, footOf } from '../../geometry/curves/arc.ts';
import { Pose, Registration } from '../../geometry/registration.ts';
import type { Projection } from '../../geometry/surface.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { cholesky, inverse } from '../../math/cholesky.ts';
import { sumOf } from '../../math/statistics.ts';
import { allowance, placeOf, PROBES, type Contour } from './contour.ts';

/** What kind of motion is sought: any `rigid` one, a `shift` that keeps the seed's angle, or a `mirror`. */
export type Freedom = 'rigid' | 'shift' | 'mirror';

interface Contact extends Pick<Projection, 'normal' | 'distance'> {
  probe: Vector;
}

class Growth {
  motion: Isometry;
  members: number[] = [];
  private readonly contour: Contour;
  private readonly freedom: Freedom;
  private readonly origin: Vector;
  private readonly pivot: Vector;
  /** The variances of the seed's shift in x and y and of its turn about the pivot, and their covariance by now. */
  private readonly prior: number[];
  private covariance: ArrayLike<number>[];

  constructor(contour: Contour, anchor: number, seed: Isometry, freedom: Freedom) {
    const { arc } = contour.pieces[anchor];
    this.contour = contour;
    this.freedom = freedom;
    this.motion = seed;
    this.origin = placeOf(arc);
    this.pivot = movePoint(seed, this.origin);
    const shift = SEED_SHIFT * 2 * Math.min(arc.half, 1 / Math.abs(arc.curvature));
    this.prior = [shift, shift, freedom === 'shift' ? 1e-12 : SEED_TURN].map((each) => each ** 2);
    this.covariance = AXES.map((axis, at) => axis.map((unit) => unit * this.prior[at]));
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

  private contactsOf(index: number, gate: ArrayLike<number>[]): Contact[] {
    const { outline, probes, pieces, scale } = this.contour;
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
      const arc =
        outline.arcs[outline.nearest(x, y, allowed + GATE_DEVIATIONS * Math.sqrt(variance))];
      if (!arc) return [];
      const { tangentX, tangentY } = footOf(arc, x, y);
      contacts.push({ probe, normal: [-tangentY, tangentX], distance: across(arc, x, y) });
    }
    return contacts;
  }

  /** One step of the registration. Returns each piece's remaining distance over its allowance. */
  private step(members: number[], contacts: Contact[][]): number[] {
    const { contour, motion: before } = this;
    const registration = new Registration(new Pose(before, this.pivot, 2), 1);
    const allowances = members.map((index) => allowance(contour.pieces[index], contour.scale));
    this.prior.forEach((variance, at) => registration.equations.add(AXES[at], 0, 1 / variance));
    contacts.forEach((own, at) => {
      for (const contact of own)
        registration.add(contact.probe, contact, 4 / (PROBES * allowances[at] ** 2));
    });
    this.covariance = inverse(cholesky(registration.equations.matrix, 3, 0, 0));
    const after = registration.solve(0).motion();
    this.motion = this.freedom === 'mirror' ? mirrorOf(after, this.origin).motion() : after;
    const left = ({ probe, normal, distance }: Contact): number =>
      distance + dot(normal, subtract(movePoint(after, probe), movePoint(before, probe)));
    return contacts.map(
      (own, at) => Math.sqrt(sumOf(own, (contact) => left(contact) ** 2) / PROBES) / allowances[at],
    );
  }
}
/** How far off a seed may be: in shift, as a share of its piece's length, and in turn, in radians. */
const SEED_SHIFT = 0.08;
const SEED_TURN = 0.05;
const GATE_DEVIATIONS = 3;
/** More pieces than this add nothing to a motion's accuracy. */
const MOST_PIECES = 48;

export function turnOf({ linear }: Isometry): number {
  return Math.atan2(linear[3], linear[0]);
}

/** The mirror nearest to a reflecting motion, around a point. */
export function mirrorOf(motion: Isometry, near: Vector): Symmetry {
  const heading = turnOf(motion) / 2;
  const direction = canonicalSense([-Math.sin(heading), Math.cos(heading)]);
  return Symmetry.mirror({ point: mean([near, movePoint(motion, near)]), direction }, 2);
}

/** The contour's pieces, nearest to one of them first. */
export function nearestFirst({ pieces, chains }: Contour, anchor: number): number[] {
  const origin = placeOf(pieces[anchor].arc);
  const keys = pieces.map(
    ({ arc }, index) => distance(placeOf(arc), origin) * (chains[index] === chains[anchor] ? 1 : 2),
  );
  return [...pieces.keys()].sort((a, b) => keys[a] - keys[b]);
}

/** Refines a seed motion. `order` starts with the anchor: the piece that the seed was made for. */
export function register(
  contour: Contour,
  order: number[],
  seed: Isometry,
  freedom: Freedom,
): Isometry | undefined {
  const registration = new Growth(contour, order[0], seed, freedom);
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
