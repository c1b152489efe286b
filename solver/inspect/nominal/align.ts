/**
 * Finds where a scan lies on a nominal, from any pose, also if it covers only a part. A nearly
 * symmetric part has many good poses, so each further round starts from the points that the best
 * pose so far leaves unexplained, such as those of a keyway.
 */
import type { Cloud } from '../../../shared/cloud.ts';
import {
  IDENTITY,
  moveDirection,
  movePoint,
  reflects,
  type Isometry,
} from '../../../shared/isometry.ts';
import type { Progress } from '../../../shared/progress.ts';
import { seededRandom, type Random } from '../../../shared/random.ts';
import { median } from '../../../shared/statistics.ts';
import { distance, dot, normalize, pack, subtract, vectorAt } from '../../../shared/vector.ts';
import { thinned } from '../../math/sampling.ts';
import { leastBy, mostBy } from '../../math/statistics.ts';
import { neighbourGraph, neighboursOf } from '../../scan/points/neighbours.ts';
import { estimateNormals } from '../../scan/points/normals.ts';
import { segmentOf } from '../../scan/points/segments.ts';
import { gapsOf, lossOf, narrowing, refinePose } from './closest-points.ts';
import { Locator } from './locator.ts';
import { coarsen, matchingPairs, posesOf, type Oriented } from './poses.ts';

export interface Alignment {
  /** Carries the scan onto the nominal. */
  pose: Isometry;
  /** The scan's scatter, in mm: a rough measure, and never 0. */
  noise: number;
}

/** How many of the scan's points the search works on, by dimension. */
const WORKING_POINTS = { 2: 3000, 3: 20_000 };
const NEIGHBOURS = { 2: 6, 3: 10 };
const COARSE_SAMPLES = 3000;
const ROUNDS = 5;
/** How many pairs of points each round draws, and how many poses it tries, refines roughly and refines fully. */
const PAIRS = 12;
const POSES = 60_000;
const SHORTLIST = 120;
const FINALISTS = 6;
const PROBES = 48;
/** A point that is this share of the scan's spread off the nominal is on none of its faces. */
const UNEXPLAINED = 0.01;
/** A pose that turns the plane over must lower the loss by this share. */
const FLIP_PENALTY = 0.03;

interface Search {
  random: Random;
  working: Float64Array;
  spread: number;
  noise: number;
  coarse: Locator;
  fine: Locator;
}

/** Pairs that lie far apart, with normals that fix the turn about their line. */
function drawPair({ random, spread }: Search, firsts: Oriented[], seconds: Oriented[]): Oriented[] {
  const merit = ([a, b]: Oriented[]): number => {
    const line = normalize(subtract(b.point, a.point));
    const variety = 1.3 - Math.abs(dot(a.normal, b.normal));
    return (
      Math.min(distance(a.point, b.point), 1.5 * spread) * (1 - dot(a.normal, line) ** 2) * variety
    );
  };
  const draw = (): Oriented[] => [
    firsts[random.below(firsts.length)],
    seconds[random.below(seconds.length)],
  ];
  return mostBy(Array.from({ length: 8 }, draw), merit);
}

/** The sum over probes of 0 for one on the nominal to 1 for one off it. It gives up past `most`. */
function missesOf(pose: Isometry, probes: Oriented[], coarse: Locator, most: number): number {
  const { spacing, normals } = coarse.samples;
  let misses = 0;
  for (let index = 0; index < probes.length; index++) {
    const [x, y, z] = movePoint(pose, probes[index].point);
    const gap = coarse.gap(x, y, z, spacing) / spacing;
    const facing =
      gap < 1.5
        ? Math.abs(dot(moveDirection(pose, probes[index].normal), vectorAt(normals, coarse.sample)))
        : 0;
    misses += Math.min(1, gap / 1.5 + 1 - facing);
    if (misses > 2.5 + (most * (index + 1)) / probes.length) return Infinity;
  }
  return misses;
}

function shortlist(search: Search, pairs: Oriented[][], probes: Oriented[]): Isometry[] {
  const { coarse } = search;
  const matched = pairs
    .map((pair) => ({ pair, matches: matchingPairs(pair, coarse.samples) }))
    .sort((a, b) => a.matches.length - b.matches.length);
  const lists: { pose: Isometry; misses: number }[][] = [];
  let tried = 0;
  for (const { pair, matches } of matched) {
    if (tried > POSES && lists.length >= 3) break;
    tried += matches.length / 3;
    let list: (typeof lists)[number] = [];
    let most = 0.7 * probes.length;
    for (const pose of posesOf(pair, matches, coarse.samples)) {
      const misses = missesOf(pose, probes, coarse, most);
      if (misses < most) list.push({ pose, misses });
      if (list.length < SHORTLIST) continue;
      list = list.sort((a, b) => a.misses - b.misses).slice(0, SHORTLIST / 2);
      most = list[list.length - 1].misses;
    }
    if (list.length > 0) lists.push(list.sort((a, b) => a.misses - b.misses));
  }
  // Each pair has its share, so that one pair's many equal poses do not crowd out the rest.
  return lists
    .flatMap((list) => list.slice(0, Math.ceil(SHORTLIST / lists.length)))
    .map(({ pose }) => pose);
}

