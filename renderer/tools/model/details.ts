/** What there is to say about one selected thing. */
import { describeFreeform } from '../../../shared/freeform.ts';
import type { FittedCopy, FittedFreeformCopy } from '../../../shared/result.ts';
import { stateOf } from '../../state/conflict.ts';
import { dimensionsOf, type ShownDimension } from '../../state/dimensions.ts';
import { unit } from '../../state/preferences.ts';
import { formatCount, formatViolation } from '../../controls/quantity.ts';
import { model, result } from '../../state/scene.ts';
import { faces, segments } from '../../state/segments.ts';
import type { Selectable } from '../../state/selection.ts';
import { constraintStates, nameOfConstraint, nameOfType, operandsOf } from './wording.ts';

export interface Details {
  title: string;
  facts: Record<string, string | undefined>;
  remark?: string;
  dimensions?: ShownDimension[];
  copies?: (FittedCopy | FittedFreeformCopy)[];
}

const MOST_NAMED = 4;

function primitiveDetails(id: string, label?: number): Details {
  const primitive = faces.value.find((other) => other.id === id);
  const freeform = result.value?.freeforms?.find((other) => other.id === id);
  if (freeform) {
    const own = freeform.copies.find((other) => other.label === label && other.copy.some(Boolean));
    return {
      title: own ? `${id}[${own.copy.join()}]` : id,
      facts: { Shape: describeFreeform(freeform), 'Copied by': freeform.under.join(', ') },
      copies: freeform.copies,
    };
  }
  const fitted = result.value?.primitives.find((other) => other.id === id);
  const copy = fitted?.copies.find((other) => other.label === label && other.copy.some(Boolean));
  let dimensions = fitted && dimensionsOf(fitted, unit.value);
  if (dimensions && copy) {
    // A copy has the base's sizes, but its own place, to which the base's uncertainty does not apply.
    const own = dimensionsOf({ ...copy, undetermined: fitted?.undetermined }, unit.value);
    dimensions = dimensions.map((base, index) => (base.isVector ? own[index] : base));
  }
  return {
    title: copy ? `${id}[${copy.copy.join()}]` : id,
    facts: { 'Copied by': primitive?.under.join(', ') },
    dimensions,
    copies: fitted?.copies,
  };
}

function symmetryDetails(id: string): Details {
  const symmetry = model.value?.symmetries.find((other) => other.id === id);
  const fitted = result.value?.symmetries.find((other) => other.id === id);
  const copied = faces.value.filter(({ under }) => under.includes(id));
  return {
    title: id,
    facts: {
      Type: symmetry && nameOfType(symmetry.type),
      Repeats:
        copied.length > MOST_NAMED
          ? formatCount(copied.length, 'primitive')
          : copied.map((primitive) => primitive.id).join(', '),
    },
    dimensions: fitted && dimensionsOf(fitted, unit.value),
  };
}

function constraintDetails(index: number): Details | undefined {
  const constraint = model.value?.constraints[index];
  const fitted = result.value?.constraints[index];
  return (
    constraint && {
      title: nameOfConstraint(constraint, unit.value),
      facts: {
        Of: operandsOf(constraint),
        State: stateOf(index),
        Error: fitted && formatViolation(fitted.error),
      },
      remark: fitted && constraintStates[stateOf(index) ?? fitted.state].meaning,
    }
  );
}

export function detailsOf(item: Selectable): Details | undefined {
  if (item.kind === 'constraint') return constraintDetails(item.index);
  if (item.kind !== 'segment')
    return item.kind === 'primitive' ? primitiveDetails(item.id) : symmetryDetails(item.id);
  const segment = segments.value.find(({ label }) => label === item.label);
  if (segment?.primitive !== undefined) return primitiveDetails(segment.primitive, item.label);
  return (
    segment && {
      title: `Segment ${item.label}`,
      facts: { Points: formatCount(segment.points) },
      remark: 'No primitive is fitted to it.',
    }
  );
}
