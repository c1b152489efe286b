/** What an edit works on, and what it hands back. */
import type { Cloud, Labels } from '../../shared/cloud.ts';
import type { EditReport } from '../../shared/edits.ts';
import type { Findings } from '../../shared/findings.ts';
import type { Model } from '../../shared/model.ts';
import type { FitResult } from '../../shared/result.ts';

export interface Draft {
  cloud: Cloud;
  labels: Labels;
  /** The model, with the last fit's geometry as start values. */
  model: Model;
  /** The last fit, if it is of these labels and this model. */
  result?: FitResult;
  findings?: Findings;
}

/** What an edit changes. What is left out stays as it was. */
export interface Change extends EditReport, Partial<Pick<Draft, 'labels' | 'model' | 'findings'>> {
  /** The name of the undo step. */
  title: string;
  /** For each label that was merged away, the one that it became. */
  merged?: Map<number, number>;
}

/** Nearly all points lie within this many standard deviations of their face. */
const BAND = 3;

/** How far a point may lie from a face that explains it, in mm. */
export function noiseBandOf({ result, findings }: Draft): number {
  return BAND * (findings?.noise ?? result?.quality?.noise ?? result?.rms ?? 0);
}
