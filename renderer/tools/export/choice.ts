import { fileTypes, type FileType } from '../../../shared/api.ts';

export interface ExportFormat {
  content: 'result' | 'points';
  type: FileType;
}

export interface ExportChoice extends ExportFormat {
  /** Only the copies that were scanned. */
  observed: boolean;
}

export const exportFormats = (['result', 'points'] as const).flatMap((content) =>
  fileTypes[content].map((type): ExportFormat => ({ content, type })),
);

/** Those that hold a flat profile. */
export function needsProfile({ type }: ExportFormat): boolean {
  return ['dxf', 'svg'].includes(type.extensions[0]);
}
