/** Fits what it can of a model: a scrap of a freeform area with no best primitive must not cost the rest. */
import { NoPrimitiveError } from '../../shared/errors.ts';
import type { PrimitiveGeometry } from '../../shared/geometry.ts';
import { moveGeometry } from '../../shared/isometry.ts';
import type { Model } from '../../shared/model.ts';
import type { FitResult } from '../../shared/result.ts';
import { fitSegments } from '../fit/fit.ts';
import { joinResults, partsOf } from '../fit/parts.ts';
import { motionTo, symmetryOf } from '../geometry/symmetries/symmetry.ts';
import type { Segments } from '../scan/points/segments.ts';

/** Every copy as a primitive of its own. */
function unfolded(model: Model): Model {
  const primitives = model.primitives.flatMap((primitive) => {
    const under = primitive.under.flatMap((name) =>
      model.symmetries.filter(({ id }) => id === name).map((each) => symmetryOf(each, 3)),
    );
    return primitive.copies.map(({ label, copy }, at) => ({
      id: at === 0 ? primitive.id : `${primitive.id}-${at + 1}`,
      ...moveGeometry(motionTo(under, copy), primitive as PrimitiveGeometry),
      under: [],
      copies: [{ label, copy: [] }],
    }));
  });
  return { ...model, symmetries: [], primitives, constraints: [] };
}

function fitParts(segments: Segments, model: Model, polish: boolean): FitResult[] {
  return partsOf(segments, model).flatMap((part) => {
    const result = fitSegments(segments, part, { polish });
    if (result.status === 'converged') return [result];
    if (part.constraints.length > 0)
      return fitParts(segments, { ...part, constraints: [] }, polish);
    return part.symmetries.length > 0 ? fitParts(segments, unfolded(part), polish) : [];
  });
}

/**
 * A part of the model that does not converge loses its constraints, then its symmetries, and is
 * then left out. The model must state all its geometry.
 */
export function fitWhatSettles(segments: Segments, model: Model, polish: boolean): FitResult {
  const results = model.primitives.length > 0 ? fitParts(segments, model, polish) : [];
  if (results.length > 0) return joinResults(model, results);
  throw new NoPrimitiveError(
    'no plane, cylinder, sphere, cone or torus was found; if the scan is rough, give a larger tolerance',
  );
}
