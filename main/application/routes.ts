/** One entry for each route of shared/api.ts: the schema of its request, and what it does. */
import { existsSync } from 'node:fs';
import { z } from 'zod';
import { type ApplicationState, type ArrayRoutes, type Routes } from '../../shared/api.ts';
import { DEPTHS } from '../../shared/limits.ts';
import { editSchema, growSchema } from '../../shared/edits.ts';
import type { Measurement } from '../../shared/measurement.ts';
import { parseMeasurements } from '../../shared/model-schema.ts';
import {
  openOptionsSchema,
  readOptionsSchema,
  sectionRequestSchema,
} from '../../shared/scan-options.ts';
import { STEP_TOLERANCES } from '../../shared/step-model.ts';
import {
  EMPTY_PROJECT,
  modelsOf,
  segmentationsOf,
  shapeIdOf,
  type StoredCloud,
} from '../project/project.ts';
import { finalScan, findFit, fitScan, fittedScan, nominalDeviationsOf } from './fit.ts';
import { listFolder } from './folder.ts';
import { openMeasurements, saveMeasurements } from './measurement-files.ts';
import { fitAgainstNominal } from './nominal.ts';
import { openExample, openFiles } from './open.ts';
import { absolutePath } from './paths.ts';
import { reconstructScan } from './reconstruct.ts';
import { restoreUnsaved } from './recover.ts';
import { restoreFit } from './restore-fit.ts';
import { exportFit, save } from './save.ts';
import { hideSegments, removeScan, renameScan, rescaleScan } from './scan-list.ts';
import { createSection, previewSection } from './section.ts';
import type { Session } from './session.ts';
import { shadedMeshOf } from './shaded-mesh.ts';
import { analyseStep, shapeOf } from './step.ts';
import { locateVolume, resurface, sliceOf, surveyOf } from './volume.ts';

export interface Handler<Request, Response> {
  schema: z.ZodType<Request>;
  answer(session: Session, request: Request): Response | Promise<Response>;
}

type AllRoutes = Routes & ArrayRoutes;
type Handlers = {
  [Name in keyof AllRoutes]: Handler<AllRoutes[Name]['request'], AllRoutes[Name]['response']>;
};

const query = <Request, Response>(
  schema: z.ZodType<Request>,
  answer: Handler<Request, Response>['answer'],
): Handler<Request, Response> => ({ schema, answer });

/** Answers with the state that it leaves. */
const atOnce = <Request>(
  schema: z.ZodType<Request>,
  act: (session: Session, request: Request) => unknown,
): Handler<Request, ApplicationState> =>
  query(schema, async (session, request) => {
    await act(session, request);
    return session.state;
  });

/** The same, after the edits that were asked for before it. */
const command: typeof atOnce = (schema, act) =>
  atOnce(schema, async (session, request) => {
    await session.editor.done;
    await act(session, request);
  });

const id = z.string();
const flag = z.boolean().optional();
const path = z
  .string()
  .min(1, 'is empty')
  .refine((text) => !text.includes('\0'), 'holds a null character');
const nothing = z.record(z.string(), z.never());
const ofCloud = z.object({ cloudId: id });
const ofFit = z.object({ fitId: id });
const ofScan = z.object({ scanId: id });

function findCloud(session: Session, cloudId: string): StoredCloud {
  return session.find('cloud', ({ cloud }) => cloud.id === cloudId && cloud);
}

/** Single precision is enough once the offset from the origin is gone. */
function centeredPositions({ cloud: { positions }, summary }: StoredCloud): Float32Array {
  const [x, y, z = 0] = summary.min.map((low, axis) => (low + summary.max[axis]) / 2);
  const centered = new Float32Array(positions.length);
  for (let index = 0; index < positions.length; index += 3) {
    centered[index] = positions[index] - x;
    centered[index + 1] = positions[index + 1] - y;
    centered[index + 2] = positions[index + 2] - z;
  }
  return centered;
}

