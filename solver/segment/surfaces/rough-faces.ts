/**
 * Not every face of a part is as true as its best: a casting is rougher than a bore, and a mesh has
 * exact planes beside faceted cylinders. What is left is searched again under a rising noise, so
 * that each face gets the narrowest band that holds all of it.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { quantile } from '../../../shared/statistics.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { quantileOf } from '../../math/statistics.ts';
import { noiseAround } from '../../scan/points/scale.ts';
import { chooseSurface, type Noise } from './choose.ts';
import { discoverNarrowFaces, discoverWideFaces, worthOf } from './discover.ts';
import { findFacets, type Facet } from './facets.ts';
import { absorbBlemishes, releaseUnfinished } from './freeform.ts';
import { Grower, GROWTH_BAND } from './grow.ts';
import { EXACT, MOST_FORM, noiseOf, type NoiseLevels } from './noise.ts';
import { addFace, axesBeside, FIT_POINTS, relabel, type Partition } from './partition.ts';
import { BLOB } from './point-graph.ts';
import { tidy } from './tidy.ts';

const LEVEL_STEP = 2;
const MOST_LEVELS = 7;
/** The largest rms of a faceted face, as a share of the part's size: that of a 14-gon as wide as the part. */
const MOST_SAG = 4e-3;
/** Fewer leftover points than this, with only leftover neighbours, hide no face. */
const LEAST_OPEN_POINTS = 20;
/** A facet with this share of all points, which no curved face took, is a face. */
const LARGE_FACET = 0.002;
/** While the search goes on, such a facet is restored if leftover points have at most this share of its border. */
const OPEN_SHARE = 0.25;

function openPoints({ graph, labels }: Partition): number[] {
  const { neighbours, degree, roughness, reach } = graph;
  const open: number[] = [];
  for (let point = 0; point < graph.count; point++) {
    if (
      labels[point] !== UNASSIGNED ||
      graph.outliers[point] ||
      roughness[point] > BLOB * reach[point]
    )
      continue;
    let free = 0;
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      if (labels[neighbours[slot]] === UNASSIGNED) free++;
    }
    if (2 * free > degree) open.push(point);
  }
  return open;
}

function growFromFacets(partition: Partition, facets: Facet[]): void {
  const { graph, labels, noise } = partition;
  const grower = new Grower(graph, labels, noise);
  const tried = new Uint8Array(graph.count);
  for (const facet of facets) {
    if (facet.sag > 3 * GROWTH_BAND * noise.total) continue;
    const patch = facet.patch.filter((point) => labels[point] === UNASSIGNED && !tried[point]);
    if (patch.length < 0.7 * facet.patch.length) continue;
    const axes = axesBeside(partition, patch);
    const { surface, variance } = chooseSurface(sampleOf(graph, patch), noise, { axes });
    if (!(variance < noise.total ** 2)) continue;
    const region = grower.grow(surface, patch, axes);
    if (worthOf(region, noise) > 0) addFace(partition, region.points, region.surface);
    else for (const point of region.points) tried[point] = 1;
  }
}

/** Makes a facet a face again if it is enclosed: a flat between two fillets looks like one of their facets. */
function restoreIfEnclosed(
  partition: Partition,
  facet: Facet,
  noise: Noise,
  barren: Uint8Array,
): boolean {
  const { graph, labels, surfaces } = partition;
  const left = facet.points.filter((point) => labels[point] === UNASSIGNED);
  if (left.length < Math.max(facet.points.length / 2, LARGE_FACET * graph.count)) return false;
  const own = new Set(left);
  let [open, border] = [0, 0];
  for (const point of evenly(left, FIT_POINTS)) {
    for (let slot = point * graph.degree; slot < (point + 1) * graph.degree; slot++) {
      if (own.has(graph.neighbours[slot])) continue;
      border++;
      if (labels[graph.neighbours[slot]] === UNASSIGNED) open++;
    }
  }
  if (open > OPEN_SHARE * border) return false;
  addFace(partition, facet.points, surfaces[facet.label], noise);
  for (const point of facet.points) barren[point] = 0;
  return true;
}

function levelsBetween(low: number, high: number): number[] {
  const steps = Math.min(MOST_LEVELS, Math.round(Math.log(high / low) / Math.log(LEVEL_STEP)));
  return Array.from({ length: steps }, (_, step) => low * (high / low) ** ((step + 1) / steps));
}

export function findRoughFaces(partition: Partition, scatter: NoiseLevels, size: number): void {
  const { graph, labels, surfaces, noise: first } = partition;
  const exact = first.total < 2 * EXACT * size;
  let facets = exact ? findFacets(partition, 'plane') : [];
  const open = openPoints(partition);
  const sags = facets.map(({ sag }) => sag);
  const rough =
    open.length < LEAST_OPEN_POINTS
      ? 0
      : quantileOf(evenly(open, 100), 0.7, (point) => noiseAround(graph, point, 3));
  const form = scatter.usual > 1.5 * scatter.roughness ? 1.6 * scatter.usual : 0;
  const high = Math.max(
    Math.min(MOST_FORM * size, Math.max(form, (exact ? 4 : 1.3) * rough)),
    Math.min(MOST_SAG * size, 0.7 * quantile(sags, 0.97)),
  );
  const low = Math.max(first.total, high / LEVEL_STEP ** MOST_LEVELS, quantile(sags, 0.03) / 8);
  const barren = new Uint8Array(graph.count);
  const levels = levelsBetween(Math.min(low, Math.max(first.total, high / LEVEL_STEP)), high);
  for (const { points } of levels.length > 0 ? facets : []) {
    relabel(partition, points, UNASSIGNED);
    for (const point of points) barren[point] = 1;
  }
  for (const total of levels) {
    releaseUnfinished(partition);
    const rings = facets.length > 0 ? findFacets(partition, 'cone') : [];
    for (const { points } of rings) relabel(partition, points, UNASSIGNED);
    partition.noise = noiseOf(total, scatter.roughness);
    growFromFacets(partition, [...rings, ...facets]);
    discoverWideFaces(partition, barren);
    discoverNarrowFaces(partition, barren);
    tidy(partition);
    facets = facets.filter((facet) => !restoreIfEnclosed(partition, facet, first, barren));
  }

  for (const { points, label } of facets) {
    const left = points.filter((point) => labels[point] === UNASSIGNED);
    if (left.length < Math.max(points.length / 2, LARGE_FACET * graph.count)) continue;
    addFace(partition, left, surfaces[label], first);
  }
  if (levels.length > 0) absorbBlemishes(partition, MOST_SAG * size);
}
