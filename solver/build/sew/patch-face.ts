/** Makes a region's patch meet its edges, which were placed first. */
import { distance, mean, vectorAt, type Vector } from '../../../shared/vector.ts';
import { pinned } from '../../fit/patches/pin.ts';
import { splineThrough } from '../../geometry/curves/edge-curve.ts';
import { gapAt } from '../../geometry/curves/meeting.ts';
import type { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import type { Loop } from '../../topology/solid.ts';
import type { Region } from '../network/network.ts';
import type { Evidence } from '../network/place.ts';
import type { Edges } from './edges.ts';

/** A patch is bent until its edges lie within this share of the noise, as far as its knots allow. */
const PINNED = 0.25;
/** This many of a region's vertices hold its patch still meanwhile. */
const ANCHORS = 4000;

/** The parameters of a loop's points, each found from the last, so that they keep to one part of the patch. */
function followed(surface: PatchSurface, points: Vector[]): Vector[] {
  const trials = evenly([...points.keys()], 3).map((start) => {
    const places: Vector[] = [];
    let misses = 0;
    surface.project(points[start]);
    for (let rank = 0; rank < points.length; rank++) {
      const index = (start + rank) % points.length;
      const [x, y, z] = points[index];
      misses += Math.abs(surface.measureFrom(x, y, z, surface.u, surface.v));
      places[index] = [surface.u, surface.v];
    }
    return { places, misses };
  });
  return leastBy(trials, ({ misses }) => misses).places;
}

/** The patch, bent to its edges. These get their courses on it, and what gap is left as their tolerance. */
export function patchWithin(
  region: Region,
  surface: PatchSurface,
  loops: Loop[],
  edges: Edges,
  { noise, step, vertices }: Evidence,
): PatchSurface {
  const outline = loops.flatMap((loop) => {
    const runs = loop.map(({ edge, forward }) => {
      const [start, end] = edge.ends.map(({ point }) => point);
      const points = edges.samples.get(edge) ?? [start, mean([start, end]), end];
      return forward ? points : points.toReversed();
    });
    const all = followed(
      surface,
      runs.flatMap((run) => run.slice(0, -1)),
    );
    return loop.map(({ edge, forward }, index) => {
      const first = sumOf(runs.slice(0, index), ({ length }) => length - 1);
      const points = runs[index];
      const places = points.map((_, rank) => all[(first + rank) % all.length]);
      return forward
        ? { edge, points, places }
        : { edge, points: points.toReversed(), places: places.reverse() };
    });
  });
  const bent = pinned(
    surface,
    outline.flatMap(({ points }) => points),
    evenly(region.vertices, ANCHORS).map((vertex) => vectorAt(vertices, vertex)),
    { goal: PINNED * noise, narrowest: step, places: outline.flatMap(({ places }) => places) },
  );
  for (const { edge, points, places } of outline) {
    places.forEach(([u, v], at) => {
      edge.tolerance = Math.max(edge.tolerance, distance(bent.evaluate(u, v), points[at]));
    });
    for (const { point } of edge.ends)
      edge.tolerance = Math.max(edge.tolerance, gapAt([bent], point));
    const spans = edges.spans.get(edge);
    if (spans) (edge.onPatches ??= []).push({ surface: bent, curve: splineThrough(places, spans) });
  }
  return bent;
}
