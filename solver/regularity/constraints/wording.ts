/** Constraints in the words that proposals show to the user. */
import { describeOperand, type ModelConstraint } from '../../../shared/model.ts';

export function describeRelation({ type, of, value = 0 }: ModelConstraint): string {
  const [first, second, third, fourth] = of.map(describeOperand);
  const shown = (amount: number): number => Number(amount.toPrecision(7));
  switch (type) {
    case 'concentric':
    case 'coincident':
      return `${first} is ${type} with ${second}`;
    case 'equalRadius':
      return `${first} has the radius of ${second}`;
    case 'equalAngle':
      return `${first} has the cone angle of ${second}`;
    case 'equalDepth':
      return `${first} is as far from ${second} as ${third} is from ${fourth}`;
    case 'radius':
      return `${first} has radius ${shown(value)} mm (Ø${shown(2 * value)})`;
    case 'angle':
      return `${first} is at ${shown(value)}° to ${second}`;
    case 'distance':
      return second
        ? `${first} is ${shown(value)} mm from ${second}`
        : `${first} has a pitch of ${shown(value)} mm`;
    case 'fixed':
      return `${first} is fixed`;
    default:
      return `${first} is ${type} to ${second}`;
  }
}
