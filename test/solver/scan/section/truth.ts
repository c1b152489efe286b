/** Checks a section against the true faces of the part that it came from. */
import { parts } from '../../../support/parts/index.ts';
import { addScaled, cross, DEGREE, norm, vectorAt } from '../../../../shared/vector.ts';
import { signedDistanceTo } from '../../../support/plain-distance.ts';

export const generate = (id, options) => parts.find((part) => part.id === id).generate(options);

export const degreesBetween = (a, b) => Math.asin(Math.min(1, norm(cross(a, b)))) / DEGREE;

export function pointsOf({ cloud }) {
  return Array.from({ length: cloud.positions.length / 3 }, (_, at) =>
    vectorAt(cloud.positions, at),
  );
}

/** The section's points, put back in the scan. */
export function lifted(section) {
  const { point, normal, xAxis } = section.plane;
  const yAxis = cross(normal, xAxis);
  return pointsOf(section).map(([x, y]) => addScaled(addScaled(point, xAxis, x), yAxis, y));
}

/** Each labelled point's distance from its own true face. */
export function errorsOf(section, faces) {
  const distances = faces.map(signedDistanceTo);
  return lifted(section).flatMap((point, at) => distances[section.labels[at]]?.(...point) ?? []);
}

export const rms = (values) =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
