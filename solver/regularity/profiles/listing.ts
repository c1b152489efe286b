/** Lists a section's symmetries: those of the whole, then those of its features. */
import type { ListedSymmetry } from '../../../shared/findings.ts';
import type { Mirror, Rotation, SymmetryGeometry } from '../../../shared/geometry.ts';
import { reflectionIn, rotationAbout, symmetryIsometry } from '../../../shared/isometry.ts';
import { add, canonicalSense, distance, dot, scale, subtract } from '../../../shared/vector.ts';
import type { Vector } from '../../../shared/vector.ts';
import { centerOf, isWhole } from '../../geometry/curves/arc.ts';
import { rotationOf } from './candidates.ts';
import { UP, mirrorOf, nearestFirst, register } from './register.ts';
import { allowance, landing, lengthOf, placeOf, similar, type Sheet } from './contour.ts';

/** A symmetry of the whole may miss this share of the length, which specks make up. */
const SPECKS = 0.004;
/** As a share of the size: how far the centroid may be from where the symmetries meet. */
const CENTROID_DOUBT = 0.02;

function coverageOf(sheet: Sheet, symmetry: SymmetryGeometry, senses = [1, -1]): number {
  const motions = senses.map((index) => symmetryIsometry(symmetry, index));
  const matched = [...sheet.pieces.keys()].filter((index) =>
    motions.some((motion) => landing(sheet, index, motion) >= 0),
  );
  return lengthOf(sheet, matched) / lengthOf(sheet);
}

const isGlobal = (sheet: Sheet, symmetry: SymmetryGeometry): boolean =>
  coverageOf(sheet, symmetry, [1]) >= 1 - SPECKS;

function centroidOf(sheet: Sheet): Vector {
  const moments = sheet.pieces.map(({ arc }) => {
    const turn = arc.curvature * arc.half;
    const inward = Math.abs(turn) < 1e-6 ? 0 : (1 - Math.sin(turn) / turn) / arc.curvature;
    return scale([arc.x - inward * arc.tangentY, arc.y + inward * arc.tangentX], 2 * arc.half);
  });
  return scale(moments.reduce(add), 1 / lengthOf(sheet));
}

/** The whole circles about a point. */
function ringsAbout(sheet: Sheet, point: Vector): number[] {
  return [...sheet.pieces.keys()].filter((index) => {
    const piece = sheet.pieces[index];
    return (
      isWhole(piece.arc) && distance(centerOf(piece.arc), point) <= allowance(piece, sheet.scale)
    );
  });
}

/** Every symmetry of the whole keeps its centroid, and permutes like pieces equally far from it. */
function globalSymmetries(sheet: Sheet): (Rotation | Mirror)[] {
  const center = centroidOf(sheet);
  const doubt = CENTROID_DOUBT * sheet.scale.size;
  const arcs = sheet.pieces.map(({ arc }) => arc);
  const arms = arcs.map((arc) => subtract(placeOf(arc), center));
  const radii = arms.map((arm) => Math.hypot(...arm));
  const leverage = arcs.map((arc, index) => radii[index] * Math.sqrt(arc.half));
  const anchor = leverage.indexOf(Math.max(...leverage));
  const order = [anchor, ...nearestFirst(sheet, anchor).filter((index) => index !== anchor)];
  const peers = order.filter(
    (index) => similar(arcs[anchor], arcs[index]) && Math.abs(radii[index] - radii[anchor]) < doubt,
  );
  const headings = peers.map((index) => Math.atan2(arms[index][1], arms[index][0]));

  let rotation: Rotation | undefined;
  for (let copies = peers.length; copies > 1 && !rotation; copies--) {
    const turn = (2 * Math.PI) / copies;
    const hits = (heading: number): boolean =>
      Math.cos(heading - headings[0] - turn) > Math.cos(turn / 8);
    const motion =
      headings.some(hits) && register(sheet, order, rotationAbout(center, UP, turn), 'shift');
    const candidate = motion && rotationOf(motion, copies);
    if (candidate && isGlobal(sheet, candidate)) rotation = candidate;
  }
  const count = rotation?.order ?? 1;
  const normalAt = (heading: number): Vector =>
    canonicalSense([-Math.sin(heading), Math.cos(heading)]);
  for (const heading of headings.slice(0, Math.ceil((2 * peers.length) / count) + 1)) {
    const seed = reflectionIn(center, normalAt((heading + headings[0]) / 2));
    const motion = register(sheet, order, seed, 'mirror');
    const found = motion && mirrorOf(motion, center);
    if (!found || !isGlobal(sheet, { type: 'mirror', ...found })) continue;
    const first = Math.atan2(-found.normal[0], found.normal[1]);
    const mirrors = Array.from({ length: count }, (_, index): Mirror => {
      const normal = normalAt(first + (index * Math.PI) / count);
      return { type: 'mirror', point: rotation?.point ?? found.point, normal };
    });
    return [...(rotation ? [rotation] : []), ...mirrors];
  }
  return rotation ? [rotation] : [];
}

function isSame(a: SymmetryGeometry, b: SymmetryGeometry, reach: number): boolean {
  if (a.type === 'rotation' && b.type === 'rotation') {
    return b.order % a.order === 0 && distance(a.point, b.point) < reach;
  }
  if (a.type !== 'mirror' || b.type !== 'mirror') return false;
  const sine = a.normal[0] * b.normal[1] - a.normal[1] * b.normal[0];
  return Math.abs(sine) < 0.004 && Math.abs(dot(subtract(b.point, a.point), a.normal)) < reach;
}

/** `fitted` are the model's symmetries, which are the more exact where they are listed. */
export function listSymmetries(sheet: Sheet, fitted: SymmetryGeometry[]): ListedSymmetry[] {
  const circles = sheet.pieces.filter(({ arc }) => isWhole(arc)).map(({ arc }) => centerOf(arc));
  const largest = sheet.pieces
    .filter(({ arc }) => isWhole(arc))
    .sort((a, b) => b.arc.half - a.arc.half)[0];
  const revolutions: ListedSymmetry[] = [];
  if (largest) {
    const point = centerOf(largest.arc);
    const rings = ringsAbout(sheet, point);
    const coverage = lengthOf(sheet, rings) / lengthOf(sheet);
    if (coverage >= 1 - SPECKS) return [{ type: 'revolution', point, global: true, coverage: 1 }];
    if (rings.length > 1 && circles.length > 1) {
      revolutions.push({ type: 'revolution', point, global: false, coverage });
    }
  }
  const reach = 10 * sheet.scale.noise + 1e-3 * sheet.scale.size;
  const whole = globalSymmetries(sheet).map(
    (each) =>
      fitted.find((other) => isSame(each, other, reach) && isSame(other, each, reach)) ?? each,
  );
  const listed: SymmetryGeometry[] = [...whole];
  const partial = fitted
    .toSorted((a, b) => ('order' in b ? b.order : 0) - ('order' in a ? a.order : 0))
    .filter((each) => !listed.some((other) => isSame(each, other, reach)) && listed.push(each))
    .map((each) => ({ ...each, global: false, coverage: coverageOf(sheet, each) }));
  return [
    ...whole.map((each) => ({ ...each, global: true, coverage: coverageOf(sheet, each) })),
    ...[...partial, ...revolutions].sort((a, b) => b.coverage - a.coverage),
  ];
}