interface Judged {
  pose: Isometry;
  loss: number;
}

function judge({ fine, noise, spread }: Search, pose: Isometry, positions: Float64Array): Judged {
  const loss = lossOf(gapsOf(pose, positions, fine, Math.max(10 * noise, 0.05 * spread)), noise);
  return { pose, loss: loss * (reflects(pose) ? 1 + FLIP_PENALTY : 1) };
}

function bestOfRound(search: Search, firsts: Oriented[], all: Oriented[]): Judged[] {
  const { random, coarse, fine, noise, working } = search;
  const mixed = (count: number): Oriented[] =>
    Array.from({ length: count }, (_, at) => {
      const from = at % 3 === 0 ? firsts : all;
      return from[random.below(from.length)];
    });
  const flat = (count: number): Float64Array => pack(mixed(count).map(({ point }) => point));
  const pairs = Array.from({ length: PAIRS }, () => drawPair(search, firsts, all));
  const step = coarse.samples.spacing;
  const [few, many] = [flat(120), flat(900)];
  const even = thinned(working, 2000);
  return shortlist(search, pairs, mixed(PROBES))
    .map((pose) => judge(search, refinePose(pose, few, fine, narrowing(step, step / 8, 6)), few))
    .sort((a, b) => a.loss - b.loss)
    .slice(0, FINALISTS)
    .map(({ pose }) => refinePose(pose, many, fine, narrowing(step / 2, 3 * noise, 6)))
    .map((pose) =>
      judge(search, refinePose(pose, even, fine, narrowing(6 * noise, 2 * noise, 4)), working),
    );
}

export function align(
  { positions, dimension }: Cloud,
  fine: Locator,
  progress?: Progress,
): Alignment {
  const working = thinned(positions, WORKING_POINTS[dimension]);
  const { spread } = segmentOf(working);
  const graph = neighbourGraph(working, NEIGHBOURS[dimension]);
  const { normals, roughness } = estimateNormals(working, graph, dimension);
  const noise = Math.max(median(roughness), 2e-4 * spread);
  // Points on edges and outliers have no normal to speak of.
  const flatness = roughness.map((value, index) => value / (graph.reach[index] || 1));
  const [roughest, loneliest] = [Math.max(0.08, 2 * median(flatness)), 3 * median(graph.reach)];
  const smooth = [...flatness.keys()].filter(
    (index) => flatness[index] <= roughest && graph.reach[index] <= loneliest,
  );
  const oriented = (index: number): Oriented => ({
    point: vectorAt(working, index),
    normal: vectorAt(normals, index),
  });
  const all = smooth.map(oriented);

  const coarse = new Locator(coarsen(fine.samples, COARSE_SAMPLES));
  const search = { random: seededRandom(1), working, spread, noise, coarse, fine };
  // Of a symmetric part's equal poses, the one that the scan already has is the one meant.
  const unmoved = judge(
    search,
    refinePose(IDENTITY, thinned(working, 2000), fine, narrowing(spread / 20, 2 * noise, 12)),
    working,
  );
  let best = unmoved;
  let idleRounds = 0;
  for (let round = 0; round < ROUNDS && idleRounds < 2 && all.length > 0; round++) {
    progress?.('Aligning the nominal', round / ROUNDS);
    const limit = Math.max(6 * noise, UNEXPLAINED * spread);
    const gaps = gapsOf(best.pose, working, fine, limit);
    // A missed feature is a patch of such points. An outlier has its neighbours on the nominal.
    const inPatch = (index: number): boolean => {
      const around = neighboursOf(graph, index);
      return 2 * around.filter((other) => gaps[other] >= limit).length >= graph.degree;
    };
    const unexplained = smooth
      .filter((index) => gaps[index] >= limit && inPatch(index))
      .map(oriented);
    if (unexplained.length < 3) break;
    const found = leastBy([best, ...bestOfRound(search, unexplained, all)], ({ loss }) => loss);
    // A gain worth less than a few outliers is chance.
    const gained = (best.loss - found.loss) * gaps.length > 20;
    idleRounds = gained ? 0 : idleRounds + 1;
    if (gained) best = found;
  }
  return { pose: best.pose, noise };
}
