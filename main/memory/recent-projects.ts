import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import type { RecentProject } from '../../shared/project.ts';
import { readNote, writeNote } from './notes.ts';

const REMEMBERED = 5;

export class RecentProjects {
  readonly #file: string;
  #paths: string[];

  constructor(folder: string) {
    this.#file = join(folder, 'recent.json');
    this.#paths = this.#read();
  }

  /** The latest first. */
  get list(): RecentProject[] {
    return this.#paths.map((path) => ({ path, name: basename(path) }));
  }

  add(path: string): void {
    // Read again, since another window may have added to the list.
    this.#paths = [...new Set([path, ...this.#read()])].slice(0, REMEMBERED);
    try {
      writeNote(this.#file, this.#paths);
    } catch {
      // The list is a convenience: a home folder that cannot be written must not fail a save.
    }
  }

  #read(): string[] {
    return (readNote(this.#file, z.array(z.string())) ?? []).filter((path) => existsSync(path));
  }
}
