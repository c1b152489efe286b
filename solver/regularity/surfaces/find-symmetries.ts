/** From the faces of a 3D scan to a symmetric model. See docs/method/regularities.md. */
import type { Cloud } from '../../../shared/cloud.ts';
import type { ListedSymmetry, Proposal } from '../../../shared/findings.ts';
import type { Model } from '../../../shared/model.ts';
import type { Progress } from '../../../shared/progress.ts';
import {
  DEGREE,
  canonicalSense,
  cross,
  dot,
  norm,
  reject,
  subtract,
} from '../../../shared/vector.ts';
import type { Segments } from '../../scan/points/segments.ts';
import { motionOf, type Shape } from '../../geometry/shape.ts';
import type { Segmentation } from '../../topology/face.ts';
import { reassignPoints } from '../../segment/surfaces/reassign.ts';
import { ROUNDING } from '../../scan/points/form-error.ts';
import { arrange, type Arrangement } from './arrange.ts';
import { assemble, symmetryGeometryOf } from './assemble.ts';
import { shareCongruent } from './congruent.ts';
import { consolidate } from './consolidate.ts';
import { evenFaces, isWorthFolding, segmentFolded } from './fold.ts';
import { findGlobalSymmetries, type GlobalSymmetries } from './global.ts';
import type { Patches } from '../search/congruent-faces.ts';
import { findPatterns, patternOf, type Pattern } from '../search/patterns.ts';
import { repairFaces } from './repair.ts';
import { ScanSurface } from './scan-surface.ts';
import { surveyOf, type Survey } from './survey.ts';
import { brokenTriangles } from './triangle.ts';
import { coverageOf, witnessOf, type Witness } from './verify.ts';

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
/** A warp moves whole faces by about this many times the form error that it leaves within them. */
const WARP = 2.5;
/** Nats a point, for one that no face describes and for each base primitive. */
const UNDESCRIBED_LENGTH = 3;
const PRIMITIVE_LENGTH = 0.003;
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
    .filter(({ global, telling }) => telling && !global)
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

type Arranged = Survey & { arrangements: Arrangement[] };

/** In nats a point: how long a description of the scan the model makes. Uneven faces describe nothing. */
function lengthOf({ segmentation, patches, arrangements }: Arranged, rotation: Shape): number {
  const described = [...evenFaces(patches, rotation)].reduce((sum, { points }) => sum + points, 0);
  const left = 1 - described / segmentation.labels.length;
  return (
    Math.log(segmentation.noise) +
    UNDESCRIBED_LENGTH * left +
    PRIMITIVE_LENGTH * arrangements.length
  );
}

export function findSymmetries(
  cloud: Cloud,
  found: Segmentation,
  { tolerance, progress }: SymmetryOptions = {},
): SymmetricModel {
  progress?.('Finding symmetries', 0);
  const first = consolidate(cloud, surveyOf(cloud, found, tolerance), tolerance);
  const grown = findPatterns(first.patches);
  const local = [...grown, ...brokenTriangles(first.patches, grown)];

  progress?.('Finding symmetries', 0.4);
  const { form, size } = first.patches;
  const noise = Math.max(found.noise + WARP * form, 2 * ROUNDING * size);
  const scan = new ScanSurface(cloud.positions, first.segmentation.labels, first.patches.all, {
    noise,
    tolerance,
  });
  const witness = witnessOf(scan, first.patches);
  const global = findGlobalSymmetries(witness, first.patches, local);

  const mended = (start: Survey): Arranged => {
    for (let [survey, round] = [start, 0]; ; round++) {
      const { segmentation, segments, patches } = survey;
      scan.relabel(segmentation.labels, patches.all);
      const patterns =
        survey === first
          ? local
          : local.map(({ shape }) => ({ ...patternOf(patches, shape, false), telling: true }));
      const arrangements = arrange(patches, allPatterns(patches, global, patterns));
      const faces =
        round < MOST_REPAIRS &&
        repairFaces({ scan, segments, patches }, arrangements, leadingShapes(global));
      if (!faces) return { ...survey, arrangements };
      progress?.('Mending faces from their copies', round / MOST_REPAIRS);
      survey = surveyOf(cloud, reassignPoints(cloud, segmentation, faces), tolerance);
      // Pooled copies show faces that one copy cannot tell from their neighbours.
      if (start === first) survey = consolidate(cloud, survey, tolerance);
    }
  };
  let best = mended(first);
  const [rotation] = global.shapes;
  if (rotation?.order > 2 && isWorthFolding(witness, best.patches, rotation)) {
    progress?.('Segmenting the pooled copies', 0);
    const mirror = global.shapes.find(
      ({ kind, direction }) =>
        kind === 'mirror' && Math.abs(dot(direction, rotation.direction)) < SAME_DIRECTION,
    );
    const folding = { patches: best.patches, rotation, mirror, tolerance };
    const folded = mended(
      surveyOf(cloud, segmentFolded(cloud, best.segmentation, folding), tolerance),
    );
    if (lengthOf(folded, rotation) < lengthOf(best, rotation)) best = folded;
    scan.relabel(best.segmentation.labels, best.patches.all);
  }
  const { segmentation, segments, patches, arrangements } = best;
  const { model, proposals, patterns } = assemble(patches, shareCongruent(patches, arrangements));
  const symmetries = listOf(witness, global, [...patterns.values()]);
  return { segmentation, segments, model, symmetries, proposals };
}
