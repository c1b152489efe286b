/**
 * Measures a scan's errors once, on trial faces. Each is grown in a band that widens until the face shows
 * no form error, or stops growing. One that outgrows `MOST_FORM` is freeform, and says nothing of the scanner.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import type { ScanErrors } from '../../../shared/findings.ts';
import { median, quantile } from '../../../shared/statistics.ts';
import { DEGREE, distance, vectorAt } from '../../../shared/vector.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { bestPlane } from '../../geometry/surfaces/plane.ts';
import { evenly, indicesWhere } from '../../math/sampling.ts';
import { quantileOf, robustDeviation, sumOf, weightedQuantile } from '../../math/statistics.ts';
import { neighboursOf } from '../../scan/points/neighbours.ts';
import { measureScale, noiseAround } from '../../scan/points/scale.ts';
import { chooseSurface } from './choose.ts';
import { growWideFaces } from './discover.ts';
import { noiseOf, type Noise } from './energy.ts';
import { sagsOfFacets } from './facets.ts';
import { grow, type Region } from './grow.ts';
import { alignmentAt, Partition, TRIAL_POINTS } from './partition.ts';
import type { PointGraph } from './point-graph.ts';
import { wholeSeed } from './seeds.ts';
import type { WorkingCloud } from './working-cloud.ts';

/** The noise of exact data, as a share of the part's size: below any scanner's, above a file's rounding. */
export const EXACT = 1e-5;
/** A surface that departs from every primitive by more than this share of the part's size is freeform. */
const MOST_FORM = 2e-3;

/** Trial faces are grown from this many places. Each must hold this share of the points to show its form. */
const TRIAL_PLACES = 60;
const LEAST_SHARE = 0.002;
/** The scan's form error is that which this share of its faces stay under. Rougher ones may be castings. */
const BETTER_FACES = 0.27;
/** A face is allowed so many times the form error of the better faces, and of the usual area. */
const RANGE = { better: 5, usual: 2 };
/** As shares of the part's size: a real part is seldom truer than the first, and the second hides features. */
const ALLOWANCE = { least: 2.5e-4, most: MOST_FORM };
/** A face is true to form if its form error is under this share of its noise. */
const TRUE_TO_FORM = 0.25;
/** A trial face must outgrow the neighbourhoods that its noise is measured in. */
const LEAST_TRIAL_POINTS = 36;
/** Two bands, or two sizes of a face, that differ by less than this factor agree. */
const AGREEMENT = 1.25;
const MOST_WIDENINGS = 8;
/** Small facets roughen a scan by less than this share of its spacing. */
const FACET_ROUGHNESS = 0.05;

/** A face whose normals stay within half a degree, the least draft of a mould, is a warped plane. */
const WARP_COSINE = Math.cos(DEGREE / 2);
/** The share of the noise's variance that neighbours may seem to share by chance. */
const CHANCE_SHARE = 0.04;

/** A right-angled edge under the blur σ bends by this over σ. No scan keeps points much closer than its blur. */
const EDGE_CURVATURE = 0.4;
const MOST_BLUR = 3;

type Levels = Pick<ScanErrors, 'noise' | 'form'>;
type TrialFace = Region & Levels;

/** Parts a face's deviations, away from its rim, into what neighbours share and what they do not. */
function levelsOf(graph: PointGraph, { surface, points }: Region): Levels {
  const { visits, degree, positions } = graph;
  for (const point of points) visits[point] = 1;
  const some = evenly(points, 500);
  const inner = some.filter((point) => neighboursOf(graph, point).every((other) => visits[other]));
  for (const point of points) visits[point] = 0;
  const means: number[] = [];
  const variances = (inner.length > some.length / 10 ? inner : some).map((point) => {
    const deviations = Array.from(neighboursOf(graph, point), (other) =>
      surface.distanceAt(positions, other),
    );
    const mean = sumOf(deviations, Number) / degree;
    means.push(mean);
    return sumOf(deviations, (each) => (each - mean) ** 2) / (degree - 1);
  });
  // The median of a χ² with k degrees of freedom is about k − 2/3.
  const variance = (median(variances) * (degree - 1)) / (degree - 5 / 3);
  const chance = CHANCE_SHARE + 1 / degree + 4 / points.length;
  return {
    noise: Math.sqrt(variance),
    form: Math.sqrt(Math.max(0, robustDeviation(means) ** 2 - chance * variance)),
  };
}

/** The face at a point, if there is one. Its points are labelled, so that it is found only once. */
function trialFace(
  partition: Partition,
  point: number,
  least: Levels,
  size: number,
): TrialFace | undefined {
  const { graph, labels } = partition;
  const atLeast = ({ noise, form }: Levels): Levels => ({
    noise: Math.max(noise, least.noise),
    form: Math.max(form, least.form),
  });
  const bandOf = ({ noise, form }: Levels): Noise => noiseOf({ noise, allowance: 1.5 * form });
  let noise = bandOf(atLeast({ noise: AGREEMENT * noiseAround(graph, point, 3), form: 0 }));
  let seed = wholeSeed(graph, point, noise, (other) => labels[other] === UNASSIGNED, []);
  let last: TrialFace | undefined;
  for (let round = 0; seed && round < MOST_WIDENINGS; round++) {
    const region = grow(partition, seed, { noise });
    if (region.points.length < LEAST_TRIAL_POINTS) break;
    const sample = sampleOf(graph, evenly(region.points, TRIAL_POINTS));
    const flat = bestPlane(sample);
    if (alignmentAt(graph.positions, flat, region.surface, region.points) > WARP_COSINE)
      region.surface = flat;
    const face = { ...region, ...atLeast(levelsOf(graph, region)) };
    const wider = bandOf(face);
    const isTrue =
      face.form <= Math.max(least.form, TRUE_TO_FORM * face.noise) &&
      wider.total < AGREEMENT * noise.total;
    if (isTrue || (last && face.points.length < AGREEMENT * last.points.length)) {
      partition.add(face.surface, face.points);
      return face.points.length < LEAST_SHARE * graph.count ? undefined : isTrue ? face : last;
    }
    if (face.form > Math.max(least.form, MOST_FORM * size)) break;
    last = face;
    noise = { ...wider, total: Math.max(wider.total, 2 * noise.total) };
    // A wider band may need no more than a simpler surface.
    seed = {
      surface: chooseSurface(sample, noise, { known: region.surface }).surface,
      patch: region.points.slice(0, LEAST_TRIAL_POINTS),
    };
  }
  return undefined;
}

