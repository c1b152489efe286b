/** Reconstructs the unlabelled points of a section as a fitted, symmetric, constrained model. */
import { pointCount, type Cloud } from '../../shared/cloud.ts';
import { InputError } from '../../shared/errors.ts';
import type { Findings, Proposal } from '../../shared/findings.ts';
import type { Reconstruction } from '../../shared/operations.ts';
import type { FitResult } from '../../shared/result.ts';
import { fitSegments } from '../fit/fit.ts';
import { modelOf } from '../fit/model-of.ts';
import { symmetryOf } from '../geometry/symmetries/symmetry.ts';
import { findConstraints } from '../regularity/constraints/find-constraints.ts';
import { contourOf } from '../regularity/profiles/contour.ts';
import { draftOf, labelsOf, onFit, relabelled, type Draft } from '../regularity/profiles/draft.ts';
import { explain, explainBest, type Explanation } from '../regularity/profiles/explain.ts';
import type { Family } from '../regularity/profiles/families.ts';
import { listSymmetries } from '../regularity/profiles/listing.ts';
import { findMisplaced } from '../regularity/profiles/missing-copies.ts';
import { findSplines } from '../regularity/profiles/splines.ts';
import { measureSegments, type Segments } from '../scan/points/segments.ts';
import { freeformPieces, wavyPieces } from '../segment/curves/disorder.ts';
import { joinPieces, type Piece } from '../segment/curves/pieces.ts';
import { OUTLIER_NOISES, type CurveScale } from '../segment/curves/scale.ts';
import { traceSection, type Tracing } from '../segment/curves/trace.ts';
import type { SegmentOptions } from '../segment/segmentation.ts';
import { cutToCorners, withSplineTangents } from './spline-joints.ts';
import { weighSymmetries } from './weigh-symmetries.ts';

/** An arc shorter than this many times the noise drifts when it is fitted without constraints. */
const DRIFTING_ARC = 30;
const LEAST_POINTS = 6;
/** Points whose noise is over this share of the part's size fill an area, and follow no curve. */
const MOST_NOISE = 0.025;
/** Outliers make up less than this share of an ordinary scan. */
const NOTABLE_UNASSIGNED = 0.05;

function neighboursOf(pieces: Piece[], scale: CurveScale): [number, number][] {
  return [...joinPieces(pieces, scale).partners].flatMap((partner, end): [number, number][] =>
    partner > end && [end, partner].every((each) => pieces[each >> 1].label === undefined)
      ? [[end >> 1, partner >> 1]]
      : [],
  );
}

function leftOut(
  positions: Float64Array,
  families: Family[],
  draft: Draft,
  scale: CurveScale,
): Proposal[] {
  const entries = families.flatMap((family) => family.copies.map((own) => ({ family, own })));
  return findMisplaced(positions, families, scale).map(
    ({ own, family, copy, deviation, allowed }) => {
      const label = entries.findIndex((entry) => entry.own === own);
      const primitive = draft.ids.get(family)!;
      return {
        kind: 'copy',
        state: 'rejected',
        description: `${draft.ids.get(entries[label].family)} is copy ${copy.join(',')} of ${primitive}`,
        evidence: { deviation, allowed, unit: 'mm' },
        labels: [label],
        change: { copies: [{ primitive, label, copy }] },
      };
    },
  );
}

function warningsOf(
  { unassignedShare, proposals }: Findings,
  pieces: Piece[],
  scale: CurveScale,
): string[] {
  const warnings = proposals
    .filter(({ kind, state }) => kind === 'copy' && state === 'rejected')
    .map(
      ({ labels, evidence, change }) =>
        `Segment ${labels[0]} was left out of the pattern of ${change?.copies?.[0].primitive}: it is ` +
        `${evidence.deviation.toPrecision(2)} mm rms from its place, and noise explains ` +
        `${evidence.allowed.toPrecision(2)} mm.`,
    );
  if (unassignedShare > NOTABLE_UNASSIGNED) {
    warnings.push(
      `${Math.round(100 * unassignedShare)}% of the points lie on no ${scale.splines ? 'line, arc or spline' : 'line or arc'}.`,
    );
  }
  const freeform = scale.splines ? [] : freeformPieces(pieces, scale);
  if (freeform.length > 0) {
    warnings.push(
      `${freeform.length} arcs run smoothly into one another, and probably only approximate a freeform curve.`,
    );
  }
  if (scale.coarse) {
    const reach = (OUTLIER_NOISES * scale.noise).toPrecision(2);
    warnings.push(
      `The section is faceted or rough, so detail within ${reach} mm was passed over. A tolerance changes that.`,
    );
  }
  return warnings;
}

