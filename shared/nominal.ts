/** What fitting against a nominal reports beside the fit. */

export interface NominalDimension {
  /** The id of the primitive or symmetry that is measured. */
  id: string;
  /** A field such as `radius`, or `offset`, `position`, `pitch`, `distance from …`, `angle to …`. */
  dimension: string;
  unit: 'mm' | 'degrees';
  nominal: number;
  actual: number;
  /** Actual less nominal. */
  difference: number;
  /** One standard deviation of the actual value, where the fit gives one. */
  uncertainty?: number;
}

export interface NominalComparison {
  /** The nominal's file. */
  name: string;
  /** Carries the nominal onto the scan: 16 numbers, row by row. */
  matrix: number[];
  /** The mean distance of the assigned points from the aligned nominal, and from the fit. */
  meanBefore: number;
  meanAfter: number;
  /** The share of the scan's points that lie on no primitive of the nominal. */
  unassignedShare: number;
  dimensions: NominalDimension[];
}
