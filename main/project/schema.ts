/** The tables of a `.nfold` file; docs/project-file.md describes them. */
import type { Database } from 'better-sqlite3';

/** "NFLD", in the file's header. */
export const APPLICATION_ID = 0x4e464c44;

/** Entry n takes a file from version n to n + 1. Once released, an entry never changes. */
const migrations = [
  {
    description: 'Scans, clouds, meshes, segmentations, models and fits',
    statements: `
      CREATE TABLE migrations (version INTEGER PRIMARY KEY, description TEXT NOT NULL) STRICT;
      CREATE TABLE chunks (
        owner TEXT NOT NULL,
        field TEXT NOT NULL,
        start INTEGER NOT NULL,
        checksum INTEGER NOT NULL,
        bytes BLOB NOT NULL,
        PRIMARY KEY (owner, field, start)
      ) STRICT;
      CREATE TABLE clouds (
        id TEXT PRIMARY KEY,
        dimension INTEGER NOT NULL,
        points INTEGER NOT NULL,
        has_normals INTEGER NOT NULL
      ) STRICT;
      CREATE TABLE meshes (
        cloud_id TEXT PRIMARY KEY REFERENCES clouds,
        vertices INTEGER,
        triangles INTEGER NOT NULL
      ) STRICT;
      CREATE TABLE segmentations (
        id TEXT PRIMARY KEY,
        cloud_id TEXT NOT NULL REFERENCES clouds
      ) STRICT;
      CREATE TABLE models (
        id TEXT PRIMARY KEY,
        name TEXT NOT NULL,
        json TEXT NOT NULL,
        checksum INTEGER NOT NULL
      ) STRICT;
      CREATE TABLE scans (
        id TEXT PRIMARY KEY,
        position INTEGER NOT NULL,
        active INTEGER NOT NULL,
        name TEXT NOT NULL,
        kind TEXT NOT NULL,
        warnings TEXT NOT NULL,
        section TEXT,
        cloud_id TEXT NOT NULL REFERENCES clouds,
        segmentation_id TEXT REFERENCES segmentations,
        model_id TEXT REFERENCES models,
        sha256 TEXT,
        volume TEXT
      ) STRICT;
      CREATE TABLE fits (
        id TEXT PRIMARY KEY,
        scan_id TEXT NOT NULL REFERENCES scans,
        position INTEGER NOT NULL,
        segmentation_id TEXT NOT NULL REFERENCES segmentations,
        model_id TEXT NOT NULL REFERENCES models,
        json TEXT NOT NULL,
        checksum INTEGER NOT NULL
      ) STRICT;`,
  },
];

export const FORMAT_VERSION = migrations.length;

/** Brings an empty or older database to the present format. */
export function migrate(database: Database): void {
  const from = database.pragma('user_version', { simple: true }) as number;
  migrations.slice(from).forEach(({ description, statements }, index) => {
    database.exec(statements);
    database.prepare('INSERT INTO migrations VALUES (?, ?)').run(from + index + 1, description);
  });
  database.pragma(`application_id = ${APPLICATION_ID}`);
  database.pragma(`user_version = ${FORMAT_VERSION}`);
}
