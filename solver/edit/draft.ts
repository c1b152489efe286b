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
}
