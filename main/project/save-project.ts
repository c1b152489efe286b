import Database from 'better-sqlite3';
import { crc32 } from 'node:zlib';
import { Chunks, pace, type Watcher } from './chunks.ts';
import { exactJson } from './exact-json.ts';
import { modelsOf, type Project, segmentationsOf, type StoredScan } from './project.ts';
import { replaceFile } from './replace-file.ts';
import { migrate } from './schema.ts';
import { writeStep } from './step-model.ts';

function withChecksum(value: unknown): [json: string, checksum: number] {
  const json = exactJson(value);
  return [json, crc32(json)];
}

function arrayBytes(scan: StoredScan): number {
  const { positions, normals } = scan.cloud.cloud;
  const { mesh } = scan.cloud;
  const labels = segmentationsOf(scan).map((segmentation) => segmentation.labels);
  const deviations = scan.fits.map((fit) => fit.nominalDeviations);
  const own = new Set([positions, normals, mesh?.vertices, mesh?.triangles, ...labels]);
  return [...own, ...deviations].reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
}

async function writeScans(
  database: Database.Database,
  { scans, activeScanId }: Project,
  watcher: Watcher,
): Promise<void> {
  const totalBytes = scans.reduce((sum, scan) => sum + arrayBytes(scan), 0);
  const chunks = new Chunks(database, pace(totalBytes, watcher));
  /** False if the row is there already: scans may share a cloud or a model. */
  const insert = (table: string, ...values: unknown[]): boolean =>
    database
      .prepare(`INSERT INTO ${table} VALUES (${values.map(() => '?')}) ON CONFLICT DO NOTHING`)
      .run(...values.map((value) => value ?? null)).changes > 0;

  for (const [position, scan] of scans.entries()) {
    const { id: cloudId, cloud, mesh, summary } = scan.cloud;
    if (insert('clouds', cloudId, cloud.dimension, summary.points, Number(summary.hasNormals))) {
      await chunks.write(cloudId, 'positions', cloud.positions);
      if (cloud.normals) await chunks.write(cloudId, 'normals', cloud.normals);
      if (mesh) {
        const vertices = mesh.vertices === cloud.positions ? undefined : mesh.vertices;
        insert('meshes', cloudId, vertices && vertices.length / 3, mesh.triangles.length / 3);
        if (vertices) await chunks.write(cloudId, 'vertices', vertices);
        await chunks.write(cloudId, 'triangles', mesh.triangles);
      }
    }
    for (const { id, labels } of segmentationsOf(scan)) {
      if (insert('segmentations', id, cloudId)) await chunks.write(id, 'labels', labels);
    }
    for (const { id, name, model } of modelsOf(scan)) {
      insert('models', id, name, ...withChecksum(model));
    }
    insert(
      'scans',
      scan.id,
      position,
      Number(scan.id === activeScanId),
      scan.name,
      scan.kind,
      exactJson(scan.warnings),
      scan.section && exactJson(scan.section),
      cloudId,
      scan.segmentation?.id,
      scan.model?.id,
      scan.sha256,
      scan.volume && exactJson(scan.volume),
    );
    if (scan.step) await writeStep(chunks, scan.id, scan.step);
    if (scan.hidden) await chunks.write(scan.id, 'hidden', Int32Array.from(scan.hidden));
    for (const [order, fit] of scan.fits.entries()) {
      const { id, segmentation, model, result, nominalDeviations } = fit;
      insert('fits', id, scan.id, order, segmentation.id, model.id, ...withChecksum(result));
      if (nominalDeviations) await chunks.write(id, 'deviations', nominalDeviations);
    }
  }
}

/** Writes the whole project. A failure, a cancel or a kill leaves the file at `path` as it was. */
export function saveProject(path: string, project: Project, watcher: Watcher = {}): Promise<void> {
  return replaceFile(path, async (draft) => {
    const database = new Database(draft);
    try {
      // A draft is flushed or thrown away as a whole, so it needs no journal on disk.
      database.pragma('journal_mode = MEMORY');
      database.pragma('synchronous = OFF');
      database.exec('BEGIN');
      migrate(database);
      await writeScans(database, project, watcher);
      database.exec('COMMIT');
    } finally {
      database.close();
    }
  });
}
