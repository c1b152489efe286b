/** A spline as arcs, for the searches that know only those. */
import { stepsAlong } from '../b-spline.ts';
import { across, along, reversedArc, stretch, type Arc } from './arc.ts';
import { CircleFit } from './circle-fit.ts';
import type { Spline } from './spline.ts';

const MOST_HALVINGS = 6;

/** Arcs from its start to its end, each of which starts where the last ends, within `tolerance` of it. */
export function arcsAlong(spline: Spline, tolerance: number): Arc[] {
  const between = (from: number, to: number, depth: number): Arc[] => {
    const at = (share: number): Arc => spline.arcAt(from + share * (to - from));
    const [start, middle, end] = [0, 0.5, 1].map(at);
    const fit = new CircleFit();
    for (const { x, y } of [start, middle, end]) fit.add(x, y);
    const circle = fit.circle();
    const [first, last] = [start, end].map(({ x, y }) => along(circle, x, y));
    const follows = [0.2, 0.8]
      .map(at)
      .every(({ x, y }) => Math.abs(across(circle, x, y)) <= tolerance);
    if (!follows && depth < MOST_HALVINGS)
      return [
        ...between(from, (from + to) / 2, depth + 1),
        ...between((from + to) / 2, to, depth + 1),
      ];
    const arc = stretch(circle, Math.min(first, last), Math.max(first, last));
    return [first < last ? arc : reversedArc(arc)];
  };
  const stops = stepsAlong(spline.curve, 2);
  return stops.slice(1).flatMap((to, index) => between(stops[index], to, 0));
}
