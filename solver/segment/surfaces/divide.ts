/**
 * Separates two faces that one surface covered within its band, such as a tooth's arc and the short
 * straight that is tangent to it. Only straight cuts are tried, which noise alone cannot favour.
 */
import type { PrimitiveType } from '../../../shared/geometry.ts';
import { dot, vectorAt } from '../../../shared/vector.ts';
import { across } from '../../geometry/curves/arc.ts';
import { aboutAxis } from '../../geometry/shape.ts';
import { sampleOf, varianceAbout, type Surface } from '../../geometry/surface.ts';
import { complexityOf } from '../../geometry/surfaces/index.ts';
import type { Fit } from '../../geometry/surfaces/refine.ts';
import { fitPairs } from '../../geometry/surfaces/views.ts';
import { linearRange } from '../../math/ranges.ts';
import { evenly } from '../../math/sampling.ts';
import { chooseSurface, isSmooth, priceOfUnknown, type Noise } from './choose.ts';
import {
  addFace,
  axesBeside,
  LEAST_FACE_POINTS,
  membersOf,
  systematicVariance,
  type Partition,
} from './partition.ts';
import { cheapestRuns, type Run } from './profile-runs.ts';
import { placesAlong, viewsOf, type View } from './views.ts';

const CUT_POINTS = 200;
const CUTS = [0.12, 0.25, 0.42, 0.58, 0.75, 0.88];
/** A face is suspect if its systematic error exceeds this share of the variance and so many standard errors. */
const SUSPECT_SHARE = 0.04;
const SUSPECT_ERRORS = 2;

const PROFILE_POINTS = 1600;
const DRIFT_BINS = 15;
/** The χ² of the bins' mean residuals that shows drift. Chance gives 13, and this once in 500 times. */
const LEAST_DRIFT = 32;
/** A profile of more pieces is a freeform curve. */
const MOST_RUNS = 5;
/** A division must gain this much χ² for each point that leaves a large face. */
const LESSER_GAIN = 0.4;

type Coordinate = (position: number[]) => number;

function coordinatesOn(partition: Partition, surface: Surface, points: number[]): Coordinate[] {
  const along =
    (way: number[]): Coordinate =>
    (position) =>
      dot(position, way);
  const straight = sampleOf(partition.graph, points).directions.map(along);
  if (!surface.hasAxis) return straight.slice(1);
  const radial: Coordinate = (position) => aboutAxis(surface, position).radial;
  return [...straight.slice(1), surface.hasCentre ? radial : along(surface.direction)];
}

function costOf({ surface, variance }: Fit, count: number, noise: Noise): number {
  return (
    count *
    (variance / noise.total ** 2 + (complexityOf(surface.type) * priceOfUnknown(count, noise)) / 2)
  );
}

function divide(partition: Partition, label: number, points: number[]): boolean {
  const { graph, surfaces, noises } = partition;
  const [surface, noise] = [surfaces[label], noises[label]];
  const trial = evenly(points, CUT_POINTS);
  const axes = [...axesBeside(partition, trial), ...(surface.hasAxis ? [surface] : [])];
  const simple = surface.type === 'plane' || surface.type === 'cylinder';
  const types: PrimitiveType[] | undefined = simple ? ['plane', 'cylinder'] : undefined;
  const variance = varianceAbout(surface, graph.positions, trial);
  let least = costOf({ surface, variance }, trial.length, noise);
  let best: { coordinate: Coordinate; cut: number; fits: Fit[] } | undefined;
  for (const coordinate of coordinatesOn(partition, surface, trial)) {
    const values = new Map(
      trial.map((point) => [point, coordinate(vectorAt(graph.positions, point))]),
    );
    const sorted = [...values].sort((a, b) => a[1] - b[1]);
    for (const share of CUTS) {
      const at = Math.round(share * sorted.length);
      if (Math.min(at, sorted.length - at) < LEAST_FACE_POINTS) continue;
      const sides = [sorted.slice(0, at), sorted.slice(at)].map((side) =>
        side.map(([point]) => point),
      );
      const fits = sides.map((side) =>
        chooseSurface(sampleOf(graph, side), noise, { known: surface, axes, types }),
      );
      const cost = costOf(fits[0], at, noise) + costOf(fits[1], sorted.length - at, noise);
      if (!(cost < least)) continue;
      least = cost;
      best = { coordinate, cut: sorted[at][1], fits };
    }
  }
  if (!best) return false;
  const { coordinate, cut, fits } = best;
  const beyond = points.filter((point) => coordinate(vectorAt(graph.positions, point)) >= cut);
  surfaces[label] = fits[0].surface;
  addFace(partition, beyond, fits[1].surface, noise);
  return true;
}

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

/** Whether the deviations drift along the profile by more than chance. */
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
  return drift > LEAST_DRIFT && square - drift < 2 * points.length;
}

function divideProfile(partition: Partition, label: number, points: number[]): boolean {
  const { graph, surfaces, noises } = partition;
  const { positions } = graph;
  const [surface, noise] = [surfaces[label], noises[label]];
  const trial = evenly(points, PROFILE_POINTS);
  const few = evenly(trial, CUT_POINTS);
  const axes = axesBeside(partition, few);
  const [best] = viewsOf(surface, sampleOf(graph, few), axes)
    .filter((view) => drifts(view, trial, noise))
    .map((view) => chainIn(view, trial, noise))
    .sort((a, b) => a.cost - b.cost);
  if (!best || best.runs.length < 2 || best.runs.length > MOST_RUNS) return false;
  const gain =
    (trial.length * varianceAbout(surface, positions, trial)) / noise.total ** 2 - best.cost;
  const lesser = trial.length - Math.max(...best.runs.map(({ first, end }) => end - first));
  if (!(gain > Math.min(SUSPECT_SHARE * trial.length, LESSER_GAIN * lesser))) return false;

  const arc = fitPairs(best.view.pairsOf(trial)).circle();
  const starts = placesAlong(
    best.view.pairsOf(best.runs.map(({ first }) => best.points[first])),
    arc,
  );
  const places = placesAlong(best.view.pairsOf(points), arc);
  best.runs.forEach(({ straight }, index) => {
    const [from, to] = [index > 0 ? starts[index] : -Infinity, starts[index + 1] ?? Infinity];
    const own = points.filter((_, at) => places[at] >= from && places[at] < to);
    if (own.length === 0) return;
    const sample = sampleOf(graph, evenly(own, 2 * CUT_POINTS));
    const known = best.view.surfaceOf(sample, straight);
    addFace(partition, own, chooseSurface(sample, noise, { known, axes }).surface, noise);
  });
  return true;
}

/** Divides the faces that cover two or more. Returns whether there were any. */
export function divideFaces(partition: Partition): boolean {
  const divided = membersOf(partition).filter((points, label) => {
    const noise = partition.noises[label];
    if (points.length < 3 * LEAST_FACE_POINTS || !isSmooth(noise)) return false;
    if (divideProfile(partition, label, points)) return true;
    const chance = SUSPECT_ERRORS / Math.sqrt(2 * Math.min(points.length, 300));
    const suspect =
      systematicVariance(partition, points) > Math.max(SUSPECT_SHARE, chance) * noise.total ** 2;
    return suspect && divide(partition, label, points);
  });
  return divided.length > 0;
}
