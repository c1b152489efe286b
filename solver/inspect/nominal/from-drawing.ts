/** A DXF drawing as a nominal. */
import type { UnitOptions } from '../../../shared/operations.ts';
import { addScaled, cross, distance, subtract, type Vector } from '../../../shared/vector.ts';
import type { Stroke } from '../../formats/dxf/entities.ts';
import { readDrawing } from '../../formats/dxf/read.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import type { Shape } from '../../geometry/shape.ts';
import { Surface, turnedOver, type DistanceField } from '../../geometry/surface.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { reconstructProfiles } from '../../reconstruct/reconstruct-profiles.ts';
import { circleOf, segmentLength, segmentPoint } from '../../topology/profile.ts';
import type { Nominal } from './nominal.ts';
import { CAD_TOLERANCE, regularNominal } from './regular.ts';
import { Sampler } from './sampler.ts';

const SAMPLES = { least: 4000, most: 120_000, aStroke: 16 };
/** An arc is divided into this many chords, and a spline into as many for each control point, when telling inside from outside. */
const CHORDS = 16;

/** The last digit, in mm, of a drawing saved with 2 decimals of a millimetre, or 3 or 4 of an inch. */
const COARSE_DIGITS = [0.0254, 0.01, 0.00254];
/** Fewer different numbers than this may well have been typed to their last digit. */
const LEAST_ROUNDED = 16;

function surfaceOfStroke(stroke: Stroke): Surface | Spline {
  if (stroke.spline) return new Spline(stroke.spline);
  if (Math.abs(stroke.sweep) > 1e-9) return surfaceOf({ type: 'circle', ...circleOf(stroke) });
  return surfaceOf({
    type: 'line',
    point: segmentPoint(stroke, 0.5),
    direction: subtract(stroke.end, stroke.start),
  });
}

/** Whether two strokes lie on one circle. A circle is read as two arcs in a row, but is one face. */
function sameCircle(a: Shape, b: Shape): boolean {
  const gap = distance(a.point, b.point) + Math.abs(a.radius - b.radius);
  return a.hasRadius && b.hasRadius && gap < CAD_TOLERANCE;
}

/** The strokes, each once. Drawings often have a line twice, one over the other. */
function withoutRepeats(strokes: Stroke[]): Stroke[] {
  const key = (stroke: Stroke): string =>
    [0, 0.5, 1]
      .map((share) =>
        segmentPoint(stroke, share)
          .map((value) => Math.round(value / CAD_TOLERANCE))
          .join(),
      )
      .sort()
      .join();
  return [...new Map(strokes.map((stroke) => [key(stroke), stroke])).values()];
}

/** The last digit of the lines' ends, if they were rounded to a coarse one: most of them use it. */
function roundingOf(strokes: Stroke[]): number | undefined {
  const ends = strokes.flatMap(({ start, end, sweep, spline }) =>
    sweep === 0 && !spline ? [...start, ...end] : [],
  );
  const values = [...new Set(ends.map(Math.abs))];
  const offGrid = (step: number): number =>
    values.filter((value) => Math.abs(value / step - Math.round(value / step)) > 1e-4).length;
  return COARSE_DIGITS.find(
    (digit) =>
      offGrid(digit) === 0 && offGrid(5 * digit) >= Math.max(LEAST_ROUNDED, values.length / 2),
  );
}

/** Whether a ray from a stroke's middle along `normal` leaves the material: it crosses an even number of others. */
function leadsOut(outlines: Vector[][], own: number, from: Vector, normal: Vector): boolean {
  let crossings = 0;
  outlines.forEach((points, index) => {
    for (let at = 1; at < points.length && index !== own; at++) {
      const [a, b] = [subtract(points[at - 1], from), subtract(points[at], from)];
      const [sideA, sideB] = [cross(normal, a)[2], cross(normal, b)[2]];
      if (sideA > 0 !== sideB > 0 && cross(a, b)[2] * (sideB - sideA) > 0) crossings++;
    }
  });
  return crossings % 2 === 0;
}

export async function nominalOfDrawing(path: string, units: UnitOptions): Promise<Nominal> {
  const drawing = await readDrawing(path, units);
  const strokes = withoutRepeats(drawing.strokes);
  const lengths = strokes.map(segmentLength);
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const shortest = lengths.reduce((a, b) => Math.min(a, b));
  const spacing = Math.max(
    total / SAMPLES.most,
    Math.min(total / SAMPLES.least, shortest / SAMPLES.aStroke),
  );
  const outlines = strokes.map((stroke) => {
    const chords = stroke.spline
      ? CHORDS * stroke.spline.controlPoints.length
      : stroke.sweep === 0
        ? 1
        : CHORDS;
    return Array.from({ length: chords + 1 }, (_, at) => segmentPoint(stroke, at / chords));
  });

  const sampler = new Sampler();
  const faces = strokes
    .map(surfaceOfStroke)
    .map((face, label) =>
      face.isFlat && !leadsOut(outlines, label, face.point, face.direction)
        ? face.reversed()
        : face,
    );
  const outward: DistanceField[] = [];
  let whole = 0;
  faces.forEach((face, label) => {
    if (!sameCircle(face, faces[whole])) whole = label;
    const count = Math.max(1, Math.round(lengths[label] / spacing));
    const middle = face.project(segmentPoint(strokes[label], 0.5));
    // A spline may well cross the ray that leaves its own middle, which is a corner of its outline.
    const beside = addScaled(middle.point, middle.normal, CAD_TOLERANCE);
    const facesOut =
      face instanceof Surface
        ? face.isFlat || leadsOut(outlines, label, middle.point, middle.normal)
        : leadsOut(outlines, -1, beside, middle.normal);
    const field = facesOut ? face : turnedOver(face);
    const samples =
      face instanceof Surface
        ? Array.from({ length: count }, (_, at) =>
            face.project(segmentPoint(strokes[label], (at + 0.5) / count)),
          )
        : face.spreadAlong(count);
    for (const sample of samples) {
      sampler.add(whole, sample);
      outward.push(field);
    }
  });
  const tolerance = roundingOf(strokes) ?? CAD_TOLERANCE;
  const nominal = regularNominal(
    sampler.finish(2, spacing),
    faces,
    drawing.warnings.map((warning) =>
      warning.replace(/^The file/, 'The nominal').replace('--force-unit', '--nominal-unit'),
    ),
    (cloud) =>
      reconstructProfiles(cloud, { tolerance, splines: strokes.some(({ spline }) => spline) }),
    tolerance,
  );
  return { ...nominal, outward };
}
