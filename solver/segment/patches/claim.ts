/** Shares a scan's unassigned points out among the copies of its patches. */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { invert, moveDirection, movePoint, type Isometry } from '../../../shared/isometry.ts';
import { DEGREE, dot, vectorAt, vectorsOf } from '../../../shared/vector.ts';
import type { Surface } from '../../geometry/surface.ts';
import type { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { PointTree } from '../../math/point-tree.ts';
import { spacedOut } from '../../math/sampling.ts';
import type { Coverage } from './cover.ts';

/** A patch, the places that it was fitted to, and what carries it to each of its copies. */
export interface Claimant {
  surface: PatchSurface;
  places: Float64Array;
  motions: Isometry[];
}

export interface Claim {
  own: number[];
  /** The points of its neighbours that it also follows, so that it runs on into them smoothly. */
  beyond: number[];
}

/** A patch reaches this many spacings from its places. */
const REACH = 3;
/** One copy among several may be this many tolerances from their shape, since it may be bent or worn. */
const ASTRAY = 4;
/** Faces run on smoothly if their normals are nearer than this. */
const TANGENT = Math.cos(12 * DEGREE);

interface Bid {
  point: number;
  distance: number;
  normal: number[];
}

/** The claims of each patch's copies. `primitives` are by label, and `tree` is the cloud's. */
export function claims(
  { positions, normals }: Cloud,
  labels: Labels,
  tree: PointTree,
  primitives: Map<number, Surface>,
  claimants: Claimant[],
  { spacing, tolerance }: Coverage,
): Claim[][] {
  const costs = new Float32Array(labels.length).fill(Infinity);
  const winners: (Bid | undefined)[] = new Array(labels.length);
  const bids = claimants.map(({ surface, places, motions }) => {
    const limit = motions.length > 2 ? ASTRAY * tolerance : tolerance;
    const reach = Math.hypot(REACH * spacing, limit);
    const [sites, all] = [new PointTree(places), vectorsOf(places)];
    const centres = spacedOut(sites.order, (site) => {
      const [x, y, z] = all[site];
      return sites.within(x, y, z, reach);
    });
    return motions.map((motion) => {
      const back = invert(motion);
      const near = new Set<number>();
      for (const centre of centres) {
        const [x, y, z] = movePoint(motion, all[centre]);
        for (const point of tree.within(x, y, z, 2 * reach)) near.add(point);
      }
      return [...near].flatMap((point): Bid | [] => {
        const [x, y, z] = movePoint(back, vectorAt(positions, point));
        const site = sites.nearest(x, y, z, reach);
        const distance = site < 0 ? Infinity : Math.abs(surface.measure(x, y, z));
        if (distance > limit) return [];
        const normal = moveDirection(motion, [surface.normalX, surface.normalY, surface.normalZ]);
        const given = normals && vectorAt(normals, point);
        if (given?.some(Boolean) && Math.abs(dot(given, normal)) < Math.SQRT1_2) return [];
        const bid = { point, distance, normal };
        const aside = Math.hypot(x - all[site][0], y - all[site][1], z - all[site][2]);
        const cost = (aside / (REACH * spacing)) ** 2 + (distance / tolerance) ** 2 / 2;
        if (labels[point] === UNASSIGNED && cost < costs[point])
          [costs[point], winners[point]] = [cost, bid];
        return bid;
      });
    });
  });
  const runsOn = ({ point, distance, normal }: Bid): boolean => {
    const other =
      winners[point]?.normal ??
      primitives.get(labels[point])?.project(vectorAt(positions, point)).normal;
    return distance < tolerance && other !== undefined && Math.abs(dot(normal, other)) > TANGENT;
  };
  return bids.map((copies) =>
    copies.map((made) => ({
      own: made.flatMap((bid) => (winners[bid.point] === bid ? bid.point : [])),
      beyond: made.flatMap((bid) => (winners[bid.point] !== bid && runsOn(bid) ? bid.point : [])),
    })),
  );
}
