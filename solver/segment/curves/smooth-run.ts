/**
 * Decides which of a run of smoothly joined lines and arcs only approximate a freeform curve. The measure is
 * the tracing's own, χ² plus a price for each parameter. A run is one spline, or it is parted at the piece
 * that gains most on that spline, and each side is decided in the same way.
 */
import { stepsAlong } from '../../geometry/b-spline.ts';
import { cosineBetween, footOf, placeAt } from '../../geometry/curves/arc.ts';
import { CircleFit } from '../../geometry/curves/circle-fit.ts';
import {
  FEWEST_STATIONS,
  fitSpline,
  splineWith,
  supports,
  type SplineEnd,
  type SplineFit,
  type SplineTask,
  type Station,
} from '../../geometry/curves/spline-fit.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import { leastBy, mostBy, sumOf } from '../../math/statistics.ts';
import { PARAMETER_PRICE } from './scale.ts';

/** The part of a run between two lengths along it. */
interface Span {
  from: number;
  to: number;
}

export interface RunPiece extends Span {
  curvature: number;
  /** Whether the run holds only half of it, and another place in the run the other half. */
  halved: boolean;
  /** The χ² that form error may add to it. */
  forgiven: number;
}

export interface SmoothRun {
  stations: Station[];
  /** Each starts where the last one ends. */
  pieces: RunPiece[];
  /** What a spline should touch at the run's start and at its end. */
  touches: SplineEnd['touch'][];
}

/** A piece that stays, or a spline with the pieces that it replaces. Both are given by their indices. */
export interface Stretch extends Span {
  pieces: number[];
  spline?: SplineFit;
  cost: number;
}

/** A line that is tangent to the last piece has only its length, and an arc its radius too. A break costs twice. */
const PRICES = { line: 2 * PARAMETER_PRICE, arc: 3 * PARAMETER_PRICE };
/** A control point brings a knot, whose place is worth half a parameter. */
const POINT_PRICE = 1.5 * PARAMETER_PRICE;
/** The χ² that a tangency's two equations may cost. */
const TOUCH_PRICE = 4 * PARAMETER_PRICE;
/** A joint with no jump in curvature must save this χ² more than its pieces cost. */
const SEAM_PRICE = 4 * PARAMETER_PRICE;
/** A piece was designed if it is longer than this many usual spans of the spline, and than the two beside it. */
const LONG_PIECE = 3;
/** Jumps in curvature, as shares of the spline's mean: the least that counts, and one that shows design. */
const JUMPS = { least: 0.5, plain: 1.5 };
/** The arcs that follow a freeform curve keep within the noise, so no jump between them has this χ². */
const PLAIN_JUMP = 1e4;
/** The curvature jumps between two arcs if one bends this many times as much as the other, or the other way. */
const ALIKE_BENDS = 4;
/** About an inflection the ratio says nothing. There the difference must turn the shorter by this many radians. */
const SLIGHT_TURN = 0.1;
/** A run of more pieces is parted near its middle, which bounds the work. */
const LONG_RUN = 16;
/** A piece needs this many stations to show its place and direction. */
const KEPT_STATIONS = 5;

function within({ stations }: SmoothRun, { from, to }: Span): Station[] {
  return stations.filter(({ along }) => along >= from && along < to);
}

function fitOver(run: SmoothRun, span: Span): CircleFit {
  const fit = new CircleFit();
  for (const { x, y, weight } of within(run, span)) fit.add(x, y, weight);
  return fit;
}

function keptPiece(run: SmoothRun, index: number, { from, to }: Span = run.pieces[index]): Stretch {
  const { curvature, halved, forgiven } = run.pieces[index];
  const round = curvature !== 0;
  const count = within(run, { from, to }).length;
  const fit = fitOver(run, { from, to });
  const misfit = count < 4 ? 0 : round ? fit.circleCost() : fit.lineCost();
  const cost =
    Math.max(misfit - forgiven, Math.min(misfit, count)) +
    PRICES[round ? 'arc' : 'line'] / (halved ? 2 : 1);
  return { from, to, pieces: [index], cost };
}

