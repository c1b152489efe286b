import { DEGREE, cross, dot, norm, reject, subtract } from '../../shared/vector.ts';

/** How far a listed symmetry is from a true one, in degrees and millimetres; nothing if they differ in kind. */
function errorOf(found, truth) {
  if (found.type !== truth.type || found.order !== truth.order) return undefined;
  const [a, b] = [found, truth].map((each) => each.normal ?? each.direction);
  const offset = subtract(found.point, truth.point);
  return {
    degrees: Math.asin(Math.min(1, norm(cross(a, b)))) / DEGREE,
    millimetres: truth.type === 'mirror' ? Math.abs(dot(offset, b)) : norm(reject(offset, b)),
  };
}

/** Matches the global symmetries that are listed with the true ones, one to one. */
export function matchSymmetries(listed, truths) {
  const left = listed.filter(({ global }) => global);
  const outcome = { missed: 0, extra: 0, degrees: 0, millimetres: 0 };
  for (const truth of truths) {
    const at = left.findIndex((found) => errorOf(found, truth)?.degrees < 0.5);
    if (at < 0) {
      outcome.missed++;
      continue;
    }
    const error = errorOf(left.splice(at, 1)[0], truth);
    outcome.degrees = Math.max(outcome.degrees, error.degrees);
    outcome.millimetres = Math.max(outcome.millimetres, error.millimetres);
  }
  return { ...outcome, extra: left.length };
}
