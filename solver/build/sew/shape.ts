/** The one sewn shape of a 3D fit, which STEP, STL and the window all show. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { counted } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import type { BuiltSolid, FittedScan, Gap, ShapeContents } from '../../../shared/operations.ts';
import { describeContents } from '../../formats/common/shape-contents.ts';
import type { SewnShape } from '../../formats/step/read-back.ts';
import { faceSurfacesByLabel } from '../../geometry/surfaces/index.ts';
import { sumOf } from '../../math/statistics.ts';
import { labelledMesh, OPEN, type LabelledMesh } from '../surface/labelled-mesh.ts';
import { orientPoints, type OrientedPoints } from '../../scan/points/oriented-points.ts';
import { withFaces } from './added-points.ts';
import { withCoveredFaces } from './covered.ts';
import { cutFaces } from './cut-faces.ts';
import { gapsOf, scanDistanceOf } from './gaps.ts';
import { ghostFaces } from './ghost-points.ts';
import type { LabelledScan } from './missed-faces.ts';
import { sew, type Sewing } from './sew.ts';

/** There is no shape if the faces cannot be sewn, and they are then written loose. */
export interface Sewn {
  shape?: SewnShape;
  warnings: string[];
}

const sewn = new WeakMap<FittedScan, { observed: boolean; made: Promise<Sewn> }>();

function warningsAbout(
  gaps: Gap[],
  { solids }: ShapeContents,
  { completed, cut }: { completed: boolean; cut: boolean },
): string[] {
  const [open, faceted] = (['open', 'facets'] as const).map(
    (kind) => gaps.filter((gap) => gap.kind === kind).length,
  );
  return [
    open > 0 &&
      `The scan does not show the whole part, so ${solids > 0 ? 'some' : 'its'} faces form ` +
        `an open shell with ${counted(open, 'opening')}, not a solid.`,
    faceted > 0 && `Facets stand in for ${counted(faceted, 'place')} that no exact faces close.`,
    cut && 'The volume cuts the part, so the solid ends in a plane face there.',
    completed && 'Copies that were not scanned were added by symmetry. --observed leaves them out.',
  ].filter((warning) => warning !== false);
}

/** An open shell that has lost most of the fitted faces is of less use than those faces, loose. */
function isMereRemnant({ found, regions }: Sewing, { sheets }: OrientedPoints): boolean {
  const kept = new Set(regions.flatMap((region) => region?.sheet ?? []));
  return found.volumes.length === 0 && kept.size < sheets.length / 2;
}

function meshed(
  scan: LabelledScan,
  rms: number,
  keepsStrips = false,
): [LabelledScan, OrientedPoints, LabelledMesh] {
  const points = orientPoints(scan.cloud, scan.labels, scan.surfaces, rms, keepsStrips);
  return [scan, points, labelledMesh(points)];
}

async function make(fitted: FittedScan, observed: boolean): Promise<Sewn> {
  const { cloud, labels, result } = fitted;
  const scanned = { cloud, labels, surfaces: faceSurfacesByLabel(result) };
  let [scan, points, mesh] = meshed(withCoveredFaces(scanned), result.rms);
  const isOpen = (): boolean => mesh.sheetOf.includes(OPEN);
  const cut =
    result.volume &&
    isOpen() &&
    withFaces(scan, cutFaces(mesh, cloud.positions, points.scale.spacing));
  if (cut) [scan, points, mesh] = meshed(cut, result.rms);
  if (result.volume && isOpen()) {
    // A volume's surface has no holes. One is a step or lip that was too blurred to become a face.
    const whole = meshed(scan, result.rms, true);
    if (!whole[2].sheetOf.includes(OPEN)) [scan, points, mesh] = whole;
  }
  const completed = !observed && isOpen() && withFaces(scan, ghostFaces(fitted));
  if (completed) [scan, points, mesh] = meshed(completed, result.rms);
  const sewing = await sew(scan, points, mesh, result.findings?.freeform !== false);
  if (sewing === 'apart')
    return {
      warnings: ['No two faces of the scan meet, so they are written loose, not as a solid.'],
    };
  if (!sewing || isMereRemnant(sewing, points))
    return { warnings: ['No valid solid could be built, so the faces are written loose.'] };

  const { text, found, regions } = sewing;
  const known = (label: number): boolean => scanned.surfaces.has(label);
  const gaps = gapsOf(sewing, mesh.vertices, points.scale.noise, known);
  const loose = found.faces.length - found.solidFaces;
  const volume = sumOf(found.volumes, (each) => each);
  const contents = {
    ...describeContents(found.volumes.length, found.faces.length, loose, volume),
    gaps,
    scanDistance: scanDistanceOf(cloud, sewing),
  };
  const faceLabels = Int32Array.from(regions, (region) => {
    const label = region?.sheet?.label ?? UNASSIGNED;
    return known(label) ? label : UNASSIGNED;
  });
  return {
    shape: { text, contents, mesh: found.mesh, faceLabels },
    warnings: warningsAbout(gaps, contents, { completed: Boolean(completed), cut: Boolean(cut) }),
  };
}

/** It is made once for all the files of one command. */
export function sewnShape(fitted: FittedScan, observed: boolean): Promise<Sewn> {
  if (sewn.get(fitted)?.observed !== observed)
    sewn.set(fitted, { observed, made: make(fitted, observed) });
  return sewn.get(fitted)!.made;
}

export async function viewSolid(fitted: FittedScan, observed: boolean): Promise<BuiltSolid> {
  if (fitted.result.dimension === 2) throw new InputError('Only a 3D fit is sewn into a solid.');
  const { shape, warnings } = await sewnShape(fitted, observed);
  return { ...shape, warnings };
}
