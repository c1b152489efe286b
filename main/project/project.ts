/**
 * A project in memory. Nothing in it is ever changed: an edit makes a new project that shares all
 * it left alone, so undo keeps old ones for almost nothing and a save can run beside the window.
 */
import { randomUUID } from 'node:crypto';
import type { Brep, BrepMesh } from '../../shared/brep.ts';
import { COVERED, pointCount, UNASSIGNED, type Cloud, type Labels } from '../../shared/cloud.ts';
import type { Findings } from '../../shared/findings.ts';
import type { Model } from '../../shared/model.ts';
import type { CloudSummary, ScanSummary, SegmentationSummary } from '../../shared/project.ts';
import type { FitResult } from '../../shared/result.ts';
import type { Mesh, Scan, ScanKind } from '../../shared/scan.ts';
import { placementOf } from '../../shared/section.ts';
import type { StepAnalysis } from '../../shared/step-model.ts';
import { settingsOf, type VolumeSettings } from '../../shared/volume.ts';

export interface StoredCloud {
  readonly id: string;
  readonly cloud: Cloud;
  readonly summary: CloudSummary;
  /** What the points were taken from, kept for exact sections. */
  readonly mesh?: Mesh;
}

export interface StoredSegmentation {
  readonly id: string;
  readonly labels: Labels;
  readonly summary: SegmentationSummary;
}

export interface StoredModel {
  readonly id: string;
  readonly name: string;
  readonly model: Model;
}

export interface StoredFit {
  readonly id: string;
  readonly model: StoredModel;
  readonly segmentation: StoredSegmentation;
  readonly result: FitResult;
  /** Each point's distance from the nominal that it was fitted against. */
  readonly nominalDeviations?: Float64Array;
  /** It followed an edit, and the next edit's refit takes its place. */
  readonly live?: boolean;
  /** The edit that gave it its status, such as a conflict. */
  readonly cause?: string;
  /** The fit whose geometry it has, where only its measurements differ from that one's. */
  readonly shapeId?: string;
}

export interface StoredScan {
  readonly id: string;
  readonly name: string;
  readonly kind: ScanKind;
  readonly warnings: string[];
  /** Of the file that it was read from. */
  readonly sha256?: string;
  readonly section?: ScanSummary['section'];
  readonly volume?: ScanSummary['volume'];
  readonly step?: StoredStep;
  readonly cloud: StoredCloud;
  readonly segmentation?: StoredSegmentation;
  readonly model?: StoredModel;
  /** The labels of the segments that the window neither draws nor picks. */
  readonly hidden?: number[];
  /** Oldest first. */
  readonly fits: readonly StoredFit[];
}

export interface Project {
  readonly scans: readonly StoredScan[];
  readonly activeScanId?: string;
}

export const EMPTY_PROJECT: Project = { scans: [] };

