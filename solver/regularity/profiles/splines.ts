/** Puts splines in the place of the families that only approximate freeform curves. */
import { moveFreeform } from '../../../shared/freeform.ts';
import { invert } from '../../../shared/isometry.ts';
import { isWhole, moveArc, stretch } from '../../geometry/curves/arc.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import { motionTo, type Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { PointTree } from '../../math/point-tree.ts';
import { mostBy, quantileOf, sumOf } from '../../math/statistics.ts';
import { extentOf } from '../../scan/points/scale.ts';
import { isSmoothJoint } from '../../segment/curves/joints.ts';
import type { CurveScale } from '../../segment/curves/scale.ts';
import { stretchesOf, type Stretch } from '../../segment/curves/smooth-run.ts';
import { contourOf } from './contour.ts';
import { draftOf, relabelled } from './draft.ts';
import type { Family, SplineFamily } from './families.ts';
import { foldedRun, type FoldedRun, type Network } from './folded-run.ts';

/** A copy of a spline is there if it has this share of the points of a well scanned one. */
const SCANNED_SHARE = 0.25;
/** A family goes if splines have taken this share of its points. */
const TAKEN_SHARE = 0.75;
/** More copies than this are no accident. */
const FEW_COPIES = 4;

function networkOf(positions: Float64Array, families: Family[], scale: CurveScale): Network {
  const contour = contourOf(
    relabelled(positions, draftOf(positions, families).pieces, scale),
    scale,
  );
  const arcs = contour.pieces.map(({ arc }) => arc);
  return {
    ...contour,
    positions,
    tree: new PointTree(positions),
    copies: families.flatMap((family) =>
      family.copies.map(({ copy }) => ({ family, motion: motionTo(family.under, copy) })),
    ),
    smooth: Array.from(contour.partners, (partner, end) =>
      partner >= 0 && isSmoothJoint(arcs, end, partner, scale) ? partner : -1,
    ),
  };
}

/** Of a family's pieces, the one whose run goes on the longest: noise or the scan's edge may break the others'. */
function typicalOf({ copies, partners, smooth }: Network, pieces: number[]): number {
  const onwards = (exit: number): number => {
    const met = new Set([copies[exit >> 1].family]);
    for (; smooth[exit] >= 0 && !met.has(copies[smooth[exit] >> 1].family); exit = smooth[exit] ^ 1)
      met.add(copies[smooth[exit] >> 1].family);
    return 2 * met.size + Number(partners[exit] >= 0);
  };
  return mostBy(pieces, (index) => onwards(2 * index) + onwards(2 * index + 1));
}

interface Decided {
  /** The piece whose symmetries the run was folded by. */
  seed: number;
  run: FoldedRun;
  stretches: Stretch[];
}

/** Decides the run through a piece. One that repeats must not start within a spline, unless it is all one. */
function decided(network: Network, seed: number, seen: Set<Family>): Decided {
  const before = new Set(seen);
  const run = foldedRun(network, seed, seen);
  const stretches = stretchesOf(run);
  const depthOf = (piece: number): number => network.copies[piece].family.under.length;
  const pieceOf = ({ pieces }: Stretch): number => run.steps[pieces[0]].entry >> 1;
  const inner = stretches
    .slice(1, -1)
    .filter((each) => !each.spline && depthOf(pieceOf(each)) === depthOf(seed));
  const cutsSpline = stretches[0].spline ?? stretches.at(-1)?.spline;
  if (run.stops[0] !== 'repeat' || !cutsSpline || inner.length === 0)
    return { seed, run, stretches };
  const other = pieceOf(mostBy(inner, ({ from, to }) => to - from));
  const again = foldedRun(network, other, before);
  return { seed: other, run: again, stretches: stretchesOf(again) };
}

/** The families of the pieces that stay, each with its arc between the joints that the splines have given it. */
function recut(network: Network, { run, stretches }: Decided): Map<Family, Family> {
  const { steps, pieces, stops } = run;
  const kept = stretches.flatMap(({ pieces: [index], spline, from, to }, at) => {
    if (spline) return [];
    const step = steps[index];
    const range = [step.from + from - pieces[index].from, step.to + to - pieces[index].to];
    if (index === 0 && stops[0] === 'mirror') range[0] = 2 * step.from - range[1];
    if (index === steps.length - 1 && stops[1] === 'mirror') range[1] = 2 * step.to - range[0];
    const moved = !!(stretches[at - 1]?.spline ?? stretches[at + 1]?.spline);
    return [{ ...network.copies[step.entry >> 1], arc: step.arc, range, moved }];
  });
  return new Map(
    [...Map.groupBy(kept, ({ family }) => family)].map(([family, parts]) => {
      if (!parts.some(({ moved }) => moved)) return [family, family];
      const ends = parts.flatMap(({ range }) => range);
      const arc = stretch(parts[0].arc, Math.min(...ends), Math.max(...ends));
      return [family, { ...family, arc: moveArc(invert(parts[0].motion), arc), bounded: true }];
    }),
  );
}

