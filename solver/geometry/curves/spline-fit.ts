/**
 * The cubic spline through ordered points whose χ², plus a price for each control point, is least.
 *
 * For given knots, x and y are first fitted against the length along the points. The control points then move
 * along the normal, so that only distances across the curve count. Knots are added where the points deviate
 * most, and then moved or taken out wherever that lowers the cost.
 */
import { addScaled, normalize, type Vector } from '../../../shared/vector.ts';
import { BandedEquations } from '../../math/banded.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import { basisAt, clampedBasis, grevilleOf, type BSplineCurve } from '../b-spline.ts';
import type { Arc } from './arc.ts';

/** The mean of a few neighbouring points. */
export interface Station {
  x: number;
  y: number;
  /** The length along the curve, in mm. */
  along: number;
  /** The inverse of the mean's variance. */
  weight: number;
}

/** Where a spline starts or ends. */
export interface SplineEnd {
  along: number;
  /** The curve that it should touch there, and the inverse variances of that curve's place and direction. */
  touch?: { curve: Arc; placeWeight: number; slopeWeight: number };
}

export interface SplineTask {
  /** Stations by rising length. */
  stations: Station[];
  ends: [SplineEnd, SplineEnd];
  /** The χ² that a control point costs. */
  price: number;
}

export interface SplineFit {
  curve: BSplineCurve;
  /** The knots between its ends. */
  inner: number[];
  /** Each station's χ². */
  misfits: Float64Array;
  /** The whole χ², with the price of the control points. */
  cost: number;
}

const DEGREE = 3;
const WIDTH = DEGREE + 1;
/** Every span holds this many stations, and a spline needs `FEWEST_STATIONS`. */
const SPAN_STATIONS = 2;
export const FEWEST_STATIONS = 6;
/** A span is at most this many times as long as the next. Knots that crowd together would follow the noise. */
const GRADING = 5;
const MOST_KNOTS = 300;
/** Knots are added until so many in a row have not paid. One alone may gain little on an even wave. */
const PATIENCE = 3;
/** A knot is tried these shares of the way to each neighbour, one pass for each. */
const KNOT_STEPS = [0.4, 0.2];

/** The rows of one least-squares problem: each has a basis function's first index, and `WIDTH` values. */
interface Row {
  indices: number[];
  values: Float64Array;
}

function rowAt(
  curve: Pick<BSplineCurve, 'degree' | 'knots'>,
  t: number,
  values: Float64Array,
): Row {
  const first = basisAt(curve, t, 1, values);
  return { indices: [first, first + 1, first + 2, first + 3], values };
}

/** The point, or with `order` 1 the derivative, that a row stands for. */
function combined({ indices, values }: Row, points: Vector[], order = 0): Vector {
  let [x, y] = [0, 0];
  for (let j = 0; j < WIDTH; j++) {
    x += values[order * WIDTH + j] * points[indices[j]][0];
    y += values[order * WIDTH + j] * points[indices[j]][1];
  }
  return [x, y];
}

/** The best spline with these inner knots. Its cost is infinite if the stations do not fix it. */
export function splineWith(task: SplineTask, inner: number[]): SplineFit {
  const { stations, ends, price } = task;
  const basis = clampedBasis(DEGREE, [ends[0].along, ...inner, ends[1].along]);
  const size = inner.length + WIDTH;
  const room = new Float64Array(2 * WIDTH * stations.length);
  const rows = stations.map(({ along }, at) =>
    rowAt(basis, along, room.subarray(2 * WIDTH * at, 2 * WIDTH * (at + 1))),
  );
  const fresh = (t: number): Row => rowAt(basis, t, new Float64Array(2 * WIDTH));

  const plain = new BandedEquations(size, DEGREE);
  const places = new Float64Array(2 * size);
  rows.forEach(({ indices, values }, at) => {
    const { x, y, weight } = stations[at];
    plain.add(indices, values, weight);
    for (let j = 0; j < WIDTH; j++) {
      places[2 * indices[j]] += weight * values[j] * x;
      places[2 * indices[j] + 1] += weight * values[j] * y;
    }
  });
  plain.solve(places, 2);
  const rough = Array.from({ length: size }, (_, at) => [places[2 * at], places[2 * at + 1]]);
  const normalOf = (row: Row): Vector => {
    const [x, y] = combined(row, rough, 1);
    return normalize([-y, x]);
  };
  const moves = grevilleOf(basis).map((t) => normalOf(fresh(t)));

  /** Each condition wants a row's point, or its derivative, to reach a `level` along a normal. */
  const conditions = rows.map((row, at) => {
    const { x, y, weight } = stations[at];
    const normal = normalOf(row);
    return { row, order: 0, normal, level: normal[0] * x + normal[1] * y, weight };
  });
  for (const { along, touch } of ends) {
    if (!touch) continue;
    const { x, y, tangentX, tangentY } = touch.curve;
    const shared = { row: fresh(along), normal: [-tangentY, tangentX] };
    conditions.push(
      { ...shared, order: 0, level: tangentX * y - tangentY * x, weight: touch.placeWeight },
      { ...shared, order: 1, level: 0, weight: touch.slopeWeight },
    );
  }
  const gapOf = (condition: (typeof conditions)[number], points: Vector[]): number => {
    const [x, y] = combined(condition.row, points, condition.order);
    return condition.level - condition.normal[0] * x - condition.normal[1] * y;
  };
  const across = new BandedEquations(size, DEGREE);
  const amounts = new Float64Array(size);
  const slopes = new Float64Array(WIDTH);
  for (const condition of conditions) {
    const { row, order, normal, weight } = condition;
    const gap = gapOf(condition, rough);
    for (let j = 0; j < WIDTH; j++) {
      const move = moves[row.indices[j]];
      slopes[j] = row.values[order * WIDTH + j] * (move[0] * normal[0] + move[1] * normal[1]);
      amounts[row.indices[j]] += weight * slopes[j] * gap;
    }
    across.add(row.indices, slopes, weight);
  }
  across.solve(amounts, 1);
  const controlPoints = rough.map((point, at) => addScaled(point, moves[at], amounts[at]));
  const misfits = Float64Array.from(
    conditions,
    (each) => each.weight * gapOf(each, controlPoints) ** 2,
  );
  const cost = sumOf(misfits, Number) + price * size;
  return {
    curve: { ...basis, controlPoints },
    inner,
    misfits: misfits.subarray(0, stations.length),
    cost: cost >= 0 ? cost : Infinity,
  };
}

