/**
 * Finds the grey values of air and of the part's lightest material; the threshold lies midway.
 * They are peaks of the histogram of voxels in flat surroundings. A peak counts however small it
 * is, so neither a sea of air nor a dense insert moves the threshold, as both would move Otsu's.
 */
import { median } from '../../../shared/statistics.ts';
import type { Histogram } from '../../../shared/volume.ts';
import { binsFor, histogramOf, atRank } from '../voxels/histogram.ts';
import { findFilling } from './padding.ts';
import { peaksOf, type Peak } from './peaks.ts';
import type { SampledLine } from './samples.ts';

interface Phases {
  air: number;
  material: number;
  /** The grey value of the main material that is much denser, if there is one. */
  denser?: number;
  /** Whether the histogram shows no two peaks, so that these are a guess. */
  guessed?: boolean;
}

export interface GreyValues {
  histogram: Histogram;
  /** One standard deviation of a voxel. */
  noise: number;
  peaks: Peak[];
  /** Undefined where the sample holds nothing but noise. */
  phases?: Phases;
  /** The lines that were judged, with NaN for padding. */
  lines: SampledLine[];
  /** The constant outside the field of view, and the share of its rim that cuts through material. */
  padding?: { grey: number; rimInMaterial: number };
}

/** The median of |a − b| for two normal variables of deviation 1. */
const MEDIAN_DIFFERENCE = 0.954;
/** Surroundings are flat if they vary by under this many times the noise, or this share of the grey range. */
const FLAT_DEVIATIONS = 4;
const FLAT_SHARE = 0.03;
/** A material lies at least this many standard deviations from air. A nearer peak is air's own unevenness. */
const SEPARATION = 3.5;
/** No voxel of air departs from air's grey value by this many times the noise. */
const BEYOND_NOISE = 7;
/** A dark peak with less than this share of the voxels is a streak artefact, if there is other air. */
const LEAST_AIR = 0.01;
/** A light material belongs to the part if it is plentiful, or else if it is not faint. */
const PLENTIFUL = { share: 0.25, contrast: 0.06 };
const DISTINCT = { share: 0.05, contrast: 0.25 };
/** Above a constant background, a peak with under this share of the main contrast is the real air. */
const FAINT = 0.12;
/** Beam hardening alone does not make one material this many times as bright. */
const MUCH_DENSER = 1.7;
/** A material must have this share of the edges to air, sampled `EDGE_REACH` voxels to either side. */
const LEAST_BORDER = 0.04;
const EDGE_REACH = 3;
const LEAST_TAIL = 8;

function noiseOf(lines: SampledLine[]): number {
  const differences: number[] = [];
  for (const { values } of lines) {
    for (let at = 2; at < values.length; at += 7) {
      const difference = Math.abs(values[at] - values[at - 2]);
      if (Number.isFinite(difference)) differences.push(difference);
    }
  }
  return (median(differences) || 0) / MEDIAN_DIFFERENCE;
}

function finiteValues(lines: SampledLine[]): Float32Array {
  const all = new Float32Array(lines.reduce((sum, { values }) => sum + values.length, 0));
  let count = 0;
  for (const { values } of lines) {
    for (let at = 0; at < values.length; at++) {
      if (Number.isFinite(values[at])) all[count++] = values[at];
    }
  }
  return all.subarray(0, count);
}

/** The grey values in flat surroundings, each averaged with its six neighbours to narrow the peaks. */
function flatValues(lines: SampledLine[], tolerance: number, most: number): Float32Array {
  const flat = new Float32Array(most);
  let count = 0;
  for (const { values, beside } of lines) {
    const [a, b, c, d] = beside;
    for (let at = 1; at < values.length - 1; at++) {
      const mean =
        (values[at - 1] + values[at] + values[at + 1] + a[at] + b[at] + c[at] + d[at]) / 7;
      const change = Math.max(
        Math.abs(values[at + 1] - values[at - 1]),
        Math.abs(b[at] - a[at]),
        Math.abs(d[at] - c[at]),
        Math.abs(values[at] - mean),
      );
      if (change <= tolerance) flat[count++] = mean;
    }
  }
  return flat.subarray(0, count);
}

/** Whether a grey value borders air. The glow that beam hardening gives the air in holes does not. */
function bordersAir(lines: SampledLine[], air: number, grey: number): boolean {
  const tolerance = (grey - air) / 4;
  let [edges, own] = [0, 0];
  for (const { values, beside } of lines) {
    for (let at = EDGE_REACH; at < values.length - EDGE_REACH - 1; at++) {
      const rising = values[at + 1] > air + 2 * tolerance;
      if (rising === values[at] > air + 2 * tolerance) continue;
      const [outer, inner] = rising
        ? [at - EDGE_REACH, at + 1 + EDGE_REACH]
        : [at + 1 + EDGE_REACH, at - EDGE_REACH];
      if (!(values[outer] < air + tolerance && values[inner] > grey - tolerance)) continue;
      edges++;
      if ([values, ...beside].every((line) => Math.abs(line[inner] - grey) < 1.5 * tolerance))
        own++;
    }
  }
  return own >= LEAST_BORDER * edges;
}

