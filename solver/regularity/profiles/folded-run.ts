/**
 * Follows a run of smoothly joined pieces along one copy, until it meets a mirror or repeats itself, and
 * folds the points of all its copies onto it. Only the geometry counts: the copies of a freeform curve may
 * have been split into unlike arcs, and those may have ended up in different families.
 */
import { compose, invert, movePoint, reflects, type Isometry } from '../../../shared/isometry.ts';
import { median } from '../../../shared/statistics.ts';
import { distance, mean, vectorAt } from '../../../shared/vector.ts';
import {
  across,
  along,
  arcOf,
  cosineBetween,
  moveArc,
  placeAt,
  pointAt,
  reversedArc,
  stretch,
  type Arc,
} from '../../geometry/curves/arc.ts';
import { crossings } from '../../geometry/curves/intersections.ts';
import {
  splineWith,
  stationsAlong,
  supports,
  type SplineEnd,
  type Station,
} from '../../geometry/curves/spline-fit.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import { allCopies, motionTo } from '../../geometry/symmetries/symmetry.ts';
import type { PointTree } from '../../math/point-tree.ts';
import { linearRange } from '../../math/ranges.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import { OUTLIER_NOISES } from '../../segment/curves/scale.ts';
import { forgiven } from '../../segment/curves/simplify.ts';
import type { RunPiece, SmoothRun } from '../../segment/curves/smooth-run.ts';
import { landing, lenient, type Contour } from './contour.ts';
import type { Family } from './families.ts';
import { mirrorOf } from './register.ts';

/** Every copy of every family, as the pieces of a contour. */
export interface Network extends Contour {
  positions: Float64Array;
  tree: PointTree;
  copies: { family: Family; motion: Isometry }[];
  /** For each end of a piece, the end that it runs smoothly into, or -1. */
  smooth: number[];
}

/** The part of a piece that a run covers. */
interface Step {
  /** The end by which the run enters it. */
  entry: number;
  /** Its whole arc, in the direction of the run, and the lengths from that arc's middle. */
  arc: Arc;
  from: number;
  to: number;
}

/** Why a run stops where its curve goes on. A half turn maps an S-bend onto itself. */
type Stop = 'mirror' | 'repeat' | 'half turn';

/** A copy that the run's symmetries imply, and the motion that carries the run there. */
interface Image {
  copy: number[];
  motion: Isometry;
}

export interface FoldedRun extends SmoothRun {
  steps: Step[];
  stops: (Stop | undefined)[];
  /** Each copy's points, with their lengths along the run. */
  copies: (Image & { points: { point: number; along: number }[] })[];
}

/** A piece of usual length has this many stations. Others have stations of that length, within limits. */
const STATIONS = { usual: 24, least: 12, most: 120 };
/** No station, of however many points, is taken to be more exact than this share of the noise. */
const FINEST_DETAIL = 0.05;
/** Copies repeat their deviations, as a mesh's facets do, if the scatter is under this share of the noise. */
const REPEATED = 0.25;
/** A mirror fixes a spline's direction as surely as this many times all the points of its run would. */
const MIRROR_WEIGHT = 100;
/** A curve runs smoothly through a mirror if the cosine of their angle is below this. */
const SQUARE = 0.1;
/** A run starts this share of its first piece's half length past the middle, where no mirror is likely. */
const START = 0.1;
/** A piece of another family belongs to a run if it lands on the outline for this share of some of its copies. */
const LANDED = { share: 0.7, tried: 12 };

/** The copies that a piece's symmetries imply. A row is taken one further at each end, since a run has many pieces. */
function imagesOf({ family: { under, copies }, motion }: Network['copies'][number]): Image[] {
  return allCopies(under, (level) => {
    const [least, most] = linearRange(copies.map(({ copy }) => copy[level]));
    return Array.from({ length: most - least + 3 }, (_, at) => least - 1 + at);
  }).map((copy) => ({ copy, motion: compose(invert(motion), motionTo(under, copy)) }));
}

