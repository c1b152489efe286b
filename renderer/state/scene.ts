/** The active scan's data. Its parts change together, so they always belong to one another. */
import { computed, shallowRef, watch } from 'vue';
import type { Model } from '../../shared/model.ts';
import type { Overlay } from '../../shared/overlay.ts';
import {
  currentFit,
  type CloudSummary,
  type FitSummary,
  type ScanSummary,
} from '../../shared/project.ts';
import type { FitResult } from '../../shared/result.ts';
import type { StepAnalysis, StepShape } from '../../shared/step-model.ts';
import { toDisplayCloud, type DisplayCloud } from '../drawing/display-cloud.ts';
import { activeScan } from './application.ts';
import { call, callForArray } from './client.ts';
import { keepingLast } from './keeping-last.ts';
import { reportError } from './notices.ts';

interface SceneFit {
  id: string;
  shapeId: string;
  result: FitResult;
  overlay: Overlay;
  deviations: Float32Array;
  /** From the nominal, where the fit was against one. */
  nominalDeviations?: Float32Array;
}

export interface Scene {
  scan: ScanSummary;
  cloud: DisplayCloud;
  labels?: Int32Array;
  model?: Model;
  fit?: SceneFit;
  step?: { shape: StepShape; analysis: StepAnalysis };
}

const loadCloud = keepingLast(async (summary: CloudSummary & { outward: boolean }) => {
  const request = { cloudId: summary.id };
  const [positions, normals] = await Promise.all([
    callForArray('positions', request, Float32Array),
    summary.outward ? callForArray('normals', request, Float32Array) : undefined,
  ]);
  return toDisplayCloud(summary, positions, normals);
});
const loadLabels = keepingLast(({ id }) =>
  callForArray('labels', { segmentationId: id }, Int32Array),
);
const loadModel = keepingLast(({ id }) => call('model', { modelId: id }));
const loadResult = keepingLast(({ id }) => call('result', { fitId: id }));
const loadDrawing = keepingLast(async ({ fitId }: { id: string; fitId: string }) => {
  const [result, overlay, deviations] = await Promise.all([
    loadResult({ id: fitId }),
    call('overlay', { fitId }),
    callForArray('deviations', { fitId }, Float32Array),
  ]);
  const fromNominal =
    result.nominal && (await callForArray('nominalDeviations', { fitId }, Float32Array));
  return { overlay, deviations, nominalDeviations: fromNominal?.length ? fromNominal : undefined };
});

async function loadFit({ id, shapeId }: FitSummary): Promise<SceneFit> {
  const [result, drawing] = await Promise.all([
    loadResult({ id }),
    loadDrawing({ id: shapeId, fitId: id }),
  ]);
  return { id, shapeId, result, ...drawing };
}

const loadShape = keepingLast(({ id }) => call('stepShape', { cloudId: id }));
const loadAnalysis = keepingLast(({ id }) => call('stepAnalysis', { analysisId: id }));

async function loadScene(scan: ScanSummary): Promise<Scene> {
  const latest = currentFit(scan);
  // A point file's normals may point either way.
  const outward = scan.kind !== 'points' && scan.cloud.dimension === 3 && scan.cloud.hasNormals;
  const [cloud, labels, model, fit, shape, analysis] = await Promise.all([
    loadCloud({ ...scan.cloud, outward }),
    scan.segmentation && loadLabels(scan.segmentation),
    scan.model && loadModel(scan.model),
    latest && loadFit(latest),
    scan.step && loadShape(scan.cloud),
    scan.step && loadAnalysis({ id: scan.step.analysisId }),
  ]);
  return { scan, cloud, labels, model, fit, step: shape && analysis && { shape, analysis } };
}

/** A refit's figures come at once, so they are shown with the drawing of the fit before it. */
async function loadFigures(scan: ScanSummary, before?: Scene): Promise<Scene | undefined> {
  const latest = currentFit(scan);
  const sameSegments = scan.segmentation?.id === before?.scan.segmentation?.id;
  if (!latest || !scan.model || !before?.fit || !sameSegments) return undefined;
  const [model, result] = await Promise.all([loadModel(scan.model), loadResult(latest)]);
  return {
    ...before,
    scan,
    model,
    fit: { ...before.fit, id: latest.id, shapeId: latest.shapeId, result },
  };
}

export const scene = shallowRef<Scene>();
export const cloud = computed(() => scene.value?.cloud);
export const labels = computed(() => scene.value?.labels);
export const fit = computed(() => scene.value?.fit);
export const result = computed(() => fit.value?.result);
/** The result where there is one, since a result is a model too. */
export const model = computed<Model | undefined>(() => result.value ?? scene.value?.model);

watch(
  () => JSON.stringify(activeScan.value),
  async (_now, _before, onCleanup) => {
    let outdated = false;
    onCleanup(() => (outdated = true));
    try {
      const scan = activeScan.value;
      const figures = scan && (await loadFigures(scan, scene.value));
      if (outdated) return;
      if (figures) scene.value = figures;
      const loaded = scan && (await loadScene(scan));
      if (!outdated) scene.value = loaded;
    } catch (error) {
      if (outdated) return;
      scene.value = undefined;
      reportError(error);
    }
  },
);
