/** Whether slices are evenly spaced, when their places were written with few digits. */
import { median } from '../../../shared/statistics.ts';

/** Steps between slices may differ by this share. A missing slice makes one twice as long. */
export const STEP_TOLERANCE = 0.1;
const MOST_DECIMALS = 9;
/** Room for the error of binary fractions, in units of the last digit. */
const SLACK = 1e-3;

const isMultiple = (value: number, unit: number): boolean =>
  Math.abs(value / unit - Math.round(value / unit)) < SLACK;

/** The unit of the last digit that any of the values has: 0.01 for 1.5 and 1.25. */
export function lastDigitOf(values: number[]): number {
  for (let decimals = 0; decimals < MOST_DECIMALS; decimals++) {
    const unit = 10 ** -decimals;
    if (
      values.every(
        (value) => isMultiple(value, unit) && (value === 0 || Math.abs(value) > unit / 2),
      )
    )
      return unit;
  }
  return 0;
}

/** The step, or else the place after which it breaks, with the `usual` step and the one `found` there. */
export type Spacing = { step: number } | { after: number; usual: number; found: number };

/** `places` rise, and were rounded to `digit`. `stated` is the step that the file claims, if any. */
export function spacingOf(places: number[], digit: number, stated = NaN): Spacing {
  const steps = places.slice(1).map((place, at) => place - places[at]);
  const mean = (places[steps.length] - places[0]) / steps.length;
  const usual = -median(steps.map((step) => -step));
  const rounding = (1 + SLACK) * digit;
  const follow = (step: number): boolean =>
    places.every((place, at) => Math.abs(place - places[0] - at * step) <= rounding);
  const varies = steps.some((step) => Math.abs(step - usual) > SLACK * digit);
  if (varies && !isMultiple(stated, digit) && follow(stated)) return { step: stated };
  // Steps of one and two digits could as well be a gap.
  const isCoarse = steps.some((step) => step < (2 - SLACK) * digit);
  const allowed = Math.max(STEP_TOLERANCE * usual, isCoarse ? 0 : rounding);
  const after = steps.findIndex((step) => !(step > 0 && Math.abs(step - usual) <= allowed));
  return after < 0 ? { step: mean } : { after, usual, found: steps[after] };
}
