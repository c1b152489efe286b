import type { ScanOptions } from '../../shared/operations.ts';
import type { Progress } from '../../shared/progress.ts';

export interface ReadOptions extends ScanOptions {
  progress?: Progress;
}
