/** A scan that is split into faces, with how exactly each is known. */
import type { Cloud, Labels } from '../../shared/cloud.ts';
import type { ScanErrors } from '../../shared/findings.ts';
import type { Progress } from '../../shared/progress.ts';
import { median } from '../../shared/statistics.ts';
import { add, distance, type Vector } from '../../shared/vector.ts';
import type { Surface } from '../geometry/surface.ts';
import { chanceLimit, sumOf } from '../math/statistics.ts';
import { FORM_ALLOWANCE, precisionsOf, type ScanQuality } from '../scan/points/form-error.ts';
import { neighbourGraph } from '../scan/points/neighbours.ts';
import type { Scale } from '../scan/points/scale.ts';
import {
  measureSegments,
  somePointsOf,
  type Segment,
  type Segments,
} from '../scan/points/segments.ts';
import type { Face, ScanFace } from '../topology/face.ts';

export interface Segmentation extends ScanQuality, Pick<Scale, 'spacing'> {
  errors: ScanErrors;
  labels: Labels;
  segments: Segments;
  /** The faces, by label. One that has lost all its points stays in the list. */
  faces: ScanFace[];
  /** The scan's usual form error, in mm. */
  form: number;
  /** How far the faces reach from the middle of the scan. */
  radius: number;
}

const SAMPLES = 12;
/** A face has more points than any primitive has unknowns. */
const FEWEST_POINTS = 8;
/** A segment of up to this many points is made of outliers if its fourth neighbours lie so many spacings apart. */
const OUTLIERS = { points: 200, neighbours: 4, spacings: 6 };

function isGenuine({ pointCount, stored }: Segment, spacing: number): boolean {
  if (pointCount < FEWEST_POINTS || pointCount > OUTLIERS.points)
    return pointCount >= FEWEST_POINTS;
  return median(neighbourGraph(stored, OUTLIERS.neighbours).reach) <= OUTLIERS.spacings * spacing;
}

/** What a segment's own points say of its face, with no knowledge of the scan around it. */
export function faceOf(label: number, surface: Surface, segment?: Segment): ScanFace {
  return {
    label,
    surface,
    points: segment?.pointCount ?? 0,
    centroid: segment ? add(segment.centroid, segment.origin) : surface.point,
    spread: segment?.spread ?? 0,
    samples: (segment ? somePointsOf(segment, SAMPLES) : []).map(
      (point) => surface.project(point).point,
    ),
    area: 0,
    neighbours: [],
    scatter: 0,
    slack: 0,
    genuine: true,
  };
}

/** Measures the faces in `found`, which lists them by label, and makes a segmentation of them. */
export function segmentationOf(
  cloud: Cloud,
  labels: Labels,
  found: Pick<Face, 'surface' | 'area' | 'neighbours'>[],
  {
    noise,
    spacing,
    tolerance,
    errors = { noise, form: 0, correlation: 0, allowance: 0, blur: 0 },
  }: ScanQuality & Pick<Scale, 'spacing'> & { errors?: ScanErrors },
): Segmentation {
  const segments = measureSegments(cloud, labels);
  const faces = found.map(({ surface, area, neighbours }, label): ScanFace => {
    const segment = segments.byLabel.get(label);
    const genuine = segment !== undefined && isGenuine(segment, spacing);
    return { ...faceOf(label, surface, segment), area, neighbours, scatter: noise, genuine };
  });
  const genuine = faces.filter((face) => face.genuine);
  const radius = Math.max(
    0,
    ...genuine.map(({ centroid, spread }) =>
      Math.hypot(distance(centroid, segments.origin), spread),
    ),
  );
  const measured = genuine.map(({ label, surface }) => ({
    surface,
    segment: segments.byLabel.get(label)!,
  }));
  const { precisions, usualForm } = precisionsOf(measured, { noise, tolerance }, radius);
  genuine.forEach((face, at) => {
    const { scatter, form } = precisions[at];
    face.scatter = Math.max(scatter, noise);
    face.slack = Math.hypot(
      scatter * Math.sqrt(chanceLimit(7) / face.points),
      FORM_ALLOWANCE * form,
    );
  });
  if (errors.form > 0) segments.form = Math.max(usualForm, errors.allowance / 2);
  return { labels, segments, faces, noise, spacing, tolerance, errors, form: usualForm, radius };
}

/** The share of the points, from 0 to 1, that lie on no face. */
export function unassignedShare({ labels, faces }: Segmentation): number {
  return 1 - sumOf(faces, ({ points }) => points) / (labels.length || 1);
}

/** The face or curve under a point that the user picked. */
export interface Grown {
  surface: Surface;
  /** Its points, as rising indices into the cloud. */
  points: Int32Array;
}

/** At most so many of a face's points, spread over it. */
export function pointsOf({ segments }: Segmentation, { label }: ScanFace, most: number): Vector[] {
  const segment = segments.byLabel.get(label);
  return segment ? somePointsOf(segment, most) : [];
}

export interface SegmentOptions {
  /** How far a point may lie from its face, in millimetres. By default, three times the noise. */
  tolerance?: number;
  /** Whether a section's freeform curves become splines, and not runs of arcs. */
  splines?: boolean;
  /** In 3D, whether what no primitive explains becomes patches. By default it does. */
  freeform?: boolean;
  /** The scanner's blur, in millimetres, if it is known. */
  blur?: number;
  progress?: Progress;
}
