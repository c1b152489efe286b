/**
 * The symmetries about one axis. A few probes, points that a rotation by an arbitrary angle takes
 * far off the surface, rank every order and every mirror quickly; the best are then confirmed.
 */
import type { Isometry } from '../../../shared/isometry.ts';
import { addScaled, basisAcross, scale, TURN } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { GOLDEN_ANGLE, Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { evenly } from '../../math/sampling.ts';
import { adjusted, breaksAt, confirm, holds, missOf, type Verifier } from './verify.ts';

/** Two angles, in radians. What turns by both of them keep in place, all turns keep. */
const ARBITRARY_ANGLES = [GOLDEN_ANGLE, 1];
const PROBES = 16;
const PROBE_SAMPLES = 300;
/** Probes that still miss by more than this share of what they did rule a symmetry out. */
const PROMISING = 0.55;
const CONFIRMED_TRIES = 3;
/** A symmetry whose probes miss by less than this share is one that most of the part has. */
const NEAR_MISS = 0.2;
const MOST_NEAR_MISSES = 64;
const HIGHEST_ORDER = 400;
const PRIMES = Array.from({ length: HIGHEST_ORDER }, (_, at) => at + 2).filter((number) =>
  [2, 3, 5, 7, 11, 13, 17, 19].every((factor) => factor >= number || number % factor !== 0),
);

export interface AxisOrder {
  shape: Symmetry;
  /** The highest order about the axis, which is infinite for a surface of revolution. */
  order: number;
  probes: { index: number; miss: number }[];
}

export function turnAbout(axis: Axis, angle: number): Symmetry {
  // Any order but 0 keeps the angle fixed while the axis is adjusted.
  return Symmetry.rotation(axis, 1).with({ angle });
}

function probesOf(verifier: Verifier, motion: Isometry): AxisOrder['probes'] {
  const probes: AxisOrder['probes'] = [];
  for (const [at, index] of verifier.samples.entries()) {
    if (at > PROBE_SAMPLES && probes.length > 2 * PROBES) break;
    const miss = missOf(verifier, motion, index);
    if (miss > 4 * verifier.scan.scatter) probes.push({ index, miss });
  }
  // Those that miss most, but not so few that they all lie on one feature.
  const worst = probes
    .sort((a, b) => b.miss - a.miss)
    .slice(0, Math.max(PROBES, probes.length >> 1));
  return evenly(worst, PROBES).filter(({ index }) => breaksAt(verifier, motion, index));
}

/** How much of their first miss the probes keep under a symmetry, from 0 (all land) to 1. */
function doubtOf(verifier: Verifier, probes: AxisOrder['probes'], shape: Symmetry): number {
  const motion = shape.motion();
  let sum = 0;
  for (const [at, { index, miss }] of probes.entries()) {
    sum += Math.min(1, missOf(verifier, motion, index) / miss);
    if (sum > 1.5 + PROMISING * (at + 1)) return 1;
  }
  return sum / probes.length;
}

/** The best option that holds. Near misses earn more tries: one like them may pass through the odd feature. */
function firstConfirmed<Option extends { shape: Symmetry; doubt: number }>(
  verifier: Verifier,
  probes: AxisOrder['probes'],
  options: Option[],
): Option | undefined {
  const promising = options
    .filter(({ doubt }) => doubt < PROMISING)
    .sort((a, b) => a.doubt - b.doubt);
  let failures = 0;
  for (const option of promising.slice(0, MOST_NEAR_MISSES)) {
    const shape = adjusted(verifier, option.shape);
    if (shape && holds(verifier, shape.motion())) return { ...option, shape };
    const isNear = shape && doubtOf(verifier, probes, shape) < NEAR_MISS;
    if (!isNear && ++failures === CONFIRMED_TRIES) break;
  }
  return undefined;
}

/** The highest order about an axis near the given one: 1 if there is no rotation. */
export function searchAxis(verifier: Verifier, line: Symmetry): AxisOrder {
  let shape = turnAbout(line.anchoredAt(verifier.centre), ARBITRARY_ANGLES[0]);
  const revolved = confirm(verifier, shape);
  if (revolved && holds(verifier, turnAbout(revolved, ARBITRARY_ANGLES[1]).motion())) {
    return { shape: revolved, order: Infinity, probes: [] };
  }
  const probes = probesOf(verifier, turnAbout(shape, ARBITRARY_ANGLES[revolved ? 1 : 0]).motion());
  const highest = Math.min(HIGHEST_ORDER, (TURN * verifier.size) / verifier.scan.reach);
  let order = 1;
  while (probes.length > 0) {
    const options = PRIMES.filter((prime) => prime * order <= highest).map((prime) => {
      // Well into a pitch, so as to show a difference, and far round, so as to fix the axis.
      const pitches = Math.floor(0.4 * order) + Math.round(0.4 * prime) / prime;
      const turn = turnAbout(shape, (TURN * pitches) / order);
      return { prime, shape: turn, doubt: doubtOf(verifier, probes, turn) };
    });
    const found = firstConfirmed(verifier, probes, options);
    if (!found) break;
    [shape, order] = [found.shape, order * found.prime];
  }
  return { shape, order, probes };
}

/** A mirror through the axis, or a half turn across it at the axis's point. */
export function searchAround(
  verifier: Verifier,
  axis: AxisOrder,
  kind: 'mirror' | 'rotation',
): Symmetry | undefined {
  const { shape, order, probes } = axis;
  if (probes.length === 0) return undefined;
  const [u, v] = basisAcross(shape.direction);
  const range = Math.PI / order;
  const steps = Math.max(12, Math.ceil((2 * range * verifier.size) / verifier.scan.reach));
  const options = Array.from({ length: steps }, (_, step) => {
    const angle = (range * step) / steps;
    const direction = addScaled(scale(u, Math.cos(angle)), v, Math.sin(angle));
    const spoke = { point: shape.point, direction };
    const option = kind === 'mirror' ? Symmetry.mirror(spoke) : turnAbout(spoke, Math.PI);
    return { shape: option, doubt: doubtOf(verifier, probes, option) };
  });
  const dips = options.filter(
    ({ doubt }, at) =>
      doubt <= options[(at + 1) % steps].doubt && doubt <= options[(at + steps - 1) % steps].doubt,
  );
  return firstConfirmed(verifier, probes, dips)?.shape;
}