/** The first place past `from` at which one of the images is the step's own curve, run backwards. */
function turningPoint(
  { arc, from, to }: Step,
  images: Image[],
  reach: number,
): { length: number; stop: Stop } | undefined {
  const middle = [arc.x, arc.y];
  const found = images.flatMap(({ motion }) => {
    const image = movePoint(motion, middle);
    if (distance(image, middle) > 2 * (to + reach)) return [];
    const stop: Stop = reflects(motion) ? 'mirror' : 'half turn';
    let places = motion.linear[0] < SQUARE - 1 ? [mean([middle, image])] : [];
    if (stop === 'mirror') {
      const {
        point,
        direction: [x, y],
      } = mirrorOf(motion, middle);
      const line = arcOf({ type: 'line', point, direction: [-y, x] });
      places = crossings(arc, line)
        .filter((place) => Math.abs(cosineBetween(place, line)) < SQUARE)
        .map((place) => [place.x, place.y]);
    }
    return places
      .map(([x, y]) => along(arc, x, y))
      .filter((length) => length > from && length < to + reach)
      .filter(
        (length) => distance(movePoint(motion, pointAt(arc, length)), pointAt(arc, length)) < reach,
      )
      .map((length) => ({ length, stop }));
  });
  return leastBy(found, ({ length }) => length);
}

/** The steps from a place on a piece onwards, for as long as they are new and have the same symmetries. */
function walk(
  network: Network,
  first: number,
  images: Image[],
  seen: Set<Family>,
): { steps: Step[]; stop?: Stop } {
  const { copies, pieces, smooth, scale } = network;
  const { family: own, motion: there } = copies[first >> 1];
  const others = evenly(own.copies, LANDED.tried).map(({ copy }) =>
    compose(invert(there), motionTo(own.under, copy)),
  );
  const steps: Step[] = [];
  for (let entry = first; entry >= 0; entry = smooth[entry ^ 1]) {
    const { family } = copies[entry >> 1];
    const arc = entry & 1 ? reversedArc(pieces[entry >> 1].arc) : pieces[entry >> 1].arc;
    const start = (first & 1 ? -START : START) * arc.half;
    const step = { entry, arc, from: steps.length === 0 ? start : -arc.half, to: arc.half };
    if (steps.length > 0) {
      const isImage = family === own && reflects(copies[entry >> 1].motion) !== reflects(there);
      if (family === own && !isImage)
        return { steps: [...steps, { ...step, to: start }], stop: 'repeat' };
      const isAlike =
        family.under.length === own.under.length &&
        family.under.every((each, at) => each === own.under[at]);
      const landed = (): number =>
        others.filter((motion) => landing(lenient(network), entry >> 1, motion) >= 0).length;
      if ((seen.has(family) && !isImage) || (!isAlike && landed() < LANDED.share * others.length))
        break;
    }
    seen.add(family);
    // Two images of one arc overlap, and their joint may lie anywhere about the place where they turn.
    const overlaps = copies[smooth[entry ^ 1] >> 1]?.family === family;
    const turn = turningPoint(
      { ...step, to: (overlaps ? 3 : 1) * arc.half },
      images,
      OUTLIER_NOISES * scale.noise,
    );
    if (turn) return { steps: [...steps, { ...step, to: turn.length }], stop: turn.stop };
    steps.push(step);
  }
  return { steps };
}

/** The run through a piece. One that repeats itself starts and stops within that piece. */
function stepsThrough(
  network: Network,
  piece: number,
  images: Image[],
  seen: Set<Family>,
): Pick<FoldedRun, 'steps' | 'stops'> {
  const ahead = walk(network, 2 * piece, images, seen);
  if (ahead.stop === 'repeat') return { steps: ahead.steps, stops: ['repeat', 'repeat'] };
  const behind = walk(network, 2 * piece + 1, images, seen);
  const [shared, ...earlier] = behind.steps.map(({ entry, arc, from, to }): Step => ({
    entry: entry ^ 1,
    arc: reversedArc(arc),
    from: -to,
    to: -from,
  }));
  const [first, ...later] = ahead.steps;
  return {
    steps: [...earlier.reverse(), { ...first, from: shared.from }, ...later],
    stops: [behind.stop, ahead.stop],
  };
}

