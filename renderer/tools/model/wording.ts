import type { ModelConstraint } from '../../../shared/model.ts';
import type { ConstraintState } from '../../../shared/result.ts';
import { MILLIMETRES, type DisplayUnit } from '../../controls/quantity.ts';

/** `equalRadius` becomes "Equal radius". */
export function nameOfType(type: string): string {
  return (
    type[0].toUpperCase() + type.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  );
}

export function nameOfConstraint({ type, value }: ModelConstraint, unit: DisplayUnit): string {
  if (value === undefined) return nameOfType(type);
  if (type === 'angle') return `Angle ${value}°`;
  return `${nameOfType(type)} ${Number((value / MILLIMETRES[unit]).toPrecision(8))} ${unit}`;
}

export function operandsOf({ of }: ModelConstraint): string {
  return of
    .map((operand) =>
      typeof operand === 'string' ? operand : `${operand.id}[${operand.copy.join()}]`,
    )
    .join(', ');
}

export const constraintStates: Record<ConstraintState, { tone: string; meaning: string }> = {
  held: { tone: 'good', meaning: 'It holds exactly.' },
  redundant: {
    tone: 'muted',
    meaning: 'It holds, and already follows from the rest of the model.',
  },
  conflict: { tone: 'danger', meaning: 'It cannot hold together with the others marked in red.' },
};
