/**
 * Parts two faces that one surface covered within its band, such as a tooth's arc and the short
 * straight that is tangent to it. Straight cuts are tried, so that noise alone cannot pay for one.
 */
import { dot, vectorAt } from '../../../shared/vector.ts';
import { COMPLEXITY, chooseSurface, priceOfUnknown, type Noise } from './choose.ts';
import {
  LEAST_FACE_POINTS,
  addFace,
  axesBeside,
  membersOf,
  systematicVariance,
  type Partition,
} from './partition.ts';
import { thin, varianceAbout, type Fit } from './refine.ts';
import { sampleOf } from './starts.ts';
import type { Surface, SurfaceType } from './surface.ts';

const CUT_POINTS = 200;
const CUTS = [0.12, 0.25, 0.42, 0.58, 0.75, 0.88];
/** In variances, and in standard errors: the systematic error that makes a face suspect. */
const SUSPECT_SHARE = 0.04;
const SUSPECT_ERRORS = 2;
/** Where more of the noise than this is form error, a systematic error is no sign of an edge. */
const MOST_FORM_SHARE = 0.3;

type Coordinate = (position: number[]) => number;

function coordinatesOn(partition: Partition, surface: Surface, points: number[]): Coordinate[] {
  const { point, direction } = surface;
  const along =
    (way: number[]): Coordinate =>
    (position) =>
      dot(position, way);
  const straight = sampleOf(partition.field, points).directions.map(along);
  if (!surface.hasAxis) return straight.slice(1);
  const radial: Coordinate = (position) => {
    const offset = position.map((value, axis) => value - point[axis]);
    return dot(offset, offset) - dot(offset, direction) ** 2;
  };
  return [...straight.slice(1), surface.type === 'torus' ? radial : along(direction)];
}

function costOf({ surface, variance }: Fit, count: number, noise: Noise): number {
  return (
    count *
    (variance / noise.total ** 2 + (COMPLEXITY[surface.type] * priceOfUnknown(count, noise)) / 2)
  );
}

function divide(partition: Partition, label: number, points: number[]): boolean {
  const { field, surfaces, noises } = partition;
  const [surface, noise] = [surfaces[label], noises[label]];
  const trial = thin(points, CUT_POINTS);
  const axes = [...axesBeside(partition, trial), ...(surface.hasAxis ? [surface] : [])];
  const simple = surface.type === 'plane' || surface.type === 'cylinder';
  const types: SurfaceType[] | undefined = simple ? ['plane', 'cylinder'] : undefined;
  const variance = varianceAbout(surface, field.positions, trial);
  let least = costOf({ surface, variance }, trial.length, noise);
  let best: { coordinate: Coordinate; cut: number; fits: Fit[] } | undefined;
  for (const coordinate of coordinatesOn(partition, surface, trial)) {
    const values = new Map(
      trial.map((point) => [point, coordinate(vectorAt(field.positions, point))]),
    );
    const sorted = [...values].sort((a, b) => a[1] - b[1]);
    for (const share of CUTS) {
      const at = Math.round(share * sorted.length);
      if (Math.min(at, sorted.length - at) < LEAST_FACE_POINTS) continue;
      const sides = [sorted.slice(0, at), sorted.slice(at)].map((side) =>
        side.map(([point]) => point),
      );
      const fits = sides.map((side) =>
        chooseSurface(sampleOf(field, side), noise, { known: surface, axes, types }),
      );
      const cost = costOf(fits[0], at, noise) + costOf(fits[1], sorted.length - at, noise);
      if (!(cost < least)) continue;
      least = cost;
      best = { coordinate, cut: sorted[at][1], fits };
    }
  }
  if (!best) return false;
  const { coordinate, cut, fits } = best;
  const beyond = points.filter((point) => coordinate(vectorAt(field.positions, point)) >= cut);
  surfaces[label] = fits[0].surface;
  addFace(partition, beyond, fits[1].surface, noise);
  return true;
}

/** Returns whether any face was divided. */
export function divideFaces(partition: Partition): boolean {
  const divided = membersOf(partition).filter((points, label) => {
    const { total, formShare } = partition.noises[label];
    if (points.length < 3 * LEAST_FACE_POINTS || formShare > MOST_FORM_SHARE) return false;
    const chance = SUSPECT_ERRORS / Math.sqrt(2 * Math.min(points.length, 300));
    const suspect =
      systematicVariance(partition, points) > Math.max(SUSPECT_SHARE, chance) * total ** 2;
    return suspect && divide(partition, label, points);
  });
  return divided.length > 0;
}
