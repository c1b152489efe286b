/** Dimensions and tolerances: what a model asks for, and what a result answers. */

/** A face: a primitive's base copy, or another of its copies. */
type Operand = string | { id: string; copy: number[] };

/** These are least-squares values, and their limits lie about a nominal value. */
export const sizeTypes = ['diameter', 'distance', 'angle'] as const;
/** These are the widths of zones that need no datum. */
export const formTypes = ['straightness', 'flatness', 'roundness', 'cylindricity'] as const;
export const measurementTypes = [
  ...sizeTypes,
  ...formTypes,
  'parallelism',
  'perpendicularity',
  'position',
  'runout',
  'profile',
] as const;
export type MeasurementType = (typeof measurementTypes)[number];

export interface Measurement {
  id: string;
  type: MeasurementType;
  of: Operand[];
  /** Primary, secondary and tertiary. */
  datums?: Operand[];
  /** A size's limits are `nominal` + `lower` and `nominal` + `upper`. */
  nominal?: number;
  lower?: number;
  upper?: number;
  /** The widest that a zone may be. */
  tolerance?: number;
  /** The cut-off wavelength, in mm, of a Gaussian filter that smooths the faces. */
  filter?: number;
  /** Points this near to another face, in mm, are left out. A result states the margin that was used. */
  margin?: number;
}

export type Verdict = 'pass' | 'fail';

export interface TakenMeasurement extends Measurement {
  unit: 'mm' | 'degrees';
  /** Absent where there is an `error`. */
  value?: number;
  /** One standard deviation. */
  uncertainty?: number;
  verdict?: Verdict;
  points?: number;
  /** The zone that the points' scatter would give on a perfect face. */
  noiseZone?: number;
  mostlyNoise?: true;
  /** What a reader of the value must know, in whole sentences. */
  note?: string;
  /** Why it could not be taken. */
  error?: string;
  /** Set where the error is the part's or the scan's, which lacks a face, and not the measurement's. */
  unscanned?: true;
}

/** One of many parts that were measured against one nominal. */
export interface PartOutcome {
  name: string;
  /** `error` where the scan, or a measurement, could not be used. Absent where nothing has limits. */
  verdict?: Verdict | 'error';
  error?: string;
  points?: number;
  rms?: number;
  warnings?: string[];
  measurements?: TakenMeasurement[];
}

/** Both lists as one. A later measurement takes the place of an earlier one with its id. */
export function joinMeasurements(
  first: Measurement[] = [],
  more: Measurement[] = [],
): Measurement[] {
  return [...new Map([...first, ...more].map((each) => [each.id, each])).values()];
}

export function hasLimits({ lower, upper, tolerance }: Measurement): boolean {
  return [lower, upper, tolerance].some((limit) => limit !== undefined);
}

/** The least and greatest values that pass. */
export function limitsOf(measurement: Measurement): [number, number] {
  const { nominal = 0, lower = -Infinity, upper = Infinity, tolerance } = measurement;
  return tolerance === undefined ? [nominal + lower, nominal + upper] : [-Infinity, tolerance];
}

/** The limits as tables show them: "11.95 to 12.05", "≤ 0.2", or nothing. */
export function describeLimits(measurement: Measurement): string {
  const [least, most] = limitsOf(measurement).map((limit) => Number(limit.toFixed(9)));
  if (least === -Infinity) return most === Infinity ? '' : `≤ ${most}`;
  return most === Infinity ? `≥ ${least}` : `${least} to ${most}`;
}

export function failuresOf(measurements: TakenMeasurement[] = []): TakenMeasurement[] {
  return measurements.filter(({ verdict }) => verdict === 'fail');
}

/** How far a value lies beyond its limits, as a share of their width. One that is not known lies farthest. */
export function excessOf(measurement: TakenMeasurement): number {
  const { value, tolerance, upper = 0, lower = 0 } = measurement;
  if (value === undefined) return Number.MAX_VALUE;
  const [least, most] = limitsOf(measurement);
  return Math.max(least - value, value - most) / (tolerance ?? (Math.abs(upper - lower) || 1));
}

/** A part's verdict. It has none if nothing has limits. */
export function verdictOf(measurements: TakenMeasurement[] = []): Verdict | undefined {
  if (failuresOf(measurements).length > 0) return 'fail';
  return measurements.some(({ verdict }) => verdict) ? 'pass' : undefined;
}
