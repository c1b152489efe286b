/**
 * A project as the window sees it. Clouds, segmentations, models and fits never change once they
 * have an id, so whatever was fetched for an id stays good; an edit makes a new id.
 */
import type { Dimension } from './cloud.ts';
import type { FitStatus, SectionPlane, Sweep } from './result.ts';
import type { VolumeSource } from './scan-options.ts';
import type { ScanKind } from './scan.ts';
import type { Vector } from './vector.ts';

export interface CloudSummary {
  id: string;
  dimension: Dimension;
  points: number;
  /** The bounding box: as many numbers as the cloud has dimensions. */
  min: Vector;
  max: Vector;
  hasNormals: boolean;
}

export interface SegmentationSummary {
  id: string;
  /** The size of each segment, by rising label. Unassigned points are not listed. */
  segments: { label: number; points: number }[];
}

interface ModelSummary {
  id: string;
  name: string;
}

export interface FitSummary {
  id: string;
  /** Fits that share it differ only in their measurements. */
  shapeId: string;
  modelId: string;
  segmentationId: string;
  status: FitStatus;
  /** The edit that gave it its status, if it was made since the project was opened. */
  cause?: string;
  rms: number;
}

export interface ScanSummary {
  id: string;
  name: string;
  kind: ScanKind;
  /** What reading the scan warned of. */
  warnings: string[];
  /** Set where this is a section through another scan. */
  section?: { scanId?: string; plane: SectionPlane; sweep?: Sweep };
  /** Set where this is the surface of a volume. */
  volume?: VolumeSource;
  /** Set where this is a STEP model, whose cloud is the vertices of its mesh. */
  step?: { faces: number; analysisId: string };
  cloud: CloudSummary;
  segmentation?: SegmentationSummary;
  /** The labels of the segments that are hidden. */
  hidden?: number[];
  model?: ModelSummary;
  /** The scan's fits, the oldest first. */
  fits: FitSummary[];
}

export interface ProjectSummary {
  /** The file's name or, until it is saved, the first scan's. */
  name: string;
  /** Absent until the project is saved. */
  path?: string;
  /** Whether it holds work that is not saved. */
  modified: boolean;
  scans: ScanSummary[];
  /** The scan that was last worked on. */
  activeScanId?: string;
  /** What Undo and Redo would take back or do again, such as "Fit". */
  undo?: string;
  redo?: string;
}

/** The latest fit, unless the scan's model or segmentation has changed since. */
export function currentFit(scan: ScanSummary): FitSummary | undefined {
  return scan.fits.findLast(
    (fit) => fit.modelId === scan.model?.id && fit.segmentationId === scan.segmentation?.id,
  );
}

export interface RecentProject {
  name: string;
  path: string;
}

/** Work that an earlier run ended without saving. */
export interface UnsavedWork {
  id: string;
  name: string;
  /** The path of the project that it was opened from, if that had been saved before. */
  path?: string;
  /** The time of the last edit, in milliseconds since 1970. */
  time: number;
}

export interface ExampleSummary {
  id: string;
  title: string;
  /** `points` come with a model, and are fitted as they open. */
  kind: 'points' | 'volume' | 'step';
}
