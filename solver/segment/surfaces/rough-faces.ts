/**
 * Not every face of a part is as true as its best: a casting is rougher than a bore, and a mesh has
 * exact planes beside faceted cylinders. What is left is searched again under a rising noise, so
 * that each face gets the narrowest band that holds all of it.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { quantile } from '../../../shared/statistics.ts';
import { chooseSurface, type Noise } from './choose.ts';
import { discoverNarrowFaces, discoverWideFaces, worthOf } from './discover.ts';
import { findFacets, type Facet } from './facets.ts';
import { BLOB } from './field.ts';
import { GROWTH_BAND, Grower } from './grow.ts';
import { EXACT, MOST_FORM, noiseOf, roughnessAt, type Scatter } from './noise.ts';
import { FIT_POINTS, addFace, axesBeside, relabel, type Partition } from './partition.ts';
import { thin } from '../../geometry/surfaces/refine.ts';
import { sampleOf } from './starts.ts';
import { absorbBlemishes, releaseUnfinished } from './freeform.ts';
import { tidy } from './tidy.ts';

const LEVEL_STEP = 2;
const MOST_LEVELS = 7;
/** In part sizes: the rms of a polygon of 14 sides that is as wide as the part. */
const MOST_SAG = 4e-3;
/** Fewer leftover points than this, with only leftover neighbours, hide no face. */
const LEAST_OPEN_POINTS = 20;
/** A facet with this share of all points, which no curved face took, is a face. */
const LARGE_FACET = 0.002;
/** The most of such a facet's border that leftover points may have while the search goes on. */
const OPEN_SHARE = 0.25;

function openPoints({ field, labels }: Partition): number[] {
  const { neighbours, degree, roughness, reach } = field;
  const open: number[] = [];
  for (let point = 0; point < field.count; point++) {
    if (
      labels[point] !== UNASSIGNED ||
      field.strays[point] ||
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
  const { field, labels, noise } = partition;
  const grower = new Grower(field, labels, noise);
  const tried = new Uint8Array(field.count);
  for (const facet of facets) {
    if (facet.sag > 3 * GROWTH_BAND * noise.total) continue;
    const patch = facet.patch.filter((point) => labels[point] === UNASSIGNED && !tried[point]);
    if (patch.length < 0.7 * facet.patch.length) continue;
    const axes = axesBeside(partition, patch);
    const { surface, variance } = chooseSurface(sampleOf(field, patch), noise, { axes });
    if (!(variance < noise.total ** 2)) continue;
    const region = grower.grow(surface, patch, axes);
    if (worthOf(region, noise) > 0) addFace(partition, region.points, region.surface);
    else for (const point of region.points) tried[point] = 1;
  }
}

/** A flat between two fillets looks like one of their facets, until they are found without it. */
function restoreIfEnclosed(
  partition: Partition,
  facet: Facet,
  noise: Noise,
  barren: Uint8Array,
): boolean {
  const { field, labels, surfaces } = partition;
  const left = facet.points.filter((point) => labels[point] === UNASSIGNED);
  if (left.length < Math.max(facet.points.length / 2, LARGE_FACET * field.count)) return false;
  const own = new Set(left);
  let [open, border] = [0, 0];
  for (const point of thin(left, FIT_POINTS)) {
    for (let slot = point * field.degree; slot < (point + 1) * field.degree; slot++) {
      if (own.has(field.neighbours[slot])) continue;
      border++;
      if (labels[field.neighbours[slot]] === UNASSIGNED) open++;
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

export function loosen(partition: Partition, scatter: Scatter, size: number): void {
  const { field, labels, surfaces, noise: first } = partition;
  const exact = first.total < 2 * EXACT * size;
  let facets = exact ? findFacets(partition, 'plane') : [];
  const open = openPoints(partition);
  const sags = facets.map(({ sag }) => sag);
  const rough =
    open.length < LEAST_OPEN_POINTS ? 0 : quantile(roughnessAt(field, thin(open, 100)), 0.7);
  const form = scatter.usual > 1.5 * scatter.roughness ? 1.6 * scatter.usual : 0;
  const high = Math.max(
    Math.min(MOST_FORM * size, Math.max(form, (exact ? 4 : 1.3) * rough)),
    Math.min(MOST_SAG * size, 0.7 * quantile(sags, 0.97)),
  );
  const low = Math.max(first.total, high / LEVEL_STEP ** MOST_LEVELS, quantile(sags, 0.03) / 8);
  const barren = new Uint8Array(field.count);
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
    if (left.length < Math.max(points.length / 2, LARGE_FACET * field.count)) continue;
    addFace(partition, left, surfaces[label], first);
  }
  if (levels.length > 0) absorbBlemishes(partition, MOST_SAG * size);
}