function taskOf(
  run: SmoothRun,
  { from, to }: Span,
  touches: SplineEnd['touch'][] = [],
): SplineTask {
  const ends: SplineTask['ends'] = [
    { along: from, touch: touches[0] },
    { along: to, touch: touches[1] },
  ];
  return { stations: within(run, { from, to }), ends, price: POINT_PRICE };
}

/** The χ² of a jump in curvature over a stretch. A difference κ over a length L leaves an rms of κ L² / √720 about the best line. */
function evidenceOf(run: SmoothRun, span: Span, jump: number): number {
  const weight = sumOf(within(run, span), (station) => station.weight);
  return (weight * (jump * (span.to - span.from) ** 2) ** 2) / 720;
}

/** The price of the joints between pieces that bend much alike, as those along a freeform curve do. */
function seamsOf(run: SmoothRun, stretches: Stretch[]): number {
  const alike = stretches.slice(1).filter((next, at) => {
    const pair = [stretches[at], next];
    if (pair.some(({ spline }) => spline)) return false;
    const [a, b] = pair.map(({ pieces }) => run.pieces[pieces[0]].curvature);
    const shorter = leastBy(pair, ({ from, to }) => to - from);
    const isSlight = Math.abs(a - b) * (shorter.to - shorter.from) < SLIGHT_TURN;
    const isSimilar = a / b > 1 / ALIKE_BENDS && a / b < ALIKE_BENDS;
    return (isSlight || isSimilar) && evidenceOf(run, shorter, a - b) < PLAIN_JUMP;
  });
  return SEAM_PRICE * alike.length;
}

/** What a piece saves on the same stretch of a spline, with the knots that reach into it. */
function gainOn(spline: SplineFit, stations: Station[], kept: Stretch): number {
  const { from, to, cost } = kept;
  const margin = (to - from) / 10;
  const misfit = sumOf(stations.entries(), ([at, { along }]) =>
    along >= from && along < to ? spline.misfits[at] : 0,
  );
  const knots = spline.inner.filter((knot) => knot > from - margin && knot < to + margin);
  return misfit + POINT_PRICE * knots.length - cost;
}

function cheapest(run: SmoothRun, kept: Stretch[]): Stretch[] {
  if (kept.length === 0) return [];
  const totalOf = (stretches: Stretch[]): number =>
    sumOf(stretches, ({ cost }) => cost) + seamsOf(run, stretches);
  const span = { from: kept[0].from, to: kept[kept.length - 1].to };
  const task = taskOf(run, span);
  if (task.stations.length < FEWEST_STATIONS) return kept;
  const spline = fitSpline(task);
  // One piece yields only to a clear gain, and so does a joint at which the curvature seems to jump.
  const jumps = kept.length - 1 - seamsOf(run, kept) / SEAM_PRICE;
  const cost = spline.cost + (kept.length === 1 ? PARAMETER_PRICE : (jumps - 1) * PARAMETER_PRICE);
  const whole = [{ ...span, pieces: kept.flatMap(({ pieces }) => pieces), spline, cost }];
  if (kept.length === 1) return leastBy([kept, whole], totalOf);

  const last = kept.length - 1;
  const skipped = kept.length > LONG_RUN ? kept.length >> 2 : 0;
  // A piece at an end parts no spline in two, and so saves the second's four control points.
  const at = mostBy(
    [...kept.keys()].slice(skipped, kept.length - skipped),
    (index) => gainOn(spline, task.stations, kept[index]) + (index % last === 0 ? POINT_PRICE : 0),
  );
  const parted = [
    ...cheapest(run, kept.slice(0, at)),
    kept[at],
    ...cheapest(run, kept.slice(at + 1)),
  ];
  return leastBy([kept, parted, whole], totalOf);
}

/** A piece as its own stations place it. Its ends are about a quarter as sure as its middle. */
function touchOf(run: SmoothRun, piece: Stretch, side: number): SplineEnd['touch'] {
  const stations = within(run, piece);
  if (stations.length < KEPT_STATIONS) return undefined;
  const fit = fitOver(run, piece);
  const { x, y, along } = stations[side === 0 ? stations.length - 1 : 0];
  const near = footOf(
    run.pieces[piece.pieces[0]].curvature !== 0 ? fit.circle() : fit.line(),
    x,
    y,
  );
  const next = stations[side === 0 ? stations.length - 2 : 1];
  const outward = Math.sign((x - next.x) * near.tangentX + (y - next.y) * near.tangentY);
  const curve = placeAt(near, outward * Math.abs((side === 0 ? piece.to : piece.from) - along));
  const placeWeight = fit.weight / 4;
  return { curve, placeWeight, slopeWeight: (placeWeight * (piece.to - piece.from) ** 2) / 12 };
}