/** The points that each image has along a step: their indices, lengths from its start, and distances to its left. */
function pointsAlong(
  { positions, tree, smooth, scale }: Network,
  step: Step,
  images: Image[],
): number[][][] {
  const { entry, arc, from, to } = step;
  const reach = OUTLIER_NOISES * scale.noise;
  // The points nearest to a corner may be those of its other side.
  const [least, most] = [
    from + (smooth[entry] < 0 ? reach : 0),
    to - (smooth[entry ^ 1] < 0 ? reach : 0),
  ];
  const covered = stretch(arc, from, to);
  return images.map(({ motion }) => {
    const back = invert(motion);
    const [middleX, middleY] = movePoint(motion, [covered.x, covered.y]);
    return tree.within(middleX, middleY, 0, covered.half + reach).flatMap((point) => {
      const [x, y] = movePoint(back, vectorAt(positions, point));
      const [length, left] = [along(arc, x, y), across(arc, x, y)];
      return length >= least && length < most && Math.abs(left) < reach
        ? [[point, length - from, left]]
        : [];
    });
  });
}

/** Folds the run through a piece, and adds its families to those that were `seen`. */
export function foldedRun(network: Network, piece: number, seen: Set<Family>): FoldedRun {
  const { scale } = network;
  const { noise, scatter = noise } = scale;
  const images = imagesOf(network.copies[piece]);
  const { steps, stops } = stepsThrough(network, piece, images, seen);
  const depth = network.copies[piece].family.copies.length;
  const correlation = scale.correlation * (scatter < REPEATED * noise ? depth : 1);
  const usual = median(steps.map(({ from, to }) => to - from)) / STATIONS.usual;
  const stationsOf = ({ arc, from, to }: Step, points: number[][]): Station[] =>
    stationsAlong(
      points.map(([, length, left]) => [length, left]),
      (length) => placeAt(arc, from + length),
      Math.min(Math.max(usual, (to - from) / STATIONS.most), (to - from) / STATIONS.least),
      (count) => 1 / (noise * noise * (correlation / count + FINEST_DETAIL ** 2)),
    );

  const copies: FoldedRun['copies'] = images.map((image) => ({ ...image, points: [] }));
  const stations: Station[] = [];
  const pieces: RunPiece[] = [];
  steps.forEach((step, at) => {
    const from = pieces.at(-1)?.to ?? 0;
    const found = pointsAlong(network, step, images);
    found.forEach((own, image) => {
      for (const [point, length] of own) copies[image].points.push({ point, along: from + length });
    });
    const points = found.flat();
    stations.push(
      ...stationsOf(step, points).map((each) => ({ ...each, along: from + each.along })),
    );
    pieces.push({
      from,
      to: from + step.to - step.from,
      curvature: step.arc.curvature,
      halved: stops[0] === 'repeat' && at % (steps.length - 1) === 0,
      // Form error differs from copy to copy, and so averages away over them.
      forgiven: forgiven(points.length / depth, scale),
    });
  });

  /** Where a run repeats, both its ends must touch what the points on either side of that place show. */
  const seamOf = ({ arc }: Step, length: number): SplineEnd['touch'] => {
    const whole = { ...steps[0], from: -arc.half };
    const own = stationsOf(whole, pointsAlong(network, whole, images).flat());
    if (!supports(own, [])) return undefined;
    const { curve } = splineWith(
      { stations: own, ends: [{ along: 0 }, { along: 2 * arc.half }], price: 0 },
      [],
    );
    const placeWeight = sumOf(own, ({ weight }) => weight);
    return {
      curve: new Spline(curve).arcAt(arc.half + length),
      placeWeight,
      slopeWeight: placeWeight * arc.half ** 2,
    };
  };
  const [first, last] = [steps[0], steps[steps.length - 1]];
  if (stops[0] === 'repeat') {
    const seam = seamOf(first, first.from);
    const [from, to] = [first, last].map(({ entry }) => network.copies[entry >> 1].motion);
    const next = seam && { ...seam, curve: moveArc(compose(invert(from), to), seam.curve) };
    return { stations, pieces, touches: [seam, next], steps, stops, copies };
  }
  const weight = MIRROR_WEIGHT * sumOf(stations, (station) => station.weight);
  const touches = [placeAt(first.arc, first.from), placeAt(last.arc, last.to)].map((end, side) => {
    if (stops[side] !== 'mirror') return undefined;
    const place = [end.x, end.y];
    const { motion } = leastBy(
      images.filter((image) => reflects(image.motion)),
      (image) => distance(movePoint(image.motion, place), place),
    );
    const [tangentX, tangentY] = mirrorOf(motion, place).direction;
    return {
      curve: { ...end, tangentX, tangentY },
      placeWeight: 0,
      slopeWeight: weight * first.arc.half ** 2,
    };
  });
  return { stations, pieces, touches, steps, stops, copies };
}
