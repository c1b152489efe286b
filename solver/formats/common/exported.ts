import type { ExportContents } from '../../../shared/operations.ts';

/** What a writer hands back. */
export interface Exported {
  content: string | Iterable<Uint8Array>;
  /** A summary of what a drawing or a shape holds. */
  contents?: ExportContents;
  warnings?: string[];
}