/** The index of the first station of each span, and then their count. */
function spanStarts(stations: Station[], inner: number[]): number[] {
  let next = 0;
  const starts = inner.map((knot) => {
    while (next < stations.length && stations[next].along < knot) next++;
    return next;
  });
  return [0, ...starts, stations.length];
}

/** Whether every span has enough stations, and a length like its neighbours'. */
export function supports(stations: Station[], inner: number[]): boolean {
  if (stations.length < Math.max(FEWEST_STATIONS, inner.length + WIDTH + 1)) return false;
  const starts = spanStarts(stations, inner);
  const breaks = [stations[0].along, ...inner, stations[stations.length - 1].along];
  const lengths = breaks.slice(1).map((to, at) => to - breaks[at]);
  return lengths.every(
    (length, at) =>
      starts[at + 1] - starts[at] >= SPAN_STATIONS &&
      GRADING * length >= Math.max(lengths[at - 1] ?? 0, lengths[at + 1] ?? 0),
  );
}

/** The breaks with one span halved, and then each span that is too long for its neighbour. */
function halved(breaks: number[], span: number): number[] {
  const finer = breaks.toSpliced(span + 1, 0, (breaks[span] + breaks[span + 1]) / 2);
  const lengths = finer.slice(1).map((to, at) => to - finer[at]);
  const long = lengths.findIndex(
    (length, at) =>
      length > GRADING * Math.min(lengths[at - 1] ?? length, lengths[at + 1] ?? length),
  );
  return long < 0 ? finer : halved(finer, long);
}

/** The same knots, with one more in the span whose χ² exceeds chance the most, of those that can take one. */
function withWorstSpanSplit(
  stations: Station[],
  { inner, misfits }: SplineFit,
): number[] | undefined {
  const starts = spanStarts(stations, inner);
  const spans = starts.slice(1).map((to, at) => {
    const own = misfits.subarray(starts[at], to);
    return {
      at,
      excess: sumOf(own, (misfit) => misfit - 1) / Math.sqrt(own.length),
      count: own.length,
    };
  });
  for (const { at, count } of spans.sort((a, b) => b.excess - a.excess)) {
    if (count < 2 * SPAN_STATIONS) continue;
    const knots = halved(
      [stations[0].along, ...inner, stations[stations.length - 1].along],
      at,
    ).slice(1, -1);
    if (supports(stations, knots)) return knots;
  }
  return undefined;
}

/** Takes each knot out, or moves it, if that lowers the cost. */
function withKnotsSettled(task: SplineTask, start: SplineFit): SplineFit {
  let best = start;
  for (const share of KNOT_STEPS) {
    for (let at = best.inner.length - 1; at >= 0; at--) {
      const { inner } = best;
      const beside = [inner[at - 1] ?? task.ends[0].along, inner[at + 1] ?? task.ends[1].along];
      const trials = [
        ...beside.map((other) => inner.with(at, inner[at] + share * (other - inner[at]))),
        inner.toSpliced(at, 1),
        // Two knots may give way to one between them.
        ...(at > 0 ? [inner.toSpliced(at - 1, 2, (inner[at - 1] + inner[at]) / 2)] : []),
      ].filter((knots) => supports(task.stations, knots));
      best = leastBy([best, ...trials.map((knots) => splineWith(task, knots))], ({ cost }) => cost);
    }
  }
  return best;
}

/** The cheapest spline. There must be `FEWEST_STATIONS`. */
export function fitSpline(task: SplineTask): SplineFit {
  let best = splineWith(task, []);
  for (let last = best, idle = 0; idle < PATIENCE && last.inner.length < MOST_KNOTS;) {
    const inner = withWorstSpanSplit(task.stations, last);
    if (!inner) break;
    last = splineWith(task, inner);
    [best, idle] = last.cost < best.cost ? [last, 0] : [best, idle + 1];
  }
  for (let before = Infinity; best.cost < before - task.price;) {
    before = best.cost;
    best = withKnotsSettled(task, best);
  }
  return best;
}

/**
 * Averages points into stations, each at most `step` long. A point is given by its length along a guide
 * curve and its distance to the left of it, since plain means would lie inside a bend.
 */
export function stationsAlong(
  points: [along: number, left: number][],
  guide: (along: number) => Arc,
  step: number,
  weightOf: (count: number) => number,
): Station[] {
  return [...Map.groupBy(points, ([along]) => Math.floor(along / step)).values()]
    .map((own) => {
      const [along, left] = [0, 1].map((axis) => sumOf(own, (each) => each[axis]) / own.length);
      const { x, y, tangentX, tangentY } = guide(along);
      return {
        x: x - left * tangentY,
        y: y + left * tangentX,
        along,
        weight: weightOf(own.length),
      };
    })
    .sort((a, b) => a.along - b.along);
}