/** The faces that grow over these points. */
function trialFaces({ graph, size }: WorkingCloud, points: number[], least: Levels): TrialFace[] {
  const partition = new Partition(graph, { total: least.noise, formShare: 0 });
  return points.flatMap(
    (point) =>
      (partition.labels[point] === UNASSIGNED && trialFace(partition, point, least, size)) || [],
  );
}

/** The form error of an exact scan: the sag of its facets if it is of a mesh, and else none. */
function formOfFacets({ graph, size }: WorkingCloud): number {
  const partition = new Partition(graph, { total: EXACT * size, formShare: 0 });
  growWideFaces(partition);
  const sags = sagsOfFacets(partition);
  // Facets that are too small to be found show as the roughness of the faces that are left.
  const free = (point: number): boolean => partition.labels[point] === UNASSIGNED;
  const left = [...indicesWhere(graph.count, free)];
  const noise = { total: FACET_ROUGHNESS * graph.spacing, formShare: 0 };
  const rough = evenly(
    left,
    sags.length === 0 || left.length > graph.count / 4 ? TRIAL_PLACES / 2 : 0,
  ).flatMap((point) => {
    const seed = wholeSeed(graph, point, noise, free, []);
    const region = seed && grow(partition, seed, { noise });
    return region && region.points.length >= LEAST_TRIAL_POINTS ? Math.sqrt(region.variance) : [];
  });
  const form = Math.max(median(rough), quantile(sags, 0.9) / 8);
  return form > EXACT * size ? Math.min(MOST_FORM * size, form) : 0;
}

/** The distance at which the correlation of a face's deviations falls to 1/e, noise aside. */
function correlationLength(
  { positions, spacing }: PointGraph,
  { surface, points, form }: TrialFace,
): number {
  if (form === 0) return 0;
  const some = evenly(points, 300);
  const places = some.map((point) => vectorAt(positions, point));
  const deviations = some.map((point) => surface.distanceAt(positions, point));
  const pairs = places.flatMap((place, at) =>
    places
      .slice(0, at)
      .map((other, before) => [distance(place, other), deviations[at] * deviations[before]]),
  );
  pairs.sort((a, b) => a[0] - b[0]);
  for (let first = 0; first < pairs.length; first += some.length) {
    const run = pairs.slice(first, first + some.length);
    if (sumOf(run, ([, product]) => product) < (run.length * form ** 2) / Math.E)
      return Math.max(spacing, run[0][0]);
  }
  return spacing;
}

/** A scanner that smooths its noise rounds edges too. The sharpest bends that it shows tell by how much. */
function blurOf(
  { curvatures, spacing, ownNormals, exactNormals }: PointGraph,
  form: number,
): number {
  if (!ownNormals || exactNormals || form === 0) return 0;
  return Math.min(MOST_BLUR * spacing, EDGE_CURVATURE / quantile(curvatures, 0.97));
}

/** `blur` is that of a volume's grey values, if the scan is of one. */
export function measureErrors(working: WorkingCloud, blur?: number): ScanErrors {
  const { graph, size } = working;
  const least = { noise: EXACT * size, form: 0 };
  const scale = measureScale(graph, 3);
  const points = evenly(scale.smoothest.slice(0, 0.8 * scale.smoothest.length), TRIAL_PLACES);
  let faces = trialFaces(working, points, least);
  const byArea = (key: keyof Levels, share: number): number =>
    weightedQuantile(
      faces,
      share,
      (face) => face[key],
      (face) => face.points.length,
    );
  if (faces.length > 0 ? byArea('noise', BETTER_FACES) < 2 * least.noise : graph.exactNormals) {
    least.form = formOfFacets(working);
    if (least.form > 0) faces = trialFaces(working, points, least);
  }
  const noise = Math.max(
    least.noise,
    faces.length > 0 ? byArea('noise', BETTER_FACES) : scale.noise,
  );
  // Tangent or gently curved faces can pass for one warped face. But no scanner spares a fifth of the area.
  const spared = byArea('form', 0.2);
  const better = quantileOf(faces, BETTER_FACES, (face) => face.form);
  const form = Math.max(least.form, spared > TRUE_TO_FORM * noise ? Math.max(better, spared) : 0);
  const wanted = Math.max(
    RANGE.better * form,
    RANGE.usual * byArea('form', 0.6),
    Math.min(ALLOWANCE.least * size, RANGE.better ** 2 * form),
  );
  return {
    noise,
    form,
    correlation:
      form && quantileOf(evenly(faces, 5), 0.5, (face) => correlationLength(graph, face)),
    allowance: form && Math.min(wanted, Math.max(RANGE.usual * form, ALLOWANCE.most * size)),
    blur: blur ?? blurOf(graph, form),
  };
}
