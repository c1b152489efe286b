/** A plane section of a 3D scan, as a 2D scan that knows where it came from. */
import type { Cloud } from '../../../shared/cloud.ts';
import { InputError } from '../../../shared/errors.ts';
import type { SectionInput } from '../../../shared/operations.ts';
import type { Progress } from '../../../shared/progress.ts';
import type { SectionPlane } from '../../../shared/result.ts';
import type { Scan } from '../../../shared/scan.ts';
import { dot, vectorAt } from '../../../shared/vector.ts';
import { linearRange } from '../../math/ranges.ts';
import { cutMesh, labelCut } from './mesh-cut.ts';
import { slabSection } from './slab.ts';
import { automaticSection, sweepThrough } from './swept-section.ts';

function emptySection({ positions }: Cloud, { point, normal }: SectionPlane): InputError {
  const [low, high] = linearRange(
    new Float64Array(positions.length / 3).map((_, at) => dot(vectorAt(positions, at), normal)),
  );
  const level = dot(point, normal);
  const [at, from, to] = [level, low, high].map((value) => Number(value.toFixed(3)));
  const along = 'xyz'[normal.indexOf(1)] ?? "the plane's normal";
  return new InputError(
    level < low || level > high
      ? `the section at ${at} misses the scan, which runs from ${from} to ${to} along ${along}`
      : `the section at ${at} along ${along} crosses no scanned wall`,
  );
}

/** `exact` is the cut itself, where the caller has made it from a volume's grey values. */
export function sectionOfScan(
  { kind = 'points', cloud, labels, mesh, section, preview }: SectionInput,
  progress?: Progress,
  exact?: Cloud,
): Scan {
  if (cloud.dimension === 2) throw new InputError('the scan is 2D already, so it has no section');
  progress?.('Taking the section', 0);
  if (section === 'auto') return automaticSection({ kind, cloud, labels, warnings: [] });

  const cut: Scan = { kind, cloud, plane: section, warnings: [] };
  const exactCut = exact ?? (mesh && cutMesh(mesh, section));
  if (exactCut) {
    cut.cloud = exactCut;
    if (labels) cut.labels = labelCut(exactCut, section, cloud, labels);
  } else {
    const slab = slabSection(cloud, section);
    cut.cloud = slab.cloud;
    if (labels) cut.labels = slab.sources.map((source) => labels[source]);
  }
  if (preview) return cut;
  if (cut.cloud.positions.length === 0) throw emptySection(cloud, section);
  progress?.('Taking the section', 0.3);
  return { ...cut, ...sweepThrough(section, cloud.positions) };
}
