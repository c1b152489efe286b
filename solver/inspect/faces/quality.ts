/**
 * How well a result explains its scan. A wrong face has a large rms, so the result's own rms is no
 * yardstick. The difference between the deviations of neighbouring points is: whatever a face misses,
 * neighbours share, and only the scan's noise is left. Their product shows what they share.
 */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { counted, listed } from '../../../shared/counted.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { entriesOf, type FitResult, type PoorFace, type Quality } from '../../../shared/result.ts';
import { median, quantile } from '../../../shared/statistics.ts';
import { dot, vectorAt } from '../../../shared/vector.ts';
import { measureDeviations } from '../../fit/deviations.ts';
import { pick, randomIndices } from '../../math/sampling.ts';
import { mostBy, robustDeviation, sumOf } from '../../math/statistics.ts';
import { FORM_ALLOWANCE } from '../../scan/points/form-error.ts';
import { neighbourGraph, neighboursOf, type NeighbourGraph } from '../../scan/points/neighbours.ts';
import { extentOf } from '../../scan/points/scale.ts';
import { ctErrors } from './ct-errors.ts';

const SAMPLE_POINTS = 20_000;
const FEWEST_POINTS = 200;
const NEIGHBOURS = 8;
/** Parts and scanners have a form error of up to this share of the part's size, which is no fault of a fit. */
const ORDINARY_FORM = 5e-4;
/**
 * In multiples of the noise: the most rms of a good face, the most of it that neighbours share,
 * the band, and the least radius of a point's neighbourhood.
 */
const IN_NOISE = { rms: 3, shared: 1.5, band: 4, reach: 10 };
/** It takes this many pairs of neighbours to show the noise, or what a face's points share. */
const FEWEST_PAIRS = 12;
/** No point stands for more area than this quantile of them do, so that outliers count for little. */
const SPARSEST = 0.9;
/** A result that explains less than this share of the scan gets a warning. */
const LEAST_EXPLAINED = 0.8;
const MOST_NAMED = 5;

interface Sample {
  cloud: Cloud;
  graph: NeighbourGraph;
  labels: Labels;
  deviations: Float64Array;
  pairs: Pair[];
  noise: number;
}

/** A point, and its nearest neighbour on the same face and the same side of a wall. */
type Pair = [number, number];

function pairsOf({
  cloud: { normals },
  graph,
  labels,
  deviations,
}: Omit<Sample, 'pairs' | 'noise'>): Pair[] {
  const onOneSide = (a: number, b: number): boolean =>
    !normals || dot(vectorAt(normals, a), vectorAt(normals, b)) >= 0;
  const pairs: Pair[] = [];
  labels.forEach((label, point) => {
    if (label === UNASSIGNED) return;
    // A point that is listed twice says nothing of the noise.
    const other = neighboursOf(graph, point).find(
      (near) =>
        labels[near] === label && deviations[near] !== deviations[point] && onOneSide(point, near),
    );
    if (other !== undefined) pairs.push([point, other]);
  });
  return pairs;
}

/** Some of the points, so far apart that neighbours lie along the surface, and not across a band of noise. */
function sampleOf(scan: FittedScan, most = SAMPLE_POINTS): Sample {
  const { dimension, positions, normals } = scan.cloud;
  const chosen = randomIndices(scan.labels.length, most);
  const cloud = {
    dimension,
    positions: pick(positions, chosen),
    normals: normals && Float32Array.from(pick(normals, chosen)),
  };
  const graph = neighbourGraph(cloud.positions, NEIGHBOURS);
  const { labels, deviations } = measureDeviations(
    cloud,
    chosen.map((point) => scan.labels[point]),
    scan.result,
  );
  const pairs = pairsOf({ cloud, graph, labels, deviations });
  const noise =
    pairs.length < FEWEST_PAIRS
      ? scan.result.rms
      : robustDeviation(pairs.map(([a, b]) => deviations[a] - deviations[b])) / Math.SQRT2;
  const crowded = median(graph.reach) < IN_NOISE.reach * noise && chosen.length > FEWEST_POINTS;
  return crowded
    ? sampleOf(scan, chosen.length >> 1)
    : { cloud, graph, labels, deviations, pairs, noise };
}

