/**
 * The symmetries that repeat a piece of freeform surface. They are sought among those that the scan is known
 * to have, and those that carry the piece to another of its size. The scan's points decide.
 */
import {
  compose,
  fromFrame,
  intoFrame,
  moveDirection,
  movePoint,
  reflects,
  type Isometry,
} from '../../../shared/isometry.ts';
import {
  DEGREE,
  distance,
  dot,
  scale,
  subtract,
  TURN,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { nodeCount, type SurfaceGraph } from '../../fit/patches/surface-graph.ts';
import { Pose, Registration, type Motion } from '../../geometry/registration.ts';
import { sampleOf, type Sample } from '../../geometry/surface.ts';
import { angleOf, symmetryElementOf } from '../../geometry/symmetries/elements.ts';
import { allCopies, motionTo, Symmetry } from '../../geometry/symmetries/symmetry.ts';
import type { PointTree } from '../../math/point-tree.ts';
import { randomIndices } from '../../math/sampling.ts';
import { leastFew, mostBy, sumOf } from '../../math/statistics.ts';
import type { Coverage } from '../../segment/patches/cover.ts';

export interface Repeats {
  under: Symmetry[];
  /** The indices of the copies that the scan has. The first is the piece itself. */
  copies: number[][];
}

export interface ScanPoints {
  positions: Float64Array;
  tree: PointTree;
}

const PROBES = 300;
/** A rough motion is first tried on this many. */
const FIRST_PROBES = 60;
/** A point has landed if one of the scan's is within this many spacings. */
const LANDED = 2.5;
/** A true copy takes this share of the probes within the tolerance. */
const TRUE_SHARE = 0.93;
/** One that is bent, worn or broken takes this share within so many tolerances. */
const FLAWED = { share: 0.3, tolerances: 3 };
/** Pieces are compared with the nearest few whose size is within this factor of theirs. */
const RIVALS = 3;
const SIZE_FACTOR = 1.5;
/** A turn is taken for a whole fraction of a circle if it is within this angle of one. */
const ANGLE_SLACK = 0.4 * DEGREE;
const HIGHEST_ORDER = 200;

interface Probe {
  point: Vector;
  normal: Vector;
}

class Judge {
  private readonly probes: Probe[];
  private readonly scan: ScanPoints;
  private readonly coverage: Coverage;
  readonly sample: Sample;

  constructor(piece: SurfaceGraph, scan: ScanPoints, coverage: Coverage) {
    this.probes = Array.from(randomIndices(nodeCount(piece), PROBES), (node) => ({
      point: vectorAt(piece.positions, node),
      normal: vectorAt(piece.normals, node),
    }));
    this.scan = scan;
    this.coverage = coverage;
    this.sample = sampleOf(piece);
  }

  /** How far a probe lands above the scan's nearest point within `reach`. */
  private contact(
    motion: Isometry,
    probe: Probe,
    reach: number,
  ): { normal: Vector; distance: number } {
    const point = movePoint(motion, probe.point);
    const normal = moveDirection(motion, probe.normal);
    const nearest = this.scan.tree.nearest(point[0], point[1], point[2], reach);
    if (nearest < 0) return { normal, distance: Infinity };
    return {
      normal,
      distance: dot(normal, subtract(point, vectorAt(this.scan.positions, nearest))),
    };
  }

  /** The share of the probes that land within so many tolerances of the scan. */
  share(motion: Isometry, tolerances = 1): number {
    const limit = tolerances * this.coverage.tolerance;
    const reach = Math.hypot(LANDED * this.coverage.spacing, limit);
    const landed = (probe: Probe): boolean =>
      Math.abs(this.contact(motion, probe, reach).distance) < limit;
    return this.probes.filter(landed).length / this.probes.length;
  }

  /** Registers a motion, of which these powers carry the piece onto the scan. It may be `slack` mm off. */
  adjusted<Moved extends Motion>(
    start: Moved,
    powers: number[],
    slack: number,
    count = PROBES,
  ): Moved {
    const { spacing, tolerance } = this.coverage;
    const stride = Math.ceil(this.probes.length / count);
    let moved = start;
    for (let loose = slack; loose > tolerance / 8; loose /= 1.6) {
      const registration = new Registration(moved, this.sample.spread);
      for (const power of powers) {
        const motion = moved.motion(power);
        for (let at = 0; at < this.probes.length; at += stride) {
          const contact = this.contact(motion, this.probes[at], LANDED * spacing + 2 * loose);
          const weight = 1 / (1 + (contact.distance / Math.max(loose, tolerance)) ** 2) ** 2;
          if (weight > 0) registration.add(this.probes[at].point, contact, weight, power);
        }
      }
      if (registration.equations.stiffness > 0) moved = registration.solve(1e-6);
    }
    return moved;
  }

  /** The copies that the scan has, and how many of them are true. */
  repeats(under: Symmetry[]): Repeats & { score: number } {
    const isThere = (motion: Isometry): boolean =>
      this.share(motion, FLAWED.tolerances) > FLAWED.share;
    const row = (level: number): number[] => {
      const indices = [0];
      for (const sense of [1, -1])
        for (let at = sense; this.share(under[level].motion(at)) > TRUE_SHARE; at += sense)
          indices.push(at);
      return indices;
    };
    const all = allCopies(under, row);
    const score = all.filter((copy) => this.share(motionTo(under, copy)) > TRUE_SHARE).length;
    // It takes a majority of true copies to show that the others are meant to be the same.
    const isShown = score > 2 && 2 * score >= all.length;
    const copies = all.filter((copy) =>
      isShown ? isThere(motionTo(under, copy)) : this.share(motionTo(under, copy)) > TRUE_SHARE,
    );
    return { under, copies, score: isShown || score === all.length ? Math.max(1, score) : 1 };
  }
}

/** The symmetry that an isometry is one copy of, if it is near any. */
function symmetryNear(isometry: Isometry, { centroid }: Sample): Symmetry | undefined {
  const angle = angleOf(isometry);
  if (reflects(isometry))
    return angle < 10 * ANGLE_SLACK
      ? Symmetry.mirror(symmetryElementOf(isometry, centroid))
      : undefined;
  if (angle < ANGLE_SLACK)
    return Symmetry.translation(subtract(movePoint(isometry, centroid), centroid));
  for (let order = 2; order <= HIGHEST_ORDER; order++) {
    const steps = Math.round((angle * order) / TURN);
    if (Math.abs(angle - (steps * TURN) / order) < ANGLE_SLACK)
      return Symmetry.rotation(symmetryElementOf(isometry, centroid), order);
  }
  return undefined;
}

/** The symmetries that carry a piece onto another, from each way of laying their principal axes together. */
function symmetriesOnto(judge: Judge, other: Sample): Symmetry[] {
  const { centroid, directions, spread } = judge.sample;
  return [...Array(8).keys()].flatMap((signs) => {
    const axes = other.directions.map((axis, at) => scale(axis, signs & (1 << at) ? -1 : 1));
    const start = compose(intoFrame(centroid, directions), fromFrame(other.centroid, axes));
    const rough = judge.adjusted(new Pose(start, other.centroid), [1], spread / 3, FIRST_PROBES);
    if (judge.share(rough.motion(), FLAWED.tolerances) < TRUE_SHARE) return [];
    const found = symmetryNear(judge.adjusted(rough, [1], spread / 30).motion(), judge.sample);
    if (!found) return [];
    const powers = found.type === 'rotation' ? [...Array(found.order).keys()].slice(1) : [1];
    return judge.adjusted(found, powers, spread / 10);
  });
}

/** `others` are the other pieces. Of symmetries that do as well, the earlier of the `known` is taken. */
export function repeatsOf(
  piece: SurfaceGraph,
  others: Sample[],
  known: Symmetry[],
  scan: ScanPoints,
  coverage: Coverage,
): Repeats {
  const judge = new Judge(piece, scan, coverage);
  const { centroid, points, spread } = judge.sample;
  const isAlike = (a: number, b: number): boolean => Math.max(a / b, b / a) < SIZE_FACTOR;
  const rivals = leastFew(
    others.filter(
      (other) => isAlike(other.points.length, points.length) && isAlike(other.spread, spread),
    ),
    (other) => distance(other.centroid, centroid),
    RIVALS,
  );
  const singles = [...known, ...rivals.flatMap((other) => symmetriesOnto(judge, other))]
    .filter(({ type, step }) => type !== 'translation' || Math.hypot(...step) > spread / 2)
    .map((symmetry) => judge.repeats([symmetry]))
    .filter(({ score }) => score > 1);
  const alone = { under: [], copies: [[]], score: 1 };
  const best = mostBy([alone, ...singles], ({ score }) => score);
  const mirrors = singles.filter(
    ({ under }) => under[0].type === 'mirror' && under[0] !== best.under[0],
  );
  const doubled = mirrors
    .map(({ under }) => judge.repeats([...under, ...best.under]))
    .filter(({ under, copies }) => areDistinct(under, copies, piece, coverage));
  return mostBy([best, ...doubled], ({ score }) => score);
}

/** Whether no two of the copies are the same motion, as those of one mirror that was found twice are. */
function areDistinct(
  under: Symmetry[],
  copies: number[][],
  { positions }: SurfaceGraph,
  { spacing }: Coverage,
): boolean {
  const places = Array.from(randomIndices(positions.length / 3, 8), (node) =>
    vectorAt(positions, node),
  );
  return copies.slice(1).every((copy) => {
    const motion = motionTo(under, copy);
    return (
      sumOf(places, (place) => distance(place, movePoint(motion, place))) > 8 * LANDED * spacing
    );
  });
}
