/** Every symmetry of the whole part: the isometries of its characteristic points that all faces bear out. */
import { moveDirection, reflects, type Isometry } from '../../../shared/isometry.ts';
import { distance, sine } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { angleOf, symmetryElementOf } from '../../geometry/symmetries/elements.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { alignments, axisOf, frameOf } from '../matching/landmarks.ts';
import type { Matcher } from '../matching/matcher.ts';
import { refineIsometry } from '../matching/refine.ts';

/** Axes are read from turns of at least this many radians. Each has one of 120° or more, which places it best. */
const WIDE_TURN = 2;
/** A reflection that also turns by more than this many radians is no mirror. */
const MIRROR_TURN = 0.2;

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

export function findGlobalSymmetries(matcher: Matcher): Symmetry[] {
  const { part, tolerance } = matcher;
  const { middle, radius } = part;
  const frame = frameOf(part.edges, part.faces, middle, tolerance);
  const leeway = 2 * frame.leewayAt(radius);
  const map = wholeMapping(matcher);
  const confirmed = (rough: Symmetry): Symmetry | undefined => {
    // Small steps hide an error that adds up, so the widest turn is checked as well.
    const widest = rough.period === Infinity ? 1 : Math.floor(rough.period / 2);
    const holds = (found: Symmetry): boolean =>
      [...new Set([1, widest])].every((power) => map(found.motion(power), 0));
    if (holds(rough)) return rough;
    const start = rough.motion(widest);
    const pairs = (widest === 1 || map(rough.motion(), leeway)) && map(start, leeway);
    if (!pairs) return undefined;
    const refined = rough.with(
      symmetryElementOf(refineIsometry(matcher, start, pairs, leeway), middle),
    );
    return holds(refined) ? refined : undefined;
  };

  const direction = axisOf(frame);
  if (direction) {
    const revolution = confirmed(Symmetry.rotation({ point: middle, direction }, Infinity));
    const mirror = confirmed(Symmetry.mirror({ point: middle, direction }));
    return [revolution ?? [], mirror ?? []].flat();
  }

  const rough = alignments(frame, frame);
  const turns = rough.filter((isometry) => !reflects(isometry));
  const found: Symmetry[] = [];
  const isNew = (type: Symmetry['type'], element: Axis, reach: number): boolean =>
    !found.some(
      (known) => known.type === type && sine(known.direction, element.direction) * radius <= reach,
    );
  const keep = (symmetry: Symmetry | undefined): boolean => {
    if (symmetry && isNew(symmetry.type, symmetry, 4 * tolerance)) found.push(symmetry);
    return symmetry !== undefined;
  };
  for (const isometry of rough) {
    const mirrored = reflects(isometry);
    if (mirrored ? angleOf(isometry) > MIRROR_TURN : angleOf(isometry) < WIDE_TURN) continue;
    const element = symmetryElementOf(isometry, middle);
    if (!isNew(mirrored ? 'mirror' : 'rotation', element, Math.min(leeway, radius / rough.length)))
      continue;
    if (mirrored) {
      keep(confirmed(Symmetry.mirror(element)));
      continue;
    }
    const about = turns.filter(
      (turn) =>
        distance(moveDirection(turn, element.direction), element.direction) * radius <= 2 * leeway,
    );
    for (let order = Math.max(2, about.length); order >= 2; order--) {
      if (keep(confirmed(Symmetry.rotation(element, order)))) break;
    }
  }
  return found;
}
