/**
 * A short arc at the tip or root of a tooth hardly shows its centre: fitted alone, that may lie
 * anywhere, too far off for a linear test. So the arc about the rotation's axis is tried directly.
 */
import { vectorsOf, type Vector } from '../../../shared/vector.ts';
import { measureQuickly } from '../../fit/system/measure.ts';
import type { Problem } from '../../fit/system/problem.ts';
import { place } from '../../fit/system/system.ts';
import { aboutAxis, type Shape } from '../../geometry/shape.ts';
import { chanceLimit, sumOf } from '../../math/statistics.ts';
import { fewPointsOf } from '../../scan/points/segments.ts';

/** A centre within this share of the radius from the axis needs no help. */
const NEAR_AXIS = 0.03;
/** The share by which a sum of squares may grow through points given to the wrong side of an edge. */
const EDGE_GROWTH = 0.03;

/** The same shapes, with each such arc about its axis where that fits as well. */
export function withArcsCentred({ observations }: Problem, shapes: Shape[]): Shape[] {
  const byElement = Map.groupBy(observations, ({ element }) => element);
  return shapes.map((shape, element) => {
    const own = byElement.get(element) ?? [];
    const rotation = own[0]?.under
      .map((at) => shapes[at])
      .findLast(({ type }) => type === 'rotation');
    if (!rotation || (shape.type !== 'circle' && shape.type !== 'cylinder')) return shape;
    const radialOf = (position: Vector): number => aboutAxis(rotation, position).radial;
    if (radialOf(shape.point) < NEAR_AXIS * shape.radius) return shape;
    const samples = own.flatMap(({ segment }) => vectorsOf(fewPointsOf(segment)));
    const radius = sumOf(samples, radialOf) / samples.length;
    const moved = shape
      .with({ point: rotation.point, direction: rotation.direction, radius })
      .anchoredAt(own[0].segment.centroid);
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
