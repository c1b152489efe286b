/** Finds a symmetric model for the faces of a 3D scan. See docs/method/regularities.md. */
import type { Cloud } from '../../../shared/cloud.ts';
import type { ListedSymmetry, Proposal } from '../../../shared/findings.ts';
import type { Model } from '../../../shared/model.ts';
import type { Progress } from '../../../shared/progress.ts';
import { DEGREE, dot } from '../../../shared/vector.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { ROUNDING } from '../../scan/points/form-error.ts';
import type { Segmentation } from '../../segment/segmentation.ts';
import { reassignPoints } from '../../segment/surfaces/reassign.ts';
import { indexFaces, type FaceIndex } from '../search/congruent-faces.ts';
import { findPatterns, patternOf, type Pattern } from '../search/patterns.ts';
import { arrange, type Arrangement } from './arrange.ts';
import { assemble } from './assemble.ts';
import { shareCongruent } from './congruent.ts';

import { evenFaces, isWorthFolding, segmentFolded } from './fold.ts';
import { findGlobalSymmetries, type GlobalSymmetries } from './global.ts';
import { repairFaces } from './repair.ts';
import { ScanSurface } from './scan-surface.ts';
import { brokenTriangles } from './triangle.ts';
import { coverageOf, verifierOf, type Verifier } from './verify.ts';

export interface SymmetricModel {
  /** The segmentation, as mended by the symmetries. */
  segmentation: Segmentation;
  model: Model;
  symmetries: ListedSymmetry[];
  proposals: Proposal[];
}

/** This many of a large group's rotations and mirrors are enough to describe every face. */
const GROUP_ROTATIONS = 4;
const GROUP_MIRRORS = 9;
const MOST_REPAIRS = 2;
/** A warp moves whole faces by about this many times the form error that it leaves within them. */
const WARP = 2.5;
/** The description length, in nats a point, of points that no face describes and of each base primitive. */
const UNDESCRIBED_LENGTH = 3;
const PRIMITIVE_LENGTH = 0.003;
const SAME_DIRECTION = Math.sin(DEGREE);
/** Planes or axes within this share of the part's size of each other are in the same place. */
const SAME_PLACE = 0.01;

function leadingShapes({ shapes }: GlobalSymmetries): Symmetry[] {
  const rotations = shapes.filter(({ type }) => type === 'rotation');
  const mirrors = shapes.filter(({ type }) => type === 'mirror');
  const across = (mirror: Symmetry): number =>
    Math.round(Math.abs(dot(mirror.direction, shapes[0].direction)));
  mirrors.sort((a, b) => across(b) - across(a));
  return [...rotations.slice(0, GROUP_ROTATIONS), ...mirrors.slice(0, GROUP_MIRRORS)];
}

/** The whole part's symmetries, and those local ones that add to them. */
function allPatterns(faceIndex: FaceIndex, global: GlobalSymmetries, local: Pattern[]): Pattern[] {
  const leading = leadingShapes(global);
  const isIn = (shapes: Symmetry[], shape: Symmetry): boolean =>
    shapes.some(
      (each) =>
        shape.coincides(each, SAME_DIRECTION, SAME_PLACE * faceIndex.size) &&
        each.order % (shape.order || 1) === 0,
    );
  const repeats = ({ shape }: Pattern): boolean =>
    leading.some(
      (each) =>
        shape.coincides(each, SAME_DIRECTION, SAME_PLACE * faceIndex.size) &&
        each.order === shape.order,
    );
  return [
    ...leading.map((shape) => patternOf(faceIndex, shape, true)),
    ...local
      .filter((pattern) => !repeats(pattern))
      .map((pattern) =>
        isIn(global.shapes, pattern.shape) ? { ...pattern, global: true, telling: true } : pattern,
      ),
  ];
}

function listOf(
  verifier: Verifier,
  { revolution, shapes }: GlobalSymmetries,
  used: Pattern[],
): ListedSymmetry[] {
  const partial = used
    .filter(({ global, telling }) => telling && !global)
    .map(({ shape }) => shape.listed(coverageOf(verifier, shape.motion()), false));
  const whole = [revolution ?? [], shapes].flat().map((shape) => shape.listed(1, true));
  return [...whole, ...partial.sort((a, b) => b.coverage - a.coverage)];
}

interface Arranged {
  segmentation: Segmentation;
  faceIndex: FaceIndex;
  arrangements: Arrangement[];
}

/** The model's description length, in nats a point. Faces that disagree with the rotation describe nothing. */
function lengthOf({ segmentation, faceIndex, arrangements }: Arranged, rotation: Symmetry): number {
  const described = [...evenFaces(faceIndex, rotation)].reduce(
    (sum, { points }) => sum + points,
    0,
  );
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
  progress?: Progress,
): SymmetricModel {
  progress?.('Finding symmetries', 0);
  const faces = indexFaces(found);
  const grown = findPatterns(faces);
  const local = [...grown, ...brokenTriangles(faces, grown)];
  progress?.('Finding symmetries', 0.4);
  const noise = Math.max(found.noise + WARP * faces.form, 2 * ROUNDING * faces.size);
  const scan = new ScanSurface(cloud.positions, found.labels, faces.all, {
    noise,
    tolerance: found.tolerance,
  });
  const verifier = verifierOf(scan, faces);
  const global = findGlobalSymmetries(verifier, faces, local);

  const mended = (start: Segmentation): Arranged => {
    for (let [segmentation, round] = [start, 0]; ; round++) {
      const faceIndex = segmentation === found ? faces : indexFaces(segmentation);
      scan.relabel(segmentation.labels, faceIndex.all);
      const patterns =
        segmentation === found
          ? local
          : local.map(({ shape }) => ({ ...patternOf(faceIndex, shape, false), telling: true }));
      const arrangements = arrange(faceIndex, allPatterns(faceIndex, global, patterns));
      const repaired =
        round < MOST_REPAIRS &&
        repairFaces({ scan, segmentation, faceIndex }, arrangements, leadingShapes(global));
      if (!repaired) return { segmentation, faceIndex, arrangements };
      progress?.('Mending faces from their copies', round / MOST_REPAIRS);
      segmentation = reassignPoints(cloud, segmentation, repaired);
    }
  };

  let best = mended(found);
  const [rotation] = global.shapes;
  // Pooling averages noise away, but not blur.
  if (
    rotation?.order > 2 &&
    found.errors.blur === 0 &&
    isWorthFolding(verifier, best.faceIndex, rotation)
  ) {
    progress?.('Segmenting the pooled copies', 0);
    const mirror = global.shapes.find(
      ({ type, direction }) =>
        type === 'mirror' && Math.abs(dot(direction, rotation.direction)) < SAME_DIRECTION,
    );
    const folding = { faceIndex: best.faceIndex, rotation, mirror };
    const folded = mended(segmentFolded(cloud, best.segmentation, folding));
    if (lengthOf(folded, rotation) < lengthOf(best, rotation)) best = folded;
    scan.relabel(best.segmentation.labels, best.faceIndex.all);
  }
  const { segmentation, faceIndex, arrangements } = best;
  const { model, proposals, patterns } = assemble(
    faceIndex,
    shareCongruent(faceIndex, arrangements),
  );
  const symmetries = listOf(verifier, global, patterns);
  return { segmentation, model, symmetries, proposals };
}
