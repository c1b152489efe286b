/** Every symmetry of the whole part: the isometries of its characteristic points that all faces bear out. */
import {
  moveDirection,
  reflectionIn,
  reflects,
  rotationAbout,
  type Isometry,
} from '../../../shared/isometry.ts';
import { cross, distance, norm } from '../../../shared/vector.ts';
import { TURN } from '../../geometry/curves/space-curve.ts';
import { alignments, axisOf, frameOf } from '../matching/landmarks.ts';
import type { Matcher } from '../matching/matcher.ts';
import { refineIsometry } from '../matching/refine.ts';
import { angleOf, elementOf, type Element } from '../../geometry/symmetries/elements.ts';

export type Found = Element &
  ({ type: 'mirror' | 'revolution' } | { type: 'rotation'; order: number });

/** The golden angle, which is far from every 2π/n: what it keeps in place, all turns keep. */
const ANY_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** In radians. Every axis of symmetry has a turn of at least 120°, and those place it best. */
const WIDE_TURN = 2;
/** In radians: a reflection that also turns by more is no mirror. */
const MIRROR_TURN = 0.2;

export function isometryOf(found: Found, power = 1): Isometry {
  if (found.type === 'mirror') return reflectionIn(found.point, found.direction);
  return rotationAbout(
    found.point,
    found.direction,
    found.type === 'rotation' ? (power * TURN) / found.order : ANY_ANGLE,
  );
}

/** Gives each face its image, or nothing as soon as one has none. That face is tried first next time. */
function wholeMapping(
  matcher: Matcher,
): (isometry: Isometry, leeway: number) => [number, number][] | undefined {
  const { faces } = matcher.part;
  const order = [...faces.keys()].sort((a, b) => faces[a].edges.length - faces[b].edges.length);
  return (isometry, leeway) => {
    const pairs: [number, number][] = [];
    for (const face of order) {
      const image = matcher
        .facesAtImage(isometry, face, leeway)
        .find((found) => matcher.faceMaps(isometry, face, found, leeway));
      if (image === undefined) {
        order.unshift(...order.splice(pairs.length, 1));
        return undefined;
      }
      pairs.push([face, image]);
    }
    return pairs;
  };
}

export function findGlobalSymmetries(matcher: Matcher): Found[] {
  const { part, tolerance } = matcher;
  const { middle, radius } = part;
  const frame = frameOf(part.edges, part.faces, middle, tolerance);
  const leeway = 2 * frame.leewayAt(radius);
  const map = wholeMapping(matcher);
  const confirmed = (rough: Found): Found | undefined => {
    // Small steps hide an error that adds up, so the widest turn is checked as well.
    const widest = rough.type === 'rotation' ? Math.floor(rough.order / 2) : 1;
    const holds = (found: Found): boolean =>
      [...new Set([1, widest])].every((power) => map(isometryOf(found, power), 0));
    if (holds(rough)) return rough;
    const start = isometryOf(rough, widest);
    const pairs = (widest === 1 || map(isometryOf(rough), leeway)) && map(start, leeway);
    if (!pairs) return undefined;
    const refined = {
      ...rough,
      ...elementOf(refineIsometry(matcher, start, pairs, leeway), middle),
    };
    return holds(refined) ? refined : undefined;
  };

  const direction = axisOf(frame);
  if (direction) {
    const revolution = confirmed({ type: 'revolution', point: middle, direction });
    const mirror = confirmed({ type: 'mirror', point: middle, direction });
    return [revolution ?? [], mirror ?? []].flat();
  }

  const rough = alignments(frame, frame);
  const turns = rough.filter((isometry) => !reflects(isometry));
  const found: Found[] = [];
  const isNew = (type: Found['type'], element: Element, reach: number): boolean =>
    !found.some(
      (known) =>
        known.type === type && norm(cross(known.direction, element.direction)) * radius <= reach,
    );
  const keep = (symmetry: Found | undefined): boolean => {
    if (symmetry && isNew(symmetry.type, symmetry, 4 * tolerance)) found.push(symmetry);
    return symmetry !== undefined;
  };
  for (const isometry of rough) {
    const mirrored = reflects(isometry);
    if (mirrored ? angleOf(isometry) > MIRROR_TURN : angleOf(isometry) < WIDE_TURN) continue;
    const element = elementOf(isometry, middle);
    if (!isNew(mirrored ? 'mirror' : 'rotation', element, Math.min(leeway, radius / rough.length)))
      continue;
    if (mirrored) {
      keep(confirmed({ type: 'mirror', ...element }));
      continue;
    }
    const about = turns.filter(
      (turn) =>
        distance(moveDirection(turn, element.direction), element.direction) * radius <= 2 * leeway,
    );
    for (let order = Math.max(2, about.length); order >= 2; order--) {
      if (keep(confirmed({ type: 'rotation', order, ...element }))) break;
    }
  }
  return found;
}
