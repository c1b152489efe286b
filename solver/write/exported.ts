import type { ShapeContents } from '../../shared/operations.ts';

/** What a writer hands back. */
export interface Exported {
  content: string | Iterable<Uint8Array>;
  /** For a file that holds a solid or faces. */
  contents?: ShapeContents;
  warnings?: string[];
}
