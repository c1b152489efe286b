/** From the faces of a 3D scan to a symmetric model. See docs/method/regularities.md. */
import type { Cloud } from '../../shared/cloud.ts';
import type { ListedSymmetry, Proposal } from '../../shared/findings.ts';
import type { Model } from '../../shared/model.ts';
import type { Progress } from '../../shared/progress.ts';
import { DEGREE, canonicalSense, cross, dot, norm, reject, subtract } from '../../shared/vector.ts';
import { measureSegments, type Segments } from '../fit/segments.ts';
import { motionOf, type Shape } from '../fit/shape.ts';
import type { Segmentation } from '../segment/segmentation.ts';
import { reassignPoints } from '../segment/surfaces/reassign.ts';
import { ROUNDING } from './precision.ts';
import { arrange } from './symmetry/arrange.ts';
import { assemble, symmetryGeometryOf } from './symmetry/assemble.ts';
import { findGlobalSymmetries, type GlobalSymmetries } from './symmetry/global.ts';
import { patchesOf, type Patches } from './symmetry/patches.ts';
import { findPatterns, patternOf, type Pattern } from './symmetry/patterns.ts';
import { repairFaces } from './symmetry/repair.ts';
import { ScanSurface } from './symmetry/scan-surface.ts';
import { isStray } from './symmetry/strays.ts';
import { coverageOf, witnessOf, type Witness } from './symmetry/witness.ts';

export interface SymmetryOptions {
  tolerance?: number;
  progress?: Progress;
}

export interface SymmetricModel {
  /** As mended by the symmetries. */
  segmentation: Segmentation;
  segments: Segments;
  model: Model;
  symmetries: ListedSymmetry[];
  proposals: Proposal[];
}

/** Of a large group, this many rotations and mirrors are enough to describe every face. */
const GROUP_ROTATIONS = 4;
const GROUP_MIRRORS = 9;
const MOST_REPAIRS = 2;
const SAME_DIRECTION = Math.sin(DEGREE);
/** As a share of the size. */
const SAME_PLACE = 0.01;

function coincide(a: Shape, b: Shape, size: number): boolean {
  if (a.kind !== b.kind || a.kind === 'translation') return false;
  const offset = subtract(a.point, b.point);
  const apart =
    a.kind === 'mirror' ? Math.abs(dot(offset, b.direction)) : norm(reject(offset, b.direction));
  return norm(cross(a.direction, b.direction)) < SAME_DIRECTION && apart < SAME_PLACE * size;
}

function leadingShapes({ shapes }: GlobalSymmetries): Shape[] {
  const rotations = shapes.filter(({ kind }) => kind === 'rotation');
  const mirrors = shapes.filter(({ kind }) => kind === 'mirror');
  const across = (mirror: Shape): number =>
    Math.round(Math.abs(dot(mirror.direction, shapes[0].direction)));
  mirrors.sort((a, b) => across(b) - across(a));
  return [...rotations.slice(0, GROUP_ROTATIONS), ...mirrors.slice(0, GROUP_MIRRORS)];
}

/** The whole part's symmetries, and those local ones that add to them. */
function allPatterns(patches: Patches, global: GlobalSymmetries, local: Pattern[]): Pattern[] {
  const leading = leadingShapes(global);
  const isIn = (shapes: Shape[], shape: Shape): boolean =>
    shapes.some(
      (each) => coincide(shape, each, patches.size) && each.order % (shape.order || 1) === 0,
    );
  const repeats = ({ shape }: Pattern): boolean =>
    leading.some((each) => coincide(shape, each, patches.size) && each.order === shape.order);
  return [
    ...leading.map((shape) => patternOf(patches, shape, true)),
    ...local
      .filter((pattern) => !repeats(pattern))
      .map((pattern) =>
        isIn(global.shapes, pattern.shape) ? { ...pattern, global: true, telling: true } : pattern,
      ),
  ];
}

function listOf(
  witness: Witness,
  { revolution, shapes }: GlobalSymmetries,
  used: Pattern[],
): ListedSymmetry[] {
  const whole = { global: true, coverage: 1 };
  const partial = used
    .filter(({ global }) => !global)
    .map(({ shape }) => ({
      ...symmetryGeometryOf(shape),
      global: false,
      coverage: coverageOf(witness, motionOf(shape, 1)),
    }));
  return [
    ...(revolution ? [revolution] : []).map(({ point, direction }) => ({
      type: 'revolution' as const,
      point,
      direction: canonicalSense(direction),
      ...whole,
    })),
    ...shapes.map((shape) => ({ ...symmetryGeometryOf(shape), ...whole })),
    ...partial.sort((a, b) => b.coverage - a.coverage),
  ];
}

export function findSymmetries(
  cloud: Cloud,
  found: Segmentation,
  { tolerance, progress }: SymmetryOptions = {},
): SymmetricModel {
  progress?.('Finding symmetries', 0);
  const quality = { noise: found.noise, tolerance };
  let segmentation = found;
  let segments = measureSegments(cloud, found.labels);
  let patches = patchesOf(segments, found.faces, quality);
  const noise = Math.max(found.noise, 2 * ROUNDING * patches.size);
  const scan = new ScanSurface(cloud.positions, found.labels, patches.all, { noise, tolerance });
  const dense = patches.all.filter(({ label }) => {
    const segment = segments.byLabel.get(label);
    return segment && !isStray(segment, scan.reach);
  });
  if (dense.length < patches.all.length) {
    patches = patchesOf(segments, dense, quality);
    scan.relabel(found.labels, patches.all);
  }
  let local = findPatterns(patches);

  progress?.('Finding symmetries', 0.4);
  const witness = witnessOf(scan);
  const global = findGlobalSymmetries(witness, patches, local);
  let arrangements = arrange(patches, allPatterns(patches, global, local));

  for (let round = 0; round < MOST_REPAIRS; round++) {
    const faces = repairFaces({ scan, segments, patches }, arrangements, leadingShapes(global));
    if (!faces) break;
    progress?.('Mending faces from their copies', round / MOST_REPAIRS);
    segmentation = reassignPoints(cloud, segmentation, faces);
    segments = measureSegments(cloud, segmentation.labels);
    patches = patchesOf(segments, segmentation.faces, quality);
    scan.relabel(segmentation.labels, patches.all);
    local = local.map(({ shape }) => ({ ...patternOf(patches, shape, false), telling: true }));
    arrangements = arrange(patches, allPatterns(patches, global, local));
  }
  const { model, proposals, patterns } = assemble(patches, arrangements);
  const symmetries = listOf(witness, global, [...patterns.values()]);
  return { segmentation, segments, model, symmetries, proposals };
}
