/** The flat profiles that DXF and SVG hold: a 2D fit's own, or a section through a 3D one. */
import { InputError } from '../../../shared/errors.ts';
import type { ExportContents, ExportOptions, FittedScan } from '../../../shared/operations.ts';
import type { SectionPlane } from '../../../shared/result.ts';
import { AXES, vectorsOf, type Vector } from '../../../shared/vector.ts';
import { curveCopies } from '../../build/overlay.ts';
import { buildProfiles } from '../../build/profile/profiles.ts';
import { cutModel } from '../../build/solid/model-section.ts';
import { symmetryFigures } from '../../build/symmetry-figures.ts';
import { rangeAlong } from '../../math/ranges.ts';
import { isClosed } from '../../topology/nest.ts';
import type { Drawing } from '../../topology/profile.ts';
import { findOwnFrame } from '../frame/datums.ts';

function describePlane({ point, normal }: SectionPlane): string {
  const list = (vector: Vector): string =>
    vector.map((value) => Number(value.toFixed(4))).join(', ');
  return `the plane through (${list(point)}) with the normal (${list(normal)})`;
}

export function drawProfiles(
  scan: FittedScan,
  { observed = false, cut }: ExportOptions,
): Drawing & { contents: ExportContents; warnings: string[] } {
  const flat = scan.result.dimension === 2;
  if (flat && cut) throw new InputError('--section cuts a 3D model, and this fit is 2D already.');
  const plane = flat ? undefined : cut && cut !== 'auto' ? cut : findOwnFrame(scan).section;
  const drawn = plane ? cutModel(scan, plane, observed) : scan;
  const { profiles, curves, warnings } = buildProfiles(drawn, { observed });
  if (profiles.length === 0) {
    throw new InputError(
      plane
        ? `The model has no face across ${describePlane(plane)}. Choose another with export --section.`
        : "There is no profile to export: no segment's points span any length.",
    );
  }
  const copies = curveCopies(curves);
  const centreLines = symmetryFigures(drawn.result, copies)
    .flatMap(({ type, polylines }) => (type === 'translation' ? [] : polylines))
    .map((line): [Vector, Vector] => [
      [line[0], line[1]],
      [line[3], line[4]],
    ]);
  const closed = profiles.filter(isClosed).length;
  const counts = Object.entries({ closed, open: profiles.length - closed })
    .flatMap(([kind, count]) => (count > 0 ? [`${count} ${kind}`] : []))
    .join(' and ');
  const description =
    `${counts} profile${profiles.length === 1 ? '' : 's'}` +
    (plane ? `, in ${describePlane(plane)}` : '');
  const corners = copies.flatMap(({ polylines }) => polylines.flatMap(vectorsOf));
  const ranges = AXES.slice(0, 2).map((axis) => rangeAlong(corners, axis));
  return { profiles, ranges, centreLines, contents: { description, plane }, warnings };
}
