/** Lists a section's symmetries: those of the whole, then those of its features. */
import type { ListedSymmetry } from '../../../shared/findings.ts';
import { rotationAbout } from '../../../shared/isometry.ts';
import {
  add,
  canonicalSense,
  distance,
  scale,
  subtract,
  TURN,
  UP,
  type Vector,
} from '../../../shared/vector.ts';
import { centerOf, isWhole } from '../../geometry/curves/arc.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { mostBy } from '../../math/statistics.ts';
import { rotationOf } from './candidates.ts';
import { allowance, landing, lengthOf, placeOf, similar, type Contour } from './contour.ts';
import { mirrorOf, nearestFirst, register } from './register.ts';

/** A symmetry of the whole may miss this share of the length, which specks make up. */
const SPECKS = 0.004;
/** The centroid may be this share of the part's size from where the symmetries meet. */
const CENTROID_DOUBT = 0.02;

function coverageOf(contour: Contour, symmetry: Symmetry, senses = [1, -1]): number {
  const motions = senses.map((index) => symmetry.motion(index));
  const matched = [...contour.pieces.keys()].filter((index) =>
    motions.some((motion) => landing(contour, index, motion) >= 0),
  );
  return lengthOf(contour, matched) / lengthOf(contour);
}

const isGlobal = (contour: Contour, symmetry: Symmetry): boolean =>
  coverageOf(contour, symmetry, [1]) >= 1 - SPECKS;

function centroidOf(contour: Contour): Vector {
  const moments = contour.pieces.map(({ arc }) => {
    const turn = arc.curvature * arc.half;
    const inward = Math.abs(turn) < 1e-6 ? 0 : (1 - Math.sin(turn) / turn) / arc.curvature;
    return scale([arc.x - inward * arc.tangentY, arc.y + inward * arc.tangentX], 2 * arc.half);
  });
  return scale(moments.reduce(add), 1 / lengthOf(contour));
}

/** The whole circles about a point. */
function ringsAbout(contour: Contour, point: Vector): number[] {
  return [...contour.pieces.keys()].filter((index) => {
    const piece = contour.pieces[index];
    return (
      isWhole(piece.arc) && distance(centerOf(piece.arc), point) <= allowance(piece, contour.scale)
    );
  });
}

/** The symmetries of the whole. Each keeps its centroid, and permutes like pieces equally far from it. */
function globalSymmetries(contour: Contour): Symmetry[] {
  const center = centroidOf(contour);
  const doubt = CENTROID_DOUBT * contour.scale.size;
  const arcs = contour.pieces.map(({ arc }) => arc);
  const arms = arcs.map((arc) => subtract(placeOf(arc), center));
  const radii = arms.map((arm) => Math.hypot(...arm));
  const leverage = arcs.map((arc, index) => radii[index] * Math.sqrt(arc.half));
  const anchor = leverage.indexOf(Math.max(...leverage));
  const order = [anchor, ...nearestFirst(contour, anchor).filter((index) => index !== anchor)];
  const peers = order.filter(
    (index) => similar(arcs[anchor], arcs[index]) && Math.abs(radii[index] - radii[anchor]) < doubt,
  );
  const headings = peers.map((index) => Math.atan2(arms[index][1], arms[index][0]));

  let rotation: Symmetry | undefined;
  for (let copies = peers.length; copies > 1 && !rotation; copies--) {
    const turn = TURN / copies;
    const hits = (heading: number): boolean =>
      Math.cos(heading - headings[0] - turn) > Math.cos(turn / 8);
    const motion =
      headings.some(hits) && register(contour, order, rotationAbout(center, UP, turn), 'shift');
    const candidate = motion && rotationOf(motion, copies);
    if (candidate && isGlobal(contour, candidate)) rotation = candidate;
  }
  const count = rotation?.order ?? 1;
  const mirrorAt = (point: Vector, heading: number): Symmetry =>
    Symmetry.mirror(
      { point, direction: canonicalSense([-Math.sin(heading), Math.cos(heading)]) },
      2,
    );
  for (const heading of headings.slice(0, Math.ceil((2 * peers.length) / count) + 1)) {
    const seed = mirrorAt(center, (heading + headings[0]) / 2).motion();
    const motion = register(contour, order, seed, 'mirror');
    const found = motion && mirrorOf(motion, center);
    if (!found || !isGlobal(contour, found)) continue;
    const first = Math.atan2(-found.direction[0], found.direction[1]);
    const mirrors = Array.from({ length: count }, (_, index) =>
      mirrorAt((rotation ?? found).point, first + (index * Math.PI) / count),
    );
    return [...(rotation ? [rotation] : []), ...mirrors];
  }
  return rotation ? [rotation] : [];
}

/** Whether the second symmetry implies the first. */
function isSame(a: Symmetry, b: Symmetry, reach: number): boolean {
  return b.coincides(a, 0.004, reach) && b.period % a.period === 0;
}

/** A section's symmetries. Those that the model has `fitted` are listed with its more exact values. */
export function listSymmetries(contour: Contour, fitted: Symmetry[]): ListedSymmetry[] {
  const circles = contour.pieces.filter(({ arc }) => isWhole(arc));
  const largest = mostBy(circles, ({ arc }) => arc.half);
  const revolutions: ListedSymmetry[] = [];
  if (largest) {
    const point = centerOf(largest.arc);
    const rings = ringsAbout(contour, point);
    const coverage = lengthOf(contour, rings) / lengthOf(contour);
    if (coverage >= 1 - SPECKS) return [{ type: 'revolution', point, global: true, coverage: 1 }];
    if (rings.length > 1 && circles.length > 1) {
      revolutions.push({ type: 'revolution', point, global: false, coverage });
    }
  }
  const reach = 10 * contour.scale.noise + 1e-3 * contour.scale.size;
  const whole = globalSymmetries(contour).map(
    (each) =>
      fitted.find((other) => isSame(each, other, reach) && isSame(other, each, reach)) ?? each,
  );
  const listed: Symmetry[] = [...whole];
  const partial = fitted
    .toSorted((a, b) => b.order - a.order)
    .filter((each) => !listed.some((other) => isSame(each, other, reach)) && listed.push(each))
    .map((each) => each.listed(coverageOf(contour, each), false));
  return [
    ...whole.map((each) => each.listed(coverageOf(contour, each), true)),
    ...[...partial, ...revolutions].sort((a, b) => b.coverage - a.coverage),
  ];
}
