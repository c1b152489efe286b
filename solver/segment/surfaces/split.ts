/**
 * The move that splits a face which covers several, such as a tooth's arc and the short straight that is
 * tangent to it. The face is seen along or about an axis, and its profile is cut into lines and arcs.
 */
import { dot, vectorAt } from '../../../shared/vector.ts';
import { across } from '../../geometry/curves/arc.ts';
import { aboutAxis, type Axis } from '../../geometry/shape.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { fitPairs } from '../../geometry/surfaces/views.ts';
import { linearRange } from '../../math/ranges.ts';
import { chanceLimit, leastBy, sumOf } from '../../math/statistics.ts';
import { attempt } from './attempt.ts';
import { chooseSurface } from './choose.ts';
import { priceOfUnknown, type Noise } from './energy.ts';
import {
  axesBeside,
  FIT_POINTS,
  LEAST_FACE_POINTS,
  strainOf,
  TRIAL_POINTS,
  type Partition,
} from './partition.ts';
import { cheapestRuns, type Run } from './profile-runs.ts';
import { placesAlong, viewsOf, type View } from './views.ts';

const DRIFT_BINS = 15;
/** A profile of more pieces is a freeform curve. */
const MOST_RUNS = 5;
/** The shares of a face that a straight cut is tried at. */
const CUTS = [0.2, 0.4, 0.6, 0.8];

interface Chain {
  view: View;
  /** The points, in their order along the profile. */
  points: number[];
  runs: Run[];
  cost: number;
}

function chainIn(view: View, points: number[], noise: Noise): Chain {
  const pairs = view.pairsOf(points);
  const places = placesAlong(pairs, fitPairs(pairs).circle());
  const order = points.map((_, index) => index).sort((a, b) => places[a] - places[b]);
  const sorted = order.map((index) => points[index]);
  const chain = cheapestRuns(view.pairsOf(sorted), noise.total ** 2, LEAST_FACE_POINTS);
  return { view, points: sorted, ...chain };
}

/** Whether the points show one profile in this view, and drift along it by more than chance. */
function drifts(view: View, points: number[], noise: Noise): boolean {
  const pairs = view.pairsOf(points);
  const arc = fitPairs(pairs).circle();
  const places = placesAlong(pairs, arc);
  const [least, most] = linearRange(places);
  const counts = new Float64Array(DRIFT_BINS + 1);
  const sums = new Float64Array(DRIFT_BINS + 1);
  let square = 0;
  for (let index = 0; index < places.length; index++) {
    const bin = Math.round((DRIFT_BINS * (places[index] - least)) / (most - least));
    const deviation = across(arc, pairs[2 * index], pairs[2 * index + 1]);
    counts[bin]++;
    sums[bin] += deviation / noise.total;
    square += (deviation / noise.total) ** 2;
  }
  const drift = sums.reduce((total, sum, bin) => total + (sum * sum) / (counts[bin] || 1), 0);
  return drift > chanceLimit(DRIFT_BINS - 4) && square - drift < 2 * points.length;
}

function splitProfile(
  partition: Partition,
  points: number[],
  views: View[],
  axes: Axis[],
): boolean {
  const { graph, noise } = partition;
  const trial = partition.sound(points, FIT_POINTS);
  const chains = views
    .filter((view) => drifts(view, trial, noise))
    .map((view) => chainIn(view, trial, noise));
  const best = leastBy(chains, ({ cost }) => cost);
  if (!best || best.runs.length < 2 || best.runs.length > MOST_RUNS) return false;

  const { view, runs } = best;
  const arc = fitPairs(view.pairsOf(trial)).circle();
  const starts = placesAlong(view.pairsOf(runs.map(({ first }) => best.points[first])), arc);
  const places = placesAlong(view.pairsOf(points), arc);
  return attempt(partition, () =>
    runs.forEach(({ straight }, index) => {
      const [from, to] = [index > 0 ? starts[index] : -Infinity, starts[index + 1] ?? Infinity];
      const own = points.filter((_, at) => places[at] >= from && places[at] < to);
      if (own.length === 0) return;
      const sample = sampleOf(graph, partition.sound(own, 3 * TRIAL_POINTS));
      const known = view.surfaceOf(sample, straight);
      partition.add(chooseSurface(sample, noise, { known, axes }).surface, own);
    }),
  );
}

/** Cuts a face in two, straight across one of its principal directions or its profile. Noise alone favours no such cut. */
function cut(partition: Partition, label: number, points: number[], axes: Axis[]): boolean {
  const { graph, noise } = partition;
  const known = partition.surfaces[label];
  const trial = partition.sound(points, 2 * TRIAL_POINTS);
  const coordinates = sampleOf(graph, trial)
    .directions.slice(1)
    .map((way) => (point: number) => dot(vectorAt(graph.positions, point), way));
  if (known.hasCentre)
    coordinates.push((point) => aboutAxis(known, vectorAt(graph.positions, point)).radial);
  const cuts = coordinates.flatMap((coordinate) => {
    const sorted = trial.toSorted((a, b) => coordinate(a) - coordinate(b));
    return CUTS.flatMap((share) => {
      const at = Math.round(share * sorted.length);
      if (Math.min(at, sorted.length - at) < LEAST_FACE_POINTS) return [];
      const sides = [sorted.slice(0, at), sorted.slice(at)];
      const fits = sides.map(
        (side) => chooseSurface(sampleOf(graph, side), noise, { known, axes }).surface,
      );
      const cost = sumOf(
        [0, 1],
        (side) =>
          partition.misfitOf(sides[side], fits[side]) +
          partition.price(fits[side], sides[side].length) / 2,
      );
      return {
        fits,
        cost,
        isBeyond: (point: number) => coordinate(point) >= coordinate(sorted[at]),
      };
    });
  });
  if (cuts.length === 0) return false;
  const { fits, isBeyond } = leastBy(cuts, ({ cost }) => cost);
  return attempt(partition, () =>
    fits.forEach((surface, side) =>
      partition.add(
        surface,
        points.filter((point) => +isBeyond(point) === side),
      ),
    ),
  );
}

export function splitFaces(partition: Partition): number {
  const { graph, surfaces, counts, noise } = partition;
  return partition.faces().filter((label) => {
    if (counts[label] < 3 * LEAST_FACE_POINTS || !partition.isUntried('split', [label]))
      return false;
    const surface = surfaces[label];
    const points = partition.pointsOf(label).slice();
    const few = partition.sound(points, TRIAL_POINTS);
    const axes = axesBeside(partition, few);
    if (splitProfile(partition, points, viewsOf(surface, sampleOf(graph, few), axes), axes))
      return true;
    // A cut can gain no more than the misfit that neighbouring points share.
    const price = priceOfUnknown(Math.min(points.length, FIT_POINTS), noise);
    return (
      strainOf(partition, label) > 2 * price &&
      cut(partition, label, points, surface.hasAxis ? [...axes, surface] : axes)
    );
  }).length;
}
