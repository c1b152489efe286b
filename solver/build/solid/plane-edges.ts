/** Exact edges for a plane's ragged boundary: the lines and circles in which its neighbours meet it. */
import { intoFrame } from '../../../shared/isometry.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { basisOf, DEGREE, type Vector } from '../../../shared/vector.ts';
import { distanceFromCurve, lengthAlong, pointAt } from '../../geometry/curves/arc.ts';
import { distanceToSides } from '../../geometry/polygon.ts';
import { surfacesByLabel } from '../../geometry/surfaces/index.ts';
import { sectionsOf } from '../../geometry/surfaces/plane-sections.ts';
import { PointTree } from '../../math/point-tree.ts';
import { pick, randomIndices } from '../../math/sampling.ts';
import { place, type Placement } from '../../topology/body.ts';
import { cornersOf, isClosed } from '../../topology/nest.ts';
import type { Profile } from '../../topology/profile.ts';
import { noiseTolerance } from '../copies/copies.ts';
import { buildProfiles } from '../profile/profiles.ts';
import { asFlatFit, type TracedCurve } from './traced-curves.ts';

/** Neighbours are looked up among at most this many points. */
const MOST_POINTS = 400_000;
const NEIGHBOURS = 48;
/** At least this share of a loop's corners must be on neighbours' edges. If not, the scan ends there. */
const LEAST_EXPLAINED = 0.85;
/** An exact edge may be this many times the resolution from the points, which leave sharp corners empty. */
const FARTHEST = 3;

/** Finds a loop's exact profile. Both are in `plane`, which is where the copy with this label lies. */
export type EdgeFinder = (
  loop: Vector[],
  face: { label: number; plane: Placement; resolution: number },
) => Profile | undefined;

export function edgeFinder({ cloud, labels, result }: FittedScan): EdgeFinder {
  const sources = randomIndices(labels.length, MOST_POINTS);
  const tree = new PointTree(pick(cloud.positions, sources));
  const surfaces = surfacesByLabel(result);

  return (loop, { label, plane, resolution }) => {
    const traces = new Map<number, TracedCurve[]>();
    const tracesOf = (other: number): TracedCurve[] => {
      const surface = surfaces.get(other);
      if (!surface || other === label) return [];
      if (!traces.has(other)) {
        const curves = sectionsOf(
          surface.moved(intoFrame(plane.origin, basisOf(plane.x, plane.y))),
          result.rms,
        );
        traces.set(
          other,
          curves.map((curve) => ({ id: String(other), curve, points: [] })),
        );
      }
      return traces.get(other)!;
    };
    const reach = resolution + noiseTolerance(result);
    const explained = loop.filter((corner) => {
      // The nearest neighbour comes first, which tells two tangent edges apart.
      const trace = [...tree.around(place(plane, corner), NEIGHBOURS).indices]
        .flatMap((index) => tracesOf(labels[sources[index]]))
        .find(({ curve }) => distanceFromCurve(curve, corner) <= reach);
      trace?.points.push(pointAt(trace.curve, lengthAlong(trace.curve, corner)));
      return trace;
    });
    if (explained.length < LEAST_EXPLAINED * loop.length) return undefined;
    const seen = [...traces.values()].flat().filter(({ points }) => points.length > 1);
    const [profile] = buildProfiles(asFlatFit(seen, result), { observed: true }).profiles;
    if (!profile || !isClosed(profile)) return undefined;
    const corners = cornersOf(profile, 5 * DEGREE);
    const follows = (one: Vector[], other: Vector[]): boolean =>
      one.every((corner) => distanceToSides(other, corner) <= FARTHEST * reach);
    return follows(loop, corners) && follows(corners, loop) ? profile : undefined;
  };
}