/** The share of the area within `band` of its face. An unassigned point may lie on its neighbour's face. */
function explainedShare({ cloud, graph, labels }: Sample, result: FitResult, band: number): number {
  const nearest = labels.map((label, point) => {
    if (label !== UNASSIGNED) return label;
    const beside = neighboursOf(graph, point).find((near) => labels[near] !== UNASSIGNED);
    return beside === undefined ? UNASSIGNED : labels[beside];
  });
  const { deviations } = measureDeviations(cloud, nearest, result);
  const widest = quantile(graph.reach, SPARSEST);
  const areaOf = (point: number): number =>
    widest > 0 ? Math.min(graph.reach[point], widest) ** (cloud.dimension - 1) : 1;
  const explained = sumOf(labels.keys(), (point) =>
    Math.abs(deviations[point]) <= band ? areaOf(point) : 0,
  );
  return explained / sumOf(labels.keys(), areaOf);
}

const millimetres = (length: number): string => `${Number(length.toPrecision(2))} mm`;

export function judgeQuality(scan: FittedScan): Quality {
  const { cloud, labels, result } = scan;
  const sample = sampleOf(scan);
  const { deviations, pairs, noise } = sample;
  const form = Math.max(
    ORDINARY_FORM * extentOf(sample.cloud.positions).size,
    FORM_ALLOWANCE * ctErrors(result.volume).bias,
  );
  const pairsByLabel = Map.groupBy(pairs, ([point]) => sample.labels[point]);
  const poorFaces = entriesOf(result).flatMap(({ id, type, copies }) =>
    copies.flatMap(({ label, rms }): PoorFace[] => {
      const own = pairsByLabel.get(label) ?? [];
      const productOf = ([a, b]: Pair): number => deviations[a] * deviations[b];
      const shared = own.length < FEWEST_PAIRS ? 0 : sumOf(own, productOf) / own.length;
      const structured = Math.min(shared, rms ** 2) > Math.max(IN_NOISE.shared * noise, form) ** 2;
      if (!(structured || rms > Math.max(IN_NOISE.rms * noise, form))) return [];
      const worst =
        own.length > 0
          ? vectorAt(sample.cloud.positions, mostBy(own, productOf)[0])
          : vectorAt(cloud.positions, labels.indexOf(label));
      const fault = structured
        ? `depart from the ${type} in a pattern`
        : `scatter about the ${type}`;
      const description = `Its points ${fault}: rms ${millimetres(rms)}, where the scan's noise is ${millimetres(noise)}`;
      return [{ label, id, point: worst.slice(0, cloud.dimension), rms, description }];
    }),
  );
  const band = Math.max(IN_NOISE.band * noise, 2 * form);
  return {
    explained: explainedShare(sample, result, band),
    noise,
    band,
    poorFaces: poorFaces.sort((a, b) => b.rms - a.rms),
  };
}

export function qualityWarnings(
  { explained, noise, band, poorFaces }: Quality,
  { dimension }: Pick<FitResult, 'dimension'>,
): string[] {
  const [face, extent] = dimension === 2 ? ['segment', 'length'] : ['face', 'area'];
  const warnings: string[] = [];
  if (poorFaces.length > 0) {
    const names = poorFaces.map(
      ({ id, label, rms }) => `"${id}" (label ${label}, rms ${millimetres(rms)})`,
    );
    warnings.push(
      `${counted(poorFaces.length, `${face} fits`, `${face}s fit`)} far worse than the scan's noise of ` +
        `${millimetres(noise)} explains: ${listed(names, MOST_NAMED)}.`,
    );
  }
  if (explained < LEAST_EXPLAINED) {
    warnings.push(
      `The model explains only ${Math.floor(100 * explained)}% of the scan's ${extent}: ` +
        `the rest is on no ${face}, or over ${millimetres(band)} from it.`,
    );
  }
  return warnings;
}