export const routes: Handlers = {
  state: atOnce(z.object({ after: z.number().optional() }), (session, { after = 0 }) =>
    session.changeAfter(after),
  ),
  open: command(
    openOptionsSchema.extend({ paths: z.array(path).min(1), discard: flag }),
    openFiles,
  ),
  openExample: command(z.object({ id, discard: flag }), openExample),
  newProject: command(z.object({ discard: flag }), (session, { discard }) => {
    session.refuseToLoseWork(discard);
    session.replace(EMPTY_PROJECT);
  }),
  restoreUnsaved: command(z.object({ id, discard: flag }), restoreUnsaved),
  discardUnsaved: command(z.object({ id }), (session, request) =>
    session.recovery.discard(request.id),
  ),
  restoreFit: command(ofFit, (session, { fitId }) => restoreFit(session, fitId)),
  selectScan: command(ofScan, (session, { scanId }) => session.selectScan(scanId)),
  renameScan: command(ofScan.extend({ name: z.string().trim().min(1).max(255) }), renameScan),
  removeScan: command(ofScan, removeScan),
  rescaleScan: command(ofScan.extend({ factor: z.number().min(1e-6).max(1e6) }), rescaleScan),
  hideSegments: command(ofScan.extend({ labels: z.array(z.int32()) }), hideSegments),
  volumeSurvey: query(ofScan, (session, { scanId }) => surveyOf(session, scanId)),
  volumeSlice: query(
    ofScan.extend({ axis: z.int().min(0).max(2), index: z.int().min(0) }),
    sliceOf,
  ),
  resurface: command(
    readOptionsSchema
      .pick({ iso: true, crop: true, voxel: true, invert: true })
      .extend(ofScan.shape),
    resurface,
  ),
  locateVolume: command(ofScan.extend({ path }), locateVolume),
  previewSection: query(ofScan.extend({ section: sectionRequestSchema }), previewSection),
  createSection: command(ofScan.extend({ section: sectionRequestSchema }), createSection),
  fit: command(ofScan, (session, { scanId }) => fitScan(session, scanId)),
  reconstruct: command(
    ofScan.extend({
      tolerance: z.number().positive().optional(),
      splines: z.boolean().optional(),
      freeform: z.boolean().optional(),
    }),
    reconstructScan,
  ),
  edit: query(ofScan.extend({ edit: editSchema }), async (session, { scanId, edit }) => {
    const report = await session.editor.edit(scanId, edit);
    return { ...session.state, ...report };
  }),
  previewGrow: query(growSchema.extend(ofScan.shape), async (session, { scanId, ...request }) => ({
    face: await session.editor.previewGrow(scanId, request),
  })),
  measure: atOnce(
    ofScan.extend({ measurements: z.array(z.custom<Measurement>()) }),
    (session, { scanId, measurements }) =>
      session.editor.measure(scanId, parseMeasurements({ measurements })),
  ),
  openMeasurements: command(ofScan.extend({ path }), openMeasurements),
  saveMeasurements: command(ofScan.extend({ path, overwrite: flag }), saveMeasurements),
  prepareEdits: query(ofScan, async (session, { scanId }) => {
    await session.editor.prepare(scanId);
    return {};
  }),
  fitNominal: command(ofScan.extend({ path }), fitAgainstNominal),
  analyseStep: command(
    ofScan.extend({ tolerance: z.number().min(STEP_TOLERANCES.least).max(STEP_TOLERANCES.most) }),
    analyseStep,
  ),
  stepShape: query(ofCloud, shapeOf),
  stepAnalysis: query(z.object({ analysisId: id }), (session, { analysisId }) =>
    session.find('analysis', ({ step }) => step?.analysis.id === analysisId && step.analysis),
  ),
  scanCongruence: query(ofFit, (session, { fitId }) =>
    session.jobs.run('Finding congruent groups', async (job) =>
      session.solver.run('scanCongruence', await finalScan(session, fitId, job), job),
    ),
  ),
  cancel: atOnce(nothing, (session) => {
    session.editor.cancel();
    return session.jobs.cancel();
  }),
  undo: command(nothing, (session) => session.step('undo')),
  redo: command(nothing, (session) => session.step('redo')),
  save: command(z.object({ path: path.optional(), overwrite: flag }), save),
  export: query(
    ofFit.extend({
      path,
      content: z.enum(['result', 'points']),
      observed: flag,
      align: flag,
      faces: flag,
      depth: z.number().min(DEPTHS.least).max(DEPTHS.most).optional(),
      cut: z.string().optional(),
      overwrite: flag,
    }),
    exportFit,
  ),
  freeFit: query(ofFit, (session, { fitId }) =>
    session.idleSolver.run('freeFit', fittedScan(session, fitId)),
  ),
  copyOffsets: query(ofFit, (session, { fitId }) =>
    session.idleSolver.run('copyOffsets', fittedScan(session, fitId)),
  ),
  model: query(z.object({ modelId: id }), (session, { modelId }) =>
    session.find('model', (scan) => modelsOf(scan).find((model) => model.id === modelId)?.model),
  ),
  result: query(ofFit, (session, { fitId }) => fittedScan(session, fitId).result),
  overlay: query(ofFit, (session, { fitId }) =>
    session.idleSolver.run('overlay', fittedScan(session, fitId)),
  ),
  solid: query(ofFit.extend({ observed: flag }), (session, { fitId, observed = false }) =>
    session.solids.view(shapeIdOf(findFit(session, fitId)), observed, () =>
      finalScan(session, fitId),
    ),
  ),
  folder: query(z.object({ path: path.optional() }), (session, request) =>
    listFolder(absolutePath(request.path ?? (existsSync(session.folder) ? session.folder : '~'))),
  ),

  positions: query(ofCloud, (session, { cloudId }) =>
    centeredPositions(findCloud(session, cloudId)),
  ),
  normals: query(
    ofCloud,
    (session, { cloudId }) => findCloud(session, cloudId).cloud.normals ?? new Float32Array(),
  ),
  shadedMesh: query(ofCloud, (session, { cloudId }) => shadedMeshOf(session, cloudId)),
  labels: query(z.object({ segmentationId: id }), (session, { segmentationId }) =>
    session.find(
      'segmentation',
      (scan) => segmentationsOf(scan).find((stored) => stored.id === segmentationId)?.labels,
    ),
  ),
  deviations: query(ofFit, async (session, { fitId }) => {
    const { deviations } = await session.idleSolver.run('deviations', fittedScan(session, fitId));
    return new Float32Array(deviations);
  }),
  nominalDeviations: query(
    ofFit,
    (session, { fitId }) => new Float32Array(nominalDeviationsOf(session, fitId) ?? []),
  ),
};
