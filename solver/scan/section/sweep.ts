/** Whether a cloud is a profile that is extruded or turned, and which of its points follow it. */
import { canonicalSense, type Vector } from '../../../shared/vector.ts';
import { indicesWhere, thinned } from '../../math/sampling.ts';
import { quantileOf, sumOf } from '../../math/statistics.ts';
import { fold, inAxisFrame, type SweepAxis } from './axis.ts';
import { coverageOf } from './coverage.ts';
import { findEnds, type End } from './ends.ts';
import { guessAxes } from './guesses.ts';
import { onProfileIn, tallStrips } from './members.ts';
import type { ProbedCloud } from './probes.ts';
import { refineAxis } from './refine.ts';
import { fitStrip, groupAlongProfile, type Strip } from './strips.ts';

export interface SweptCloud {
  axis: SweepAxis;
  /** The points on the profile, in their order in the cloud. */
  walls: Int32Array;
  ends: End[];
  /** The share of all points that are on the profile or on an end face. */
  share: number;
  /** The walls' standard deviation about the profile. */
  scatter: number;
}

/** The guesses are compared on this many points. */
const TRIAL_POINTS = 20_000;
/** A strip's width, in sampling gaps: wider than the noise, and short enough to be a parabola. */
const STRIP_WIDTH = 1.5;
/** A strip is at most this share of the part's size wide, for a scan whose rows lie far apart. */
const WIDEST_STRIP = 0.1;
/** A point's neighbours in the profile are counted within this share of the sampling gap. */
const CROWD_RADIUS = 0.25;
/** A sweep describes the part only if at least this share of the points follows it. */
const LEAST_SHARE = 0.7;
/** Ends count only if this share of the other points is on walls: a plate's faces alone are no extrusion. */
const LEAST_WALL_SHARE = 0.6;
/** Shares that differ by less are equal, as far as corners and noise let us tell. */
const SAME_SHARE = 0.005;
/** A sweep that leaves this many times the scatter of a rival is hiding a taper or a lobe. */
const BLURRED = 1.5;
/** Such a sweep still wins if its share leads by this, as a turned part with form error must over its bore. */
const CLEAR_LEAD = 0.05;
/** No lead saves a sweep whose scatter is over this share of the part's size, which no form error explains. */
const SHAPELESS = 0.003;

/** Refines the axis on all these points, `steps` times, and sorts them by it. */
export function follow(
  start: SweepAxis,
  positions: Float64Array,
  probed: ProbedCloud,
  steps: number,
): SweptCloud {
  const { noise, gap, size } = probed;
  const count = positions.length / 3;
  let axis = { ...start, direction: canonicalSense(start.direction) };
  let local = inAxisFrame(axis, positions);
  let folded = fold(axis.type, local);
  const covered = coverageOf(axis, probed);
  const onProfile = Uint8Array.from({ length: count }, (_, at) =>
    Number(covered(folded[3 * at], folded[3 * at + 1])),
  );
  const endsNow = (): End[] =>
    axis.type === 'extrusion'
      ? findEnds(axis, probed, local, (index) => onProfile[index] === 1)
      : [];
  let ends = endsNow();
  const between = (index: number): boolean =>
    ends.every(({ side, height, band }) => side * (height - local[3 * index + 2]) > band);
  const groups = groupAlongProfile(
    folded,
    indicesWhere(count, (at) => onProfile[at] === 1 && between(at)),
    Math.min(STRIP_WIDTH * gap, WIDEST_STRIP * size),
  );
  const stripsNow = (): Strip[] => groups.map((members) => fitStrip(folded, members, noise));
  let strips = stripsNow();
  for (let step = 0; step < steps; step++) {
    axis = refineAxis(axis, local, strips, ends, noise);
    local = inAxisFrame(axis, positions);
    folded = fold(axis.type, local);
    ends = endsNow();
    strips = stripsNow();
  }

  const scatter = Math.max(noise, quantileOf(strips, 0.5, (strip) => strip.scatter) || 0);
  const follows = new Uint8Array(count);
  const radius = Math.max(CROWD_RADIUS * gap, 2 * scatter);
  for (const strip of axis.type === 'extrusion' ? tallStrips(strips, local) : strips) {
    for (const index of onProfileIn(strip, folded, scatter, radius)) follows[index] = 1;
  }
  const walls = indicesWhere(count, (index) => follows[index] === 1 && between(index));
  const onEnds = sumOf(ends, ({ points }) => points);
  const walled = walls.length > LEAST_WALL_SHARE * Math.max(0, count - onEnds);
  return { axis, walls, ends, scatter, share: (walls.length + (walled ? onEnds : 0)) / count };
}

/**
 * The sweep that explains most of the surface, refined on a sample. Among equals an extrusion goes
 * before a revolution, a closed one before an open, and a longer before a shorter. `direction`
 * fixes the extrusion to try, and `suits` narrows the choice.
 */
export function findSweep(
  positions: Float64Array,
  probed: ProbedCloud,
  direction?: Vector,
  suits: (axis: SweepAxis) => boolean = () => true,
): SweptCloud | undefined {
  const sample = thinned(positions, TRIAL_POINTS);
  const trials = guessAxes(probed, direction)
    .map((axis) => follow(axis, sample, probed, 2))
    .filter(({ axis, share }) => share >= LEAST_SHARE && suits(axis));
  const sharp = trials.filter(({ scatter, share }) => {
    const lead = scatter > SHAPELESS * probed.size ? 1 : CLEAR_LEAD;
    return trials.every(
      (rival) => scatter <= BLURRED * rival.scatter || share > rival.share + lead,
    );
  });
  const best = Math.max(...sharp.map(({ share }) => share));
  const rank = ({ axis, ends, walls }: SweptCloud): number =>
    axis.type === 'extrusion' ? ends.length + walls.length / sample.length : 0;
  return sharp
    .filter(({ share }) => share >= best - SAME_SHARE)
    .sort((a, b) => rank(b) - rank(a))[0];
}
