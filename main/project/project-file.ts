/** A project file in one step, for the command line. */
import { basename } from 'node:path';
import type { Cloud, Labels } from '../../shared/cloud.ts';
import type { Model } from '../../shared/model.ts';
import type { ProjectSummary } from '../../shared/project.ts';
import type { FitResult } from '../../shared/result.ts';
import type { VolumeSource } from '../../shared/scan-options.ts';
import type { Scan } from '../../shared/scan.ts';
import { loadProject } from './load-project.ts';
import {
  activeScan,
  EMPTY_PROJECT,
  sourceOf,
  storeScan,
  type StoredScan,
  summarizeScan,
  withFit,
  withModel,
  withScan,
} from './project.ts';
import { saveProject } from './save-project.ts';
import { FORMAT_VERSION } from './schema.ts';

export interface NewProject {
  /** The scan's. */
  name: string;
  scan: Scan;
  /** Where the voxels are, if the scan is a volume's whole surface. */
  voxels?: VolumeSource;
  model?: Model;
  modelName?: string;
  result?: FitResult;
  nominalDeviations?: Float64Array;
}

export interface ProjectContents {
  formatVersion: number;
  summary: ProjectSummary;
  /** The last fit of the active scan or, if that has none, of the last scan that has one. */
  latest?: {
    name: string;
    sha256: string | undefined;
    cloud: Cloud;
    labels: Labels;
    model: Model;
    result: FitResult;
    nominalDeviations?: Float64Array;
  };
}

/** Writes a project of one scan. If that fails, a file already at `path` stays as it was. */
export async function writeProjectFile(path: string, contents: NewProject): Promise<void> {
  const { name, result, model = result, modelName = 'Model' } = contents;
  let scan: StoredScan = { ...storeScan(name, contents.scan), volume: contents.voxels };
  if (model) scan = withModel(scan, modelName, model);
  if (result) scan = withFit(scan, result, contents.nominalDeviations);
  await saveProject(path, withScan(EMPTY_PROJECT, scan));
}

export async function readProjectFile(path: string): Promise<ProjectContents> {
  const project = await loadProject(path);
  const { scans, activeScanId } = project;
  const scan = [...scans, activeScan(project)].findLast((candidate) => candidate?.fits.length);
  const fit = scan?.fits.at(-1);
  return {
    formatVersion: FORMAT_VERSION,
    summary: {
      name: basename(path),
      path,
      modified: false,
      scans: scans.map(summarizeScan),
      activeScanId,
    },
    latest: scan &&
      fit && {
        name: scan.name,
        sha256: sourceOf(project, scan).sha256,
        cloud: scan.cloud.cloud,
        labels: fit.segmentation.labels,
        model: fit.model.model,
        result: fit.result,
        ...(fit.nominalDeviations && { nominalDeviations: fit.nominalDeviations }),
      },
  };
}
