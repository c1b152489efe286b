/** Makes a 2D fit's profiles: cuts each copy to its points, joins neighbours, and follows the joints. */
import { listed } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { fittedSplines } from '../../../shared/result.ts';
import type { BSplineCurve } from '../../geometry/b-spline.ts';
import type { Arc } from '../../geometry/curves/arc.ts';
import type { CopyName, Profile } from '../../topology/profile.ts';
import { EXACT, findOrbits, noiseTolerance, orbitsOf } from '../copies/copies.ts';
import { chainPieces, splineFrom, type Chained } from './chain.ts';
import { joinPieces, offCurve } from './join-pieces.ts';
import type { End } from './joint.ts';
import { patchGaps } from './patch-gaps.ts';
import { cutPieces, splinePieces, withoutDuplicates } from './pieces.ts';

export interface ProfileOptions {
  /** Keep only the scanned copies, instead of completing rotations and mirrors. */
  observed?: boolean;
}

/** A stretch of one copy's fitted curve, by length along it. */
export interface TrimmedCurve {
  name: CopyName;
  curve: Arc;
  from: number;
  to: number;
  /** Set for a spline, in place of the others. */
  spline?: BSplineCurve;
}

export interface Section {
  /** Closed profiles first, the largest leading. */
  profiles: Profile[];
  /** The same geometry copy by copy. A scanned copy is here even if another falls on it. */
  curves: TrimmedCurve[];
  warnings: string[];
}

/** How many ids a warning names. */
const NAMED = 5;
/** A spline's joints are found on its osculating circles, and so are exact only to this many mm. */
const SPLINE_SLACK = 1e-4;

function listPrimitives(ends: End[]): string {
  const ids = [...new Set(ends.map(({ piece }) => JSON.stringify(piece.name.primitive)))];
  return listed(ids, NAMED);
}

function warn({ used, dropped }: Chained): string[] {
  const warnings: string[] = [];
  const moved = used
    .flatMap((end) => [end, end.opposite])
    .filter((end) => offCurve(end) > (end.piece.spline ? SPLINE_SLACK : EXACT));
  if (moved.length > 0) {
    const largest = moved.reduce((most, end) => Math.max(most, offCurve(end)), 0);
    warnings.push(
      `The ends of ${listPrimitives(moved)} were moved by up to ${largest.toPrecision(2)} mm to ` +
        'meet their neighbours. A tangent or coincident constraint makes such a joint exact.',
    );
  }
  const drawn = new Set(used.map(({ piece }) => piece.name));
  const lost = dropped.filter(({ piece }) => !drawn.has(piece.name));
  if (lost.length > 0) {
    warnings.push(`Copies of ${listPrimitives(lost)} were left out: their points span no length.`);
  }
  return warnings;
}

export function buildProfiles(scan: FittedScan, options: ProfileOptions = {}): Section {
  if (scan.result.dimension !== 2) {
    throw new InputError('A profile needs a 2D fit, and this one is 3D.');
  }
  if (options.observed) return assemble(scan, true);
  if (!scan.result.findings) return assemble(scan, false);
  // A model that was found describes the part as scanned: a copy that it lacks is missing from the
  // part, unless the scan covers only some of a rotation and so leaves profiles open.
  const scanned = assemble(scan, true);
  const open = scanned.profiles.some((profile) => profile.type === 'chain' && !profile.closed);
  const rotates = scan.result.symmetries.some((each) => each.type === 'rotation' && each.order > 2);
  return open && rotates ? assemble(scan, false) : scanned;
}

function assemble(scan: FittedScan, observed: boolean): Section {
  const tolerance = noiseTolerance(scan.result);
  const pieces = cutPieces(findOrbits(scan, observed), observed, tolerance);
  const splines = splinePieces(orbitsOf(scan, fittedSplines(scan.result), observed), tolerance);
  const distinct = [...withoutDuplicates(pieces, tolerance), ...splines];
  const chained = chainPieces(joinPieces(distinct, tolerance));

  const kept = new Set(distinct);
  const trimmed = new Map(chained.used.map((end) => [end.piece, end]));
  const curves = [...pieces, ...splines].flatMap((piece): TrimmedCurve[] => {
    const { name, curve, from, to } = piece;
    const end = trimmed.get(piece);
    if (end)
      return [{ name, curve, from: end.along, to: end.opposite.along, spline: splineFrom(end) }];
    return kept.has(piece) || name.label === undefined ? [] : [{ name, curve, from, to }];
  });
  const warnings = warn(chained);
  const { findings } = scan.result;
  if (!findings) return { profiles: chained.profiles, curves, warnings };
  const step = Math.max(findings.spacing, tolerance);
  const { profiles, gaps } = patchGaps(chained.profiles, scan.cloud, step);
  if (gaps.length > 0) {
    warnings.push(
      `Where points follow no line or arc, gaps of up to ${Math.max(...gaps).toPrecision(2)} mm ` +
        'were closed with straight lines.',
    );
  }
  return { profiles, curves, warnings };
}