/** A spline with the pieces before and after it. At an end of the run, that piece is absent. */
type Trio = [Stretch | undefined, Stretch, Stretch | undefined];

const costOf = (trio: Trio): number => sumOf(trio, (each) => each?.cost ?? 0);

/** The trio with its spline fitted between new joints, and tangent there unless that costs too much. */
function rejoined(run: SmoothRun, trio: Trio, span: Span, afresh = false): Trio {
  const [before, middle, after] = trio;
  const sides = [
    before && keptPiece(run, before.pieces[0], { from: before.from, to: span.from }),
    after && keptPiece(run, after.pieces[0], { from: span.to, to: after.to }),
  ];
  const touches = sides.map((side, at) => (side ? touchOf(run, side, at) : run.touches[at]));
  const task = taskOf(run, span, touches);
  const inside = (knots: number[]): number[] =>
    knots.filter((knot) => knot > span.from && knot < span.to);
  const known = inside(middle.spline?.inner ?? []);
  const knotLists = [
    known,
    known.slice(1),
    known.slice(0, -1),
    inside([middle.from, ...known, middle.to]),
  ];
  const fits = knotLists
    .filter((knots) => supports(task.stations, knots))
    .map((knots) => splineWith(task, knots));
  if (afresh && supports(task.stations, [])) fits.push(fitSpline(task));
  if (fits.length === 0) return [before, { ...middle, cost: Infinity }, after];
  const tangent = leastBy(fits, ({ cost }) => cost);
  const spline = leastBy(
    [
      tangent,
      ...[[touches[0]], [undefined, touches[1]], []].map((some, at) => {
        const free = splineWith(taskOf(run, span, some), tangent.inner);
        return { ...free, cost: free.cost + TOUCH_PRICE * (at < 2 ? 1 : 2) };
      }),
    ],
    ({ cost }) => cost,
  );
  return [sides[0], { ...middle, ...span, spline, cost: spline.cost }, sides[1]];
}

/** Moves each joint to where the cost is least. The arcs that the tracing left there say little of that. */
function withJointsSettled(run: SmoothRun, start: Trio): Trio {
  let best = rejoined(run, start, start[1], true);
  for (let round = 0; round < 2; round++) {
    for (const [side, name] of [
      [0, 'from'],
      [2, 'to'],
    ] as const) {
      const other = start[side];
      if (!other) continue;
      // The piece's far half is left to the spline that may lie beyond it.
      const middle = (other.from + other.to) / 2;
      const near = within(run, {
        from: Math.min(middle, best[1].from),
        to: Math.max(middle, best[1].to),
      });
      const places = near.slice(1).map(({ along }, at) => (along + near[at].along) / 2);
      for (let step = 16; step >= 1;) {
        const { from, to } = best[1];
        const at = places.findLastIndex((place) => place <= best[1][name]);
        const trials = [at - step, at + step]
          .filter((index) => index >= 0 && index < places.length)
          .map((index) => rejoined(run, best, { from, to, [name]: places[index] }));
        const next = leastBy([best, ...trials], costOf);
        if (next === best) step /= 2;
        best = next;
      }
    }
    best = leastBy([best, rejoined(run, best, best[1], true)], costOf);
  }
  return best;
}

/**
 * What the joint of a piece and a spline adds to their cost. Where a freeform curve bends evenly for a while,
 * a short piece is as cheap as a knot, but was never designed. A jump in curvature shows that it was.
 */
