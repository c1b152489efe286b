import Database from 'better-sqlite3';
import { chmod, copyFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { crc32 } from 'node:zlib';
import { z } from 'zod';
import { InputError } from '../../shared/errors.ts';
import { limits } from '../../shared/limits.ts';
import type { Model } from '../../shared/model.ts';
import type { FitResult } from '../../shared/result.ts';
import { planeSchema, volumeSourceSchema } from '../../shared/scan-options.ts';
import { Chunks, DamageError, pace, type ArrayField, type Watcher } from './chunks.ts';
import { fileFault } from './file-faults.ts';
import { checkHeader } from './project-header.ts';
import {
  storeCloud,
  storeSegmentation,
  type Project,
  type StoredCloud,
  type StoredModel,
  type StoredSegmentation,
  type StoredStep,
} from './project.ts';
import { FORMAT_VERSION, migrate } from './schema.ts';
import { readStep } from './step-model.ts';

const id = z.string();
const flatVector = z.array(z.number()).length(2);
const jsonText = z.string().transform((text): unknown => JSON.parse(text));
const document = { json: z.string(), checksum: z.int() };
const section = z.object({
  scanId: id.optional(),
  plane: planeSchema,
  sweep: z
    .discriminatedUnion('type', [
      z.object({
        type: z.literal('extrusion'),
        from: z.number(),
        to: z.number(),
        openEnds: z.boolean().optional(),
      }),
      z.object({ type: z.literal('revolution'), point: flatVector, direction: flatVector }),
    ])
    .optional(),
});

const cloudRow = z.object({
  id,
  dimension: z.literal([2, 3]),
  points: z.int().min(0).max(limits.points),
  has_normals: z.int(),
});
const meshRow = z.object({
  cloud_id: id,
  vertices: z.int().min(0).nullable(),
  triangles: z.int().min(0),
});
const segmentationRow = z.object({ id, cloud_id: id });
const modelRow = z.object({ id, name: z.string(), ...document });
const fitRow = z.object({ id, scan_id: id, segmentation_id: id, model_id: id, ...document });
const scanRow = z.object({
  id,
  active: z.int(),
  name: z.string(),
  kind: z.enum(['points', 'mesh', 'volume', 'step']),
  warnings: jsonText.pipe(z.array(z.string())),
  section: jsonText.pipe(section).nullable(),
  cloud_id: id,
  segmentation_id: id.nullable(),
  model_id: id.nullable(),
  sha256: z.string().nullish(),
  volume: jsonText.pipe(volumeSourceSchema).nullish(),
});

/** A document whose checksum holds is one that Nfold validated before saving it. */
function parseDocument<Value>(row: { json: string; checksum: number }, what: string): Value {
  if (crc32(row.json) !== row.checksum) throw new DamageError(`a ${what} is not what was saved`);
  return JSON.parse(row.json) as Value;
}

function lookUp<Value>(values: Map<string, Value>, key: string): Value {
  const value = values.get(key);
  if (!value) throw new DamageError('a cloud, segmentation or model is missing');
  return value;
}

async function readTables(
  database: Database.Database,
  fileBytes: number,
  watcher: Watcher,
): Promise<Project> {
  const chunks = new Chunks(database, pace(fileBytes, watcher));
  const rows = <Row>(source: string, schema: z.ZodType<Row>): Row[] =>
    z.array(schema).parse(database.prepare(`SELECT * FROM ${source}`).all());

  /** Three numbers an item. */
  const triples = <View extends ArrayBufferView>(
    owner: string,
    field: ArrayField,
    count: number,
    TypedArray: { new (length: number): View; BYTES_PER_ELEMENT: number },
  ): Promise<View> => {
    if (3 * count * TypedArray.BYTES_PER_ELEMENT > fileBytes) {
      throw new DamageError(`it is too small for the ${count} ${field} that it claims`);
    }
    return chunks.read(owner, field, new TypedArray(3 * count));
  };

  const meshes = rows('meshes', meshRow);
  const clouds = new Map<string, StoredCloud>();
  for (const { id, dimension, points, has_normals } of rows('clouds', cloudRow)) {
    const positions = await triples(id, 'positions', points, Float64Array);
    const normals = has_normals
      ? { normals: await triples(id, 'normals', points, Float32Array) }
      : {};
    const counts = meshes.find((row) => row.cloud_id === id);
    const mesh = counts && {
      vertices:
        counts.vertices === null
          ? positions
          : await triples(id, 'vertices', counts.vertices, Float64Array),
      triangles: await triples(id, 'triangles', counts.triangles, Uint32Array),
    };
    clouds.set(id, storeCloud({ dimension, positions, ...normals }, mesh, id));
  }

  const segmentations = new Map<string, StoredSegmentation>();
  for (const { id, cloud_id } of rows('segmentations', segmentationRow)) {
    const labels = new Int32Array(lookUp(clouds, cloud_id).summary.points);
    segmentations.set(id, storeSegmentation(await chunks.read(id, 'labels', labels), id));
  }

  const models = new Map<string, StoredModel>();
  for (const row of rows('models', modelRow)) {
    models.set(row.id, { id: row.id, name: row.name, model: parseDocument<Model>(row, 'model') });
  }

  const scans = rows('scans ORDER BY position', scanRow);
  const fits = Map.groupBy(rows('fits ORDER BY position', fitRow), (row) => row.scan_id);
  if ([...fits.keys()].some((scanId) => !scans.some(({ id }) => id === scanId))) {
    throw new DamageError('a fitted scan is missing');
  }
  const deviations = new Map<string, { nominalDeviations: Float64Array }>();
  for (const { id, segmentation_id } of [...fits.values()].flat()) {
    if (chunks.size(id, 'deviations') === 0) continue;
    const values = new Float64Array(lookUp(segmentations, segmentation_id).labels.length);
    deviations.set(id, { nominalDeviations: await chunks.read(id, 'deviations', values) });
  }
  const steps = new Map<string, StoredStep>();
  for (const { id, kind, cloud_id } of scans) {
    if (kind === 'step') steps.set(id, await readStep(chunks, id, lookUp(clouds, cloud_id)));
  }
  const hidden = new Map<string, { hidden: number[] }>();
  for (const { id } of scans) {
    const labels = new Int32Array(chunks.size(id, 'hidden') / Int32Array.BYTES_PER_ELEMENT);
    if (labels.length > 0)
      hidden.set(id, { hidden: [...(await chunks.read(id, 'hidden', labels))] });
  }
  return {
    activeScanId: (scans.find((row) => row.active) ?? scans.at(-1))?.id,
    scans: scans.map((row) => ({
      id: row.id,
      name: row.name,
      kind: row.kind,
      warnings: row.warnings,
      sha256: row.sha256 ?? undefined,
      section: row.section ?? undefined,
      volume: row.volume ?? undefined,
      step: steps.get(row.id),
      ...hidden.get(row.id),
      cloud: lookUp(clouds, row.cloud_id),
      segmentation: row.segmentation_id ? lookUp(segmentations, row.segmentation_id) : undefined,
      model: row.model_id ? lookUp(models, row.model_id) : undefined,
      fits: (fits.get(row.id) ?? []).map((fit) => ({
        id: fit.id,
        model: lookUp(models, fit.model_id),
        segmentation: lookUp(segmentations, fit.segmentation_id),
        result: parseDocument<FitResult>(fit, 'fit result'),
        ...deviations.get(fit.id),
      })),
    })),
  };
}

function damageOf(error: unknown): string | undefined {
  if (error instanceof DamageError) return error.message;
  const unreadable =
    error instanceof z.ZodError ||
    error instanceof SyntaxError ||
    (error instanceof Database.SqliteError && /^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(error.code));
  return unreadable ? 'its tables cannot be read' : undefined;
}

/** Reads the whole project and lets go of the file. An older format is migrated in a copy. */
export async function loadProject(path: string, watcher: Watcher = {}): Promise<Project> {
  let scratch: string | undefined;
  let database: Database.Database | undefined;
  try {
    const { version, bytes } = await checkHeader(path);
    if (version === FORMAT_VERSION) {
      database = new Database(resolve(path), { readonly: true, timeout: 0 });
    } else {
      scratch = await mkdtemp(join(tmpdir(), 'nfold-'));
      const copy = join(scratch, 'migrated.nfold');
      await copyFile(path, copy);
      await chmod(copy, 0o600);
      database = new Database(copy);
      migrate(database);
    }
    database.pragma('trusted_schema = OFF');
    return await readTables(database, bytes, watcher);
  } catch (error) {
    const damage = damageOf(error);
    if (!damage) throw fileFault(error, `Cannot open ${path}`);
    throw new InputError(`${path} is damaged: ${damage}. Open a backup copy.`, { cause: error });
  } finally {
    database?.close();
    if (scratch) await rm(scratch, { recursive: true, force: true });
  }
}