/** Traces a section, and finds its families. */
function traceAndExplain(
  positions: Float64Array,
  { tolerance, progress }: SegmentOptions,
  splines?: CurveScale['splines'],
): Explanation & { tracing: Tracing } {
  progress?.('Tracing lines and arcs', 0);
  const tracing = traceSection(positions, tolerance, splines);
  if (
    tracing.pieces.length === 0 ||
    (tolerance === undefined && tracing.scale.noise > MOST_NOISE * tracing.scale.size)
  )
    throw new InputError('The points of the scan follow no line or arc.');

  progress?.('Finding symmetries', 0);
  const explained = (tolerance === undefined ? explainBest : explain)(positions, tracing);
  if (splines === 'all' && tolerance === undefined) {
    // A slight wave that every copy repeats, as the flanks of a gear do, is design. Others are form error.
    const lone = explained.families.filter(({ copies }) => copies.length <= 2);
    if (wavyPieces(positions, draftOf(positions, lone).pieces, tracing.scale).length > 0)
      return traceAndExplain(positions, { progress }, 'distinct');
  }
  return { ...explained, tracing };
}

export function reconstructProfiles(cloud: Cloud, options: SegmentOptions = {}): Reconstruction {
  const began = performance.now();
  const { tolerance, progress } = options;
  const { positions } = cloud;
  const count = pointCount(cloud);
  if (cloud.dimension !== 2) throw new InputError('Profiles need a 2D scan or a section.');
  if (count < LEAST_POINTS) {
    throw new InputError(
      `A profile needs at least ${LEAST_POINTS} points, and the scan has ${count}.`,
    );
  }
  const explained = traceAndExplain(positions, options, options.splines ? 'all' : undefined);
  const { scale, warped, tracing } = explained;
  const { families, splines } = options.splines
    ? findSplines(positions, explained.families, scale)
    : { ...explained, splines: [] };
  let draft = draftOf(positions, families, splines, scale.noise);
  let pieces = relabelled(positions, draft.pieces, scale);
  const measure = (): Segments => measureSegments(cloud, labelsOf(pieces, count));
  const follow = (fit: FitResult): Segments => {
    // Exact points must not be lost because a constraint moved their curve by a hair.
    const noise = fit.rms > 2 * scale.noise ? 2 * fit.rms : scale.noise;
    pieces = relabelled(positions, onFit(positions, pieces, fit, noise), { ...scale, noise });
    return measure();
  };

  progress?.('Finding constraints', 0);
  let rough = fitSegments(measure(), draft.model);
  if (rough.status !== 'converged' && families.some(({ centred }) => centred)) {
    // Arcs that are hardly longer than the noise can mislead the fit when tied to the axis.
    for (const family of families)
      Object.assign(family, { arc: family.centred?.free ?? family.arc, centred: undefined });
    draft = draftOf(positions, families, splines, scale.noise);
    rough = fitSegments(measure(), draft.model);
  }
  if (splines.length > 0) rough = withSplineTangents(measure(), rough, pieces, scale);
  // A short fillet drifts when fitted freely, so its points are not given out until it is tangent.
  const drifts = families.some(
    ({ arc, centred }) =>
      !centred && arc.curvature !== 0 && 2 * arc.half < DRIFTING_ARC * scale.noise,
  );
  const segments = drifts ? measure() : follow(rough);
  const constrained = findConstraints(segments, fitSegments(segments, modelOf(rough)), {
    noise: scale.noise,
    neighbours: neighboursOf(pieces, scale),
  });
  progress?.('Fitting', 0);
  const labelled = follow(constrained.result);
  const result = fitSegments(
    labelled,
    splines.length > 0 ? cutToCorners(constrained.result, pieces, scale) : constrained.model,
  );

  const fitted = result.symmetries.map((each) => symmetryOf(each, 2));
  const findings: Findings = {
    noise: warped ? result.rms : scale.noise,
    spacing: scale.spacing,
    unassignedShare: 1 - result.points / count,
    symmetries: listSymmetries(
      contourOf(onFit(positions, pieces, result, scale.noise), scale),
      fitted,
    ),
    proposals: [...leftOut(positions, families, draft, scale), ...constrained.proposals],
  };
  const labels = labelsOf(pieces, count);
  result.findings = findings;
  findings.proposals.unshift(...weighSymmetries({ cloud, labels, result }));
  result.warnings.push(
    ...warningsOf(findings, pieces, { ...scale, coarse: scale.coarse && tolerance === undefined }),
  );
  if (warped) {
    result.warnings.push(
      `Copies differ by more than the scatter of ${tracing.scale.noise.toPrecision(2)} mm. ` +
        'That was taken for form error; a tolerance changes it.',
    );
  }
  result.timings.total = performance.now() - began;
  return { labels, model: modelOf(result), result };
}
