import type { ExportContents } from '../../../shared/operations.ts';

/** What a writer hands back. */
export interface Exported {
  content: string | Iterable<Uint8Array>;
  /** For a drawing or a shape. */
  contents?: ExportContents;
  warnings?: string[];
}