function splinesOf(network: Network, { seed, run, stretches }: Decided): SplineFamily[] {
  const { family, motion } = network.copies[seed];
  const back = invert(motion);
  const { middle } = extentOf(network.positions);
  return stretches.flatMap(({ spline, from, to }) => {
    if (!spline) return [];
    const all = run.copies.map(({ copy, points }) => ({
      copy,
      points: points.filter(({ along }) => along >= from && along < to).map(({ point }) => point),
    }));
    const usual = quantileOf(
      all.filter(({ points }) => points.length > 0),
      0.75,
      ({ points }) => points.length,
    );
    const base = Spline.of(moveFreeform(back, { type: 'spline', ...spline.curve }));
    const copies = all.filter(({ points }) => points.length >= SCANNED_SHARE * usual);
    return [{ geometry: base.facingAwayFrom(middle).geometry(), under: family.under, copies }];
  });
}

/** The families with their innermost symmetry undone, if it is this one. */
function unfolded(families: Family[], symmetry: Symmetry): Family[] {
  return families.flatMap((family) =>
    family.under[0] !== symmetry
      ? [family]
      : [...Map.groupBy(family.copies, ({ copy }) => copy[0])].map(([index, copies]) => ({
          arc: moveArc(symmetry.motion(index), family.arc),
          under: family.under.slice(1),
          copies: copies.map(({ copy, points }) => ({ copy: copy.slice(1), points })),
        })),
  );
}

/**
 * Any smooth curve is symmetric for a while: by a mirror about its sharpest and flattest places, and by a
 * half turn where it changes its sense. Gives the symmetry that has parted a spline in that way, and holds nothing else.
 */
function accidentIn(
  network: Network,
  { seed, run, stretches }: Decided,
  isGone: (family: Family) => boolean,
): Symmetry | undefined {
  const [innermost] = network.copies[seed].family.under;
  const parted = [0, -1].some((at, side) => {
    if (run.stops[side]) return run.stops[side] === 'half turn' && !!stretches.at(at)?.spline;
    // The spline that goes on may have left an arc at its own end.
    const next = network.smooth[run.steps.at(at)!.entry ^ side];
    return [next, network.smooth[next ^ 1]]
      .map((end) => network.copies[end >> 1]?.family)
      .some((beyond) => next >= 0 && beyond && isGone(beyond) && beyond.under[0] !== innermost);
  });
  const own = new Set(run.steps.map(({ entry }) => network.copies[entry >> 1].family));
  const holdsMore = network.copies.some(
    ({ family }) => family.under.includes(innermost) && !own.has(family),
  );
  return parted && !holdsMore && network.copies[seed].family.copies.length <= FEW_COPIES
    ? innermost
    : undefined;
}

/** The families that stay, and the splines that replace the others. */
export function findSplines(
  positions: Float64Array,
  all: Family[],
  scale: CurveScale,
): { families: Family[]; splines: SplineFamily[] } {
  const network = networkOf(positions, all, scale);
  const piecesOf = Map.groupBy(network.copies.keys(), (index) => network.copies[index].family);
  const taken = new Uint8Array(positions.length / 3);
  const replaced = new Set<Family>();
  const kept = new Map<Family, Family>();
  const isGone = (family: Family): boolean => {
    const points = family.copies.flatMap((copy) => copy.points);
    return (
      !kept.has(family) &&
      (replaced.has(family) || sumOf(points, (point) => taken[point]) > TAKEN_SHARE * points.length)
    );
  };
  const seen = new Set<Family>();
  const runs: Decided[] = [];
  const splines: SplineFamily[] = [];
  const seeds = all.toSorted((a, b) => b.under.length - a.under.length || b.arc.half - a.arc.half);
  for (const seed of seeds) {
    if (seen.has(seed) || isWhole(seed.arc) || isGone(seed)) continue;
    const found = decided(network, typicalOf(network, piecesOf.get(seed) ?? []), seen);
    runs.push(found);
    for (const [family, cut] of recut(network, found)) kept.set(family, cut);
    for (const { entry } of found.run.steps) replaced.add(network.copies[entry >> 1].family);
    for (const spline of splinesOf(network, found)) {
      splines.push(spline);
      for (const { points } of spline.copies) for (const point of points) taken[point] = 1;
    }
  }
  const accident = runs.map((run) => accidentIn(network, run, isGone)).find(Boolean);
  if (accident) return findSplines(positions, unfolded(all, accident), scale);
  return {
    families: all.filter((family) => !isGone(family)).map((family) => kept.get(family) ?? family),
    splines,
  };
}
