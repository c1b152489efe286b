/** A spline's start value, from unordered points alone. */
import { InputError } from '../../../shared/errors.ts';
import { distance, vectorAt, vectorsOf } from '../../../shared/vector.ts';
import { clampedBasis, withKnot } from '../../geometry/b-spline.ts';
import { FEWEST_STATIONS, fitSpline, stationsAlong } from '../../geometry/curves/spline-fit.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import { PointTree } from '../../math/point-tree.ts';
import { linearRange } from '../../math/ranges.ts';
import { mostBy } from '../../math/statistics.ts';
import { findChains } from '../../scan/points/chains.ts';
import { findNodes, NODE_RADIUS } from '../../scan/points/nodes.ts';
import { measureScale } from '../../scan/points/scale.ts';

/** A node of the first, rough curve averages the points within at least this share of their extent. */
const NODE_SHARE = 0.01;
/** Gaps are bridged as if the points were this share of their extent apart. */
const SPACING_SHARE = 0.05;
/** A curve is closed if its ends are no farther apart than this many times the longest step between nodes. */
const CLOSING_STEPS = 1.5;
/** The spline is made no more exact than this share of the points' extent. */
const FINEST = 2e-5;
const STATIONS = 300;
/** The χ² that a control point and its knot must save. */
const PRICE = 10;
/** Each round orders the points along the last round's curve. */
const ROUNDS = 3;

/** A polyline along the middle of the points. */
function roughCurve(
  positions: Float64Array,
  tree: PointTree,
  noise: number,
  size: number,
): Spline | undefined {
  const nodes = findNodes(positions, tree, Math.max(noise, (NODE_SHARE * size) / NODE_RADIUS));
  const chains = findChains(nodes, SPACING_SHARE * size);
  if (chains.length === 0) return undefined;
  const controlPoints = mostBy(chains, (chain) => chain.nodes.length).nodes.map((node) =>
    vectorAt(nodes, node).slice(0, 2),
  );
  const steps = controlPoints.slice(1).map((point, at) => distance(point, controlPoints[at]));
  const opening = distance(controlPoints[0], controlPoints[steps.length]);
  if (steps.length > FEWEST_STATIONS && opening <= CLOSING_STEPS * Math.max(...steps)) {
    controlPoints.push(controlPoints[0]);
    steps.push(opening);
  }
  const lengths = steps.reduce((sums, step) => [...sums, sums[sums.length - 1] + step], [0]);
  return steps.length > 0 ? new Spline({ ...clampedBasis(1, lengths), controlPoints }) : undefined;
}

/** A spline that is to be `tangent` gets a knot more at each end, for the freedom that this takes. */
export function splineThrough(id: string, positions: Float64Array, tangent: boolean): Spline {
  const tree = new PointTree(positions);
  const { noise, size } = measureScale({ positions, tree }, 2);
  const variance = Math.max(noise, FINEST * size) ** 2;
  const fail = (): never => {
    throw new InputError(`The points of "${id}" follow no curve, or are too few for a spline.`);
  };
  let guide = roughCurve(positions, tree, noise, size) ?? fail();
  const { controlPoints } = guide.curve;
  const closed = controlPoints[0] === controlPoints.at(-1);
  for (let round = 0; round < ROUNDS; round++) {
    const last = guide;
    const points = vectorsOf(positions).map(([x, y]): [number, number] => {
      const left = last.distance(x, y);
      return [last.parameter, left];
    });
    const [from, to] = closed ? last.ends : linearRange(points.map(([along]) => along));
    const stations = stationsAlong(
      points,
      (along) => last.arcAt(along),
      (to - from) / STATIONS,
      // A polyline's corners are noise of their own, which the first round must not follow.
      (count) =>
        round === 0 ? 1 / (variance / count + (NODE_SHARE * size) ** 2 / 100) : count / variance,
    );
    if (stations.length < FEWEST_STATIONS) fail();
    const fit = fitSpline({ stations, ends: [{ along: from }, { along: to }], price: PRICE });
    guide = fit.cost < Infinity ? Spline.of(fit.curve) : fail();
  }
  const { breaks } = guide;
  const spare = tangent
    ? new Set([breaks.slice(0, 2), breaks.slice(-2)].map(([from, to]) => (from + to) / 2))
    : [];
  return Spline.of([...spare].reduce(withKnot, guide.curve));
}
