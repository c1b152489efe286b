/** Finds the primitive that a CAD file's spline or swept surface stands for, from points and normals. */
import { typesOf } from '../../../shared/geometry.ts';
import { distance, pack, type Vector } from '../../../shared/vector.ts';
import { sampleOf, worstDistance, type Surface } from '../surface.ts';
import { startsFor, unknownsOf } from './index.ts';
import { refine } from './refine.ts';

/** How far a spline may lie from its primitive, in mm. Exporters approximate to about this. */
const RECOGNITION_TOLERANCE = 1e-3;
/** A start value is refined if its error is within this factor of the tolerance, either way. */
const PROMISING = 20;
/** A radius of more than this many times the face's size cannot be told from flat. */
const FLATTEST = 1000;

/** The simplest surface within the tolerance, and how far the points lie from it. */
export function recognise(
  points: Vector[],
  normals: Vector[],
): { surface: Surface; slack: number } | undefined {
  const sample = sampleOf({ positions: pack(points), normals: pack(normals) });
  const size = Math.max(...points.map((point) => distance(point, sample.centroid)));
  for (const type of typesOf(3).sort((a, b) => unknownsOf(a) - unknownsOf(b))) {
    let { surface } = startsFor(type, sample)[0] ?? {};
    if (!surface?.isValid || Math.max(surface.radius, surface.majorRadius) > FLATTEST * size)
      continue;
    let slack = worstDistance(surface, points);
    if (slack > RECOGNITION_TOLERANCE / PROMISING && slack < PROMISING * RECOGNITION_TOLERANCE) {
      const refined = refine(surface, sample.positions, sample.points).surface;
      if (worstDistance(refined, points) < slack)
        [surface, slack] = [refined, worstDistance(refined, points)];
    }
    if (slack <= RECOGNITION_TOLERANCE) return { surface, slack };
  }
  return undefined;
}
