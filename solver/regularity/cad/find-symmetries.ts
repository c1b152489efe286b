/** The global and partial symmetries of a part. See docs/method/step-analysis.md. */
import {
  STEP_TOLERANCE,
  type FaceSymmetry,
  type StepSymmetries,
  type SymmetryOptions,
} from '../../../shared/brep-analysis.ts';
import type { Brep } from '../../../shared/brep.ts';
import type { Progress } from '../../../shared/progress.ts';
import { canonicalSense } from '../../../shared/vector.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { maximalPart } from '../../topology/part.ts';
import { Matcher } from '../matching/matcher.ts';
import { coverageOf } from './coverage.ts';
import { indexEdges } from './edge-index.ts';
import { findGlobalSymmetries } from './global.ts';
import { findPartialSymmetries } from './partial.ts';
import { ASYMMETRIC, BUT_FOR_AN_EDGE, SYMMETRIC, type Propagation } from './propagate.ts';
import { findCandidates } from './similar-faces.ts';
import { findRows } from './translations.ts';

const NEARLY_ALL = 0.95;
const TYPE_ORDER = ['revolution', 'rotation', 'mirror', 'translation'];

function byImportance(a: FaceSymmetry, b: FaceSymmetry): number {
  const orderOf = (symmetry: FaceSymmetry): number =>
    symmetry.type === 'rotation' ? symmetry.order : 0;
  return (
    b.coverage - a.coverage ||
    TYPE_ORDER.indexOf(a.type) - TYPE_ORDER.indexOf(b.type) ||
    orderOf(b) - orderOf(a)
  );
}

function splineWarnings({ faces }: Brep, symmetries: FaceSymmetry[]): string[] {
  const nearly = symmetries.filter(
    ({ global, coverage, asymmetricFaces, facesButForAnEdge }) =>
      !global &&
      coverage > NEARLY_ALL &&
      facesButForAnEdge.length === 0 &&
      asymmetricFaces.every((face) => faces[face].geometry.type === 'freeform'),
  );
  if (nearly.length === 0) return [];
  return [
    `Only freeform faces keep a ${nearly[0].type} from being global. Exporters approximate such faces; try a tolerance of 0.01 mm.`,
  ];
}

export function findSymmetries(
  brep: Brep,
  options: SymmetryOptions & { progress?: Progress } = {},
): StepSymmetries {
  const { tolerance = STEP_TOLERANCE, similarity = 'cosine', progress } = options;
  progress?.('Finding symmetries', 0);
  const part = maximalPart(brep);
  const matcher = new Matcher(part, tolerance);
  const index = indexEdges(matcher);
  const global = findGlobalSymmetries(matcher);
  progress?.('Finding symmetries', 0.4);
  const candidates = findCandidates(brep, matcher, index, similarity);

  const all = [...brep.faces.keys()];
  const listed = (symmetry: Symmetry, propagation?: Propagation): FaceSymmetry => {
    const upright = symmetry.with({ direction: canonicalSense(symmetry.direction) });
    if (!propagation || propagation.whole.every(Boolean)) {
      return { ...upright.listed(1, true), faces: all, facesButForAnEdge: [], asymmetricFaces: [] };
    }
    const facesThatAre = (state: number): number[] =>
      all.filter((face) => propagation.classes[part.mergedInto[face]] === state);
    return {
      ...upright.listed(coverageOf(matcher, propagation, symmetry.isRevolution), false),
      faces: facesThatAre(SYMMETRIC),
      facesButForAnEdge: facesThatAre(BUT_FOR_AN_EDGE),
      asymmetricFaces: facesThatAre(ASYMMETRIC),
    };
  };
  const symmetries = [
    ...global.map((found) => listed(found)),
    ...findPartialSymmetries(matcher, index, global, candidates).map(({ found, propagation }) =>
      listed(found, propagation),
    ),
    ...findRows(matcher, index).map(({ step, count, propagation }) => ({
      ...listed(Symmetry.translation(step), propagation),
      count,
    })),
  ];
  return {
    faces: brep.faces.length,
    maximalFaces: part.faces.length,
    mergedFaces: part.faces.map(({ pieces }) => pieces).filter(({ length }) => length > 1),
    tolerance,
    symmetries: symmetries.sort(byImportance),
    ...(options.candidates && { candidates }),
    warnings: [...brep.warnings, ...splineWarnings(brep, symmetries)],
  };
}
