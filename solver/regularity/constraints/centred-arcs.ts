/**
 * A short arc at the tip or root of a tooth hardly shows its centre: fitted alone, that may lie
 * anywhere, too far off for a linear test. So the arc about the rotation's axis is tried directly.
 */
import { norm, reject, subtract, vectorAt } from '../../../shared/vector.ts';
import { measureQuickly } from '../../fit/distances.ts';
import type { Problem } from '../../fit/system/problem.ts';
import { sampleOf } from '../../scan/points/segments.ts';
import { anchoredAt, makeShape, type Shape } from '../../geometry/shape.ts';
import { place } from '../../fit/system/system.ts';
import { chanceLimit } from '../../scan/points/form-error.ts';

/** As a share of the radius: a centre this near the axis needs no help. */
const NEAR_AXIS = 0.03;
/** The share by which a sum of squares may grow through points given to the wrong side of an edge. */
const EDGE_GROWTH = 0.03;

/** The same shapes, with each such arc about its axis where that fits as well. */
export function aboutTheirHubs({ observations, dimension }: Problem, shapes: Shape[]): Shape[] {
  const byElement = Map.groupBy(observations, ({ element }) => element);
  return shapes.map((shape, element) => {
    const own = byElement.get(element) ?? [];
    const hub = own[0]?.under.map((at) => shapes[at]).findLast(({ kind }) => kind === 'rotation');
    if (!hub || shape.kind !== (dimension === 2 ? 'sphere' : 'cylinder')) return shape;
    const { point, direction } = hub;
    const radialOf = (position: number[]): number =>
      norm(reject(subtract(position, point), direction));
    if (radialOf(shape.point) < NEAR_AXIS * shape.radius) return shape;
    let [sum, count] = [0, 0];
    for (const sample of own.map(({ segment }) => sampleOf(segment))) {
      for (let at = 0; at < sample.length / 3; at++, count++) sum += radialOf(vectorAt(sample, at));
    }
    const centred = makeShape(shape.kind, { point, direction, radius: sum / count });
    const moved = anchoredAt(centred, own[0].segment.centroid);
    const [before, after] = [shape, moved].map((each) => {
      const trial = shapes.with(element, each);
      return own.reduce(
        (cost, copy) => cost + measureQuickly(place(copy, trial), copy.segment).cost,
        0,
      );
    });
    const points = own.reduce((total, { segment }) => total + segment.pointCount, 0);
    return after - before <= before * (chanceLimit(4) / points + EDGE_GROWTH) ? moved : shape;
  });
}