function jointPrice(
  run: SmoothRun,
  piece: Stretch,
  { curve, inner }: SplineFit,
  side: number,
): number {
  const touch = touchOf(run, piece, side);
  if (!touch) return SEAM_PRICE;
  const spline = new Spline(curve);
  const [from, to] = spline.ends;
  const length = piece.to - piece.from;
  const beside = side === 0 ? (inner[1] ?? to) - from : to - (inner.at(-2) ?? from);
  if (length > Math.max(beside, (LONG_PIECE * (to - from)) / (inner.length + 1)))
    return -SEAM_PRICE / 2;
  // A knot just beside the joint could hide the jump, so the spline's curvature is taken a little way in.
  const inset = Math.min(length, to - from) / 4;
  const [end, inside] = [0, side === 0 ? inset : -inset].map((step) =>
    spline.arcAt(spline.ends[side] + step),
  );
  const jump =
    inside.curvature - Math.sign(cosineBetween(end, touch.curve)) * touch.curve.curvature;
  const bends = stepsAlong(curve, 4).map((t) => Math.abs(spline.arcAt(t).curvature));
  const evidence = evidenceOf(run, piece, jump);
  const share = (Math.abs(jump) * bends.length) / sumOf(bends, Number);
  if (evidence < SEAM_PRICE || share < JUMPS.least) return SEAM_PRICE;
  return evidence > PLAIN_JUMP || share > JUMPS.plain ? -SEAM_PRICE / 2 : 0;
}

/** The run as pieces and splines, in order. No two splines are neighbours. */
export function stretchesOf(run: SmoothRun): Stretch[] {
  const kept = run.pieces.map((_, index) => keptPiece(run, index));
  const known = new Map<string, Trio>();
  const settled = (first: number, last: number): Trio => {
    const pieces = kept.slice(first, last + 1).flatMap((each) => each.pieces);
    const middle = { from: kept[first].from, to: kept[last].to, pieces, cost: 0 };
    const trio =
      known.get(`${first} ${last}`) ??
      withJointsSettled(run, [kept[first - 1], middle, kept[last + 1]]);
    known.set(`${first} ${last}`, trio);
    return trio;
  };
  /** The stretches and their cost, where these pieces give way to splines. */
  const layoutOf = (
    replaced: boolean[],
  ): { replaced: boolean[]; stretches: Stretch[]; cost: number } => {
    const stretches: (Stretch | undefined)[] = [...kept];
    let cost = sumOf(
      kept.filter((_, at) => !replaced[at]),
      (each) => each.cost,
    );
    replaced.forEach((is, first) => {
      if (!is || replaced[first - 1]) return;
      const last = [...replaced, false].indexOf(false, first) - 1;
      const [before, middle, after] = settled(first, last);
      stretches.fill(undefined, first, last + 1)[first] = middle;
      cost += middle.cost;
      [before, after].forEach((piece, side) => {
        if (!piece || !middle.spline) return;
        const [index] = piece.pieces;
        cost += piece.cost - kept[index].cost + jointPrice(run, piece, middle.spline, side);
        stretches[index] = {
          ...stretches[index]!,
          ...(side === 0 ? { to: piece.to } : { from: piece.from }),
        };
      });
    });
    // Half a piece, whose other half gives way, has no jump in curvature there.
    if (run.pieces[0].halved && replaced[0] !== replaced.at(-1)) cost += SEAM_PRICE;
    const laid = stretches.filter((each) => each !== undefined);
    return { replaced, stretches: laid, cost: cost + seamsOf(run, laid) };
  };

  const lengths = kept.map(({ from, to }) => to - from);
  const standsOut = (at: number): boolean => lengths[at] > lengths[at - 1] + lengths[at + 1];
  // Only with its joints in their places is a spline's true cost known, so the pieces there are decided again.
  const first = cheapest(run, kept).flatMap(({ pieces, spline }) => pieces.map(() => !!spline));
  let best = layoutOf(first);
  if (best.cost === Infinity) return kept;
  for (let before; before !== best;) {
    before = best;
    for (const at of kept.keys()) {
      const { replaced } = best;
      const beside = [replaced[at - 1], replaced[at + 1]].filter(Boolean).length;
      if (beside === 0 || (replaced[at] && beside === 2 && !standsOut(at))) continue;
      best = leastBy([best, layoutOf(replaced.with(at, !replaced[at]))], ({ cost }) => cost);
    }
  }
  return best.stretches;
}