export function storeCloud(cloud: Cloud, mesh?: Mesh, id: string = randomUUID()): StoredCloud {
  const { dimension, positions } = cloud;
  const min = new Array<number>(dimension).fill(Infinity);
  const max = new Array<number>(dimension).fill(-Infinity);
  for (let start = 0; start < positions.length; start += 3) {
    for (let axis = 0; axis < dimension; axis++) {
      const value = positions[start + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  const hasNormals = cloud.normals !== undefined;
  return {
    id,
    cloud,
    mesh,
    summary: { id, dimension, points: pointCount(cloud), min, max, hasNormals },
  };
}

export function storeSegmentation(labels: Labels, id: string = randomUUID()): StoredSegmentation {
  const counts = new Map<number, number>();
  for (let start = 0, end = 0; start < labels.length; start = end) {
    const label = labels[start];
    while (end < labels.length && labels[end] === label) end++;
    counts.set(label, (counts.get(label) ?? 0) + end - start);
  }
  counts.delete(UNASSIGNED);
  const segments = [...counts]
    .filter(([label]) => label > COVERED)
    .map(([label, points]) => ({ label, points }));
  return { id, labels, summary: { id, segments: segments.sort((a, b) => a.label - b.label) } };
}

export function storeScan(name: string, scan: Scan): StoredScan {
  const { kind, warnings, cloud, mesh, labels, plane, sweep } = scan;
  const segmentation = labels && storeSegmentation(labels);
  return {
    id: randomUUID(),
    name,
    kind,
    warnings,
    sha256: scan.sha256,
    ...(plane && { section: { plane, ...(sweep && { sweep }) } }),
    cloud: storeCloud(cloud, mesh),
    segmentation,
    fits: [],
  };
}

/** The file that a scan's points came from, which for a section is that of the scan that was cut. */
export function sourceOf({ scans }: Project, scan: StoredScan): { name: string; sha256?: string } {
  const { name, sha256 } = scans.find(({ id }) => id === scan.section?.scanId) ?? scan;
  return { name, sha256 };
}

/** The volume that a scan's points came from, also by way of a section. */
export function volumeOf({ scans }: Project, scan: StoredScan): StoredScan['volume'] {
  return (scans.find(({ id }) => id === scan.section?.scanId) ?? scan).volume;
}

/** The same, or else what the scan's last fit recorded of it. */
export function volumeSettingsOf(project: Project, scan: StoredScan): VolumeSettings | undefined {
  return volumeOf(project, scan) ?? scan.fits.at(-1)?.result.volume;
}

export function withModel(scan: StoredScan, name: string, model: Model): StoredScan {
  return { ...scan, model: { id: randomUUID(), name, model } };
}

/** Records a fit of the scan's present model to its present segmentation. */
export function withFit(
  scan: StoredScan,
  fitted: FitResult,
  nominalDeviations?: Float64Array,
): StoredScan {
  const result = { ...fitted, ...placementOf(scan.section), ...settingsOf(scan.volume) };
  const { model, segmentation } = scan;
  if (!model || !segmentation) throw new Error('A fit needs a model and a segmentation.');
  const fit = { id: randomUUID(), model, segmentation, result };
  return {
    ...scan,
    fits: [...scan.fits, { ...fit, ...(nominalDeviations && { nominalDeviations }) }],
  };
}

/** The latest fit of the scan's present model to its present segmentation. */
export function presentFit({ fits, model, segmentation }: StoredScan): StoredFit | undefined {
  return fits.findLast((fit) => fit.model === model && fit.segmentation === segmentation);
}

/** Fits that share it have one solid, and are drawn alike. */
export function shapeIdOf({ id, shapeId = id }: StoredFit): string {
  return shapeId;
}

/** What reconstruction reported, which passes from fit to fit while the model is edited. */
export function findingsOf(scan: StoredScan): Findings | undefined {
  return presentFit(scan)?.result.findings;
}

/** Adds the scan, or replaces the one with its id, and makes it the active one. */
export function withScan({ scans }: Project, scan: StoredScan): Project {
  const index = scans.findIndex(({ id }) => id === scan.id);
  return { scans: index < 0 ? [...scans, scan] : scans.with(index, scan), activeScanId: scan.id };
}

export function activeScan({ scans, activeScanId }: Project): StoredScan | undefined {
  return scans.find(({ id }) => id === activeScanId);
}

/** Every model that a scan has, or was fitted with. */
export function modelsOf({ model, fits }: StoredScan): StoredModel[] {
  return [...new Set([...fits.map((fit) => fit.model), ...(model ? [model] : [])])];
}

/** Every segmentation that a scan has, or was fitted with. */
export function segmentationsOf({ segmentation, fits }: StoredScan): StoredSegmentation[] {
  const present = segmentation ? [segmentation] : [];
  return [...new Set([...fits.map((fit) => fit.segmentation), ...present])];
}

export function summarizeScan(scan: StoredScan): ScanSummary {
  const { id, name, kind, warnings, section, cloud, segmentation, model } = scan;
  return {
    id,
    name,
    kind,
    warnings,
    section,
    volume: scan.volume,
    step: scan.step && { faces: scan.step.brep.faces.length, analysisId: scan.step.analysis.id },
    cloud: cloud.summary,
    segmentation: segmentation?.summary,
    hidden: scan.hidden,
    model: model && { id: model.id, name: model.name },
    fits: scan.fits.map((fit) => ({
      id: fit.id,
      shapeId: shapeIdOf(fit),
      modelId: fit.model.id,
      segmentationId: fit.segmentation.id,
      status: fit.result.status,
      cause: fit.cause,
      rms: fit.result.rms,
    })),
  };
}

export interface StoredStep {
  readonly brep: Brep & { mesh: BrepMesh };
  readonly analysis: StepAnalysis;
}