function phasesFromPeaks(peaks: Peak[], noise: number, lines: SampledLine[]): Phases | undefined {
  const total = peaks.reduce((sum, { count }) => sum + count, 0);
  const main = peaks.find(({ count }) => count >= LEAST_AIR * total);
  for (const air of main ? [main, peaks[0]] : []) {
    const contrast = (peak: Peak): number => peak.grey - air.grey;
    const materials = peaks.filter(
      (peak) => contrast(peak) > SEPARATION * Math.max(noise / 2, air.spread, peak.spread / 2),
    );
    if (materials.length === 0) continue;
    const amount = materials.reduce((sum, { count }) => sum + count, 0);
    const heaviest = (among: Peak[]): Peak =>
      among.reduce((a, b) => (b.count * contrast(b) > a.count * contrast(a) ? b : a));
    const dominant = heaviest(materials);
    const [lightest] = materials;
    if (
      air.spread === 0 &&
      contrast(lightest) < FAINT * contrast(dominant) &&
      lightest.count > air.count / 2
    ) {
      return phasesFromPeaks(materials, noise, lines);
    }
    const material =
      materials.find(
        (peak) =>
          [PLENTIFUL, DISTINCT].some(
            (least) =>
              peak.count >= least.share * amount &&
              contrast(peak) >= least.contrast * contrast(dominant),
          ) &&
          (peak === dominant || bordersAir(lines, air.grey, peak.grey)),
      ) ?? dominant;
    const inserts = materials.filter((peak) => contrast(peak) > MUCH_DENSER * contrast(material));
    const denser = inserts.length > 0 ? heaviest(inserts).grey : undefined;
    return { air: air.grey, material: material.grey, denser };
  }
  return undefined;
}

/** A part that is all thin walls has no peak of its own, only a tail beside that of air. */
function phasesFromTails(values: Float32Array, noise: number): Phases | undefined {
  const sorted = values.toSorted();
  const middle = atRank(sorted, 0.5);
  const bright = sorted.filter((value) => value > middle + BEYOND_NOISE * noise);
  const dark = sorted.filter((value) => value < middle - BEYOND_NOISE * noise);
  const least = Math.min(LEAST_TAIL, sorted.length / 16);
  if (Math.max(bright.length, dark.length) <= least) return undefined;
  const air = dark.length > bright.length / 2 ? atRank(dark, 0.1) : middle;
  const material = bright.length > dark.length / 2 ? atRank(bright, 0.9) : middle;
  return { air, material, guessed: true };
}

function judge(lines: SampledLine[]): GreyValues {
  const values = finiteValues(lines);
  const bins = binsFor(values);
  const noise = noiseOf(lines);
  const tolerance = Math.max(FLAT_DEVIATIONS * noise, FLAT_SHARE * bins.length * bins.binWidth);
  const peaks = peaksOf(histogramOf(flatValues(lines, tolerance, values.length), bins));
  const phases = phasesFromPeaks(peaks, noise, lines) ?? phasesFromTails(values, noise);
  return { histogram: histogramOf(values, bins), noise, peaks, phases, lines };
}

/** The share of values above the threshold that lies midway between the phases. */
function brightShare(values: number[], { air, material }: Phases): number {
  return values.filter((value) => value > (air + material) / 2).length / (values.length || 1);
}

/** The share of the lines that start or end in the brighter phase. Air usually surrounds a part. */
export function brightBorder({ lines, phases }: GreyValues): number {
  const ends = lines.flatMap(({ values }) =>
    [values.find(Number.isFinite), values.findLast(Number.isFinite)].flatMap((end) => end ?? []),
  );
  return phases ? brightShare(ends, phases) : 0;
}

export function judgeGreyValues(lines: SampledLine[]): GreyValues {
  const filling = findFilling(lines);
  if (!filling || !(filling.isNoisy || filling.isField)) return judge(lines);
  const { grey, rim, isField, isNoisy } = filling;
  const inside = judge(filling.lines);
  const { phases, noise } = inside;
  if (phases) {
    const rimInMaterial = brightShare(rim, phases);
    const isInAir = rimInMaterial < 1 / 2;
    const isBright = brightShare([grey], phases) > 0;
    const isLikeAir = Math.abs(grey - phases.air) <= SEPARATION * noise;
    const isPadding = phases.guessed
      ? isInAir && (isField || isBright)
      : isInAir || isField || isBright;
    if (isPadding && !isLikeAir) return { ...inside, padding: { grey, rimInMaterial } };
    if (!phases.guessed && isNoisy) return inside;
  }
  // Nothing else separates into air and material, so the constant is air that a program has cleaned.
  const whole = judge(lines);
  // But a field of view that seems empty may hold a part that the sample has missed.
  if (whole.phases && isField && isNoisy) whole.phases.guessed = true;
  return whole;
}
