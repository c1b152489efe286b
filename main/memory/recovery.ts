/**
 * Keeps a copy of unsaved work, and offers back the copies whose process has ended. Each copy is a
 * folder with an ordinary project file and a note of whose it is.
 */
import { randomUUID } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../shared/errors.ts';
import { isRunning } from '../../shared/node/replace-file.ts';
import type { UnsavedWork } from '../../shared/project.ts';
import { loadProject } from '../project/load-project.ts';
import type { Project } from '../project/project.ts';
import { saveProject } from '../project/save-project.ts';
import { readNote, writeNote } from './notes.ts';

/** After an edit: long enough for its refit to be shown first. */
const PAUSE_MILLISECONDS = 400;
/** Copying a large project takes no more than this share of the time. */
const LARGEST_SHARE = 0.1;

const noteSchema = z.object({
  name: z.string(),
  file: z.object({ path: z.string(), stamp: z.string().optional() }).optional(),
  host: z.string(),
  processId: z.number(),
});

export type Work = Pick<z.infer<typeof noteSchema>, 'name' | 'file'> & { project: Project };

/** The copies of this process. Another with its number is from before a restart. */
const own = new Set<string>();

export class Recovery {
  /** Why the last copy could not be made. */
  failure?: string;
  /** The latest first. */
  offers: UnsavedWork[];

  readonly #folder: string;
  readonly #onChange: () => void;
  #id = this.#newId();
  #wanted?: Work;
  #kept?: Work;
  #timer?: NodeJS.Timeout;
  #pause = PAUSE_MILLISECONDS;
  #writing = Promise.resolve();

  constructor(stateFolder: string, onChange: () => void) {
    this.#folder = join(stateFolder, 'unsaved');
    this.#onChange = onChange;
    this.offers = this.#findOffers();
  }

  /** Told at every change what is unsaved, if anything. */
  follow(work: Work | undefined): void {
    if (work?.project.scans === this.#wanted?.project.scans) return;
    this.#wanted = work;
    if (!work) void this.flush();
    else this.#timer ??= setTimeout(() => void this.flush(), this.#pause).unref();
  }

  /** Resolves when the copy is up to date. */
  flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return (this.#writing = this.#writing.then(() => this.#write()));
  }

  /** The copy stays, as this process's own, until the work is saved or discarded. */
  async takeBack(id: string, watcher: Parameters<typeof loadProject>[1]): Promise<Work> {
    const note = this.#noteOfOffer(id);
    const work = { ...note, project: await loadProject(this.#projectPath(id), watcher) };
    this.#wanted = undefined;
    await this.flush();
    own.add((this.#id = id));
    this.#wanted = this.#kept = work;
    this.#writeNote(work);
    this.offers = this.#findOffers();
    return work;
  }

  async discard(id: string): Promise<void> {
    this.#noteOfOffer(id);
    await rm(join(this.#folder, id), { recursive: true, force: true });
    this.offers = this.#findOffers();
    this.#onChange();
  }

  /** Leaves the copy for the next run to offer. */
  async close(): Promise<void> {
    await this.flush();
    own.delete(this.#id);
  }

  #newId(): string {
    const id = randomUUID();
    own.add(id);
    return id;
  }

  #projectPath(id: string): string {
    return join(this.#folder, id, 'work.nfold');
  }

  #noteOf(id: string): z.infer<typeof noteSchema> | undefined {
    return readNote(join(this.#folder, id, 'note.json'), noteSchema);
  }

  #noteOfOffer(id: string): z.infer<typeof noteSchema> {
    this.offers = this.#findOffers();
    const note = this.offers.some((offer) => offer.id === id) && this.#noteOf(id);
    if (note) return note;
    this.#onChange();
    throw new InputError('That unsaved work has been restored or discarded in another window.');
  }

  #writeNote({ name, file }: Work): void {
    const note = { name, file, host: hostname(), processId: process.pid };
    writeNote(join(this.#folder, this.#id, 'note.json'), note);
  }

  #findOffers(): UnsavedWork[] {
    let ids: string[];
    try {
      ids = readdirSync(this.#folder);
    } catch {
      return [];
    }
    const offers = ids.flatMap((id): UnsavedWork[] => {
      const note = this.#noteOf(id);
      if (!note || own.has(id) || note.host !== hostname()) return [];
      if (note.processId !== process.pid && isRunning(note.processId)) return [];
      const time = statSync(this.#projectPath(id), { throwIfNoEntry: false })?.mtimeMs;
      if (time !== undefined) return [{ id, name: note.name, path: note.file?.path, time }];
      // Its process ended before the first copy was complete.
      rm(join(this.#folder, id), { recursive: true, force: true }).catch(() => {});
      return [];
    });
    return offers.sort((a, b) => b.time - a.time);
  }

  async #write(): Promise<void> {
    const work = this.#wanted;
    if (work === this.#kept) return;
    const began = performance.now();
    const before = this.failure;
    try {
      if (work) {
        this.#writeNote(work);
        await saveProject(this.#projectPath(this.#id), work.project);
      } else await rm(join(this.#folder, this.#id), { recursive: true, force: true });
      this.#kept = work;
      this.failure = undefined;
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      this.failure = work && `Unsaved work would not survive a crash, so save often. ${cause}`;
    }
    this.#pause = Math.max(PAUSE_MILLISECONDS, (performance.now() - began) / LARGEST_SHARE);
    if (this.failure !== before) this.#onChange();
  }
}
