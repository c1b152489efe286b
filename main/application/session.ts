/** What one running Nfold has open, and the state that its window watches. */
import { EventEmitter, once } from 'node:events';
import { basename, join } from 'node:path';
import { catalog } from '../../resources/examples/catalog.ts';
import type { ApplicationState } from '../../shared/api.ts';
import { InputError } from '../../shared/errors.ts';
import { Jobs } from '../jobs/jobs.ts';
import { Refusal } from '../jobs/refusal.ts';
import type { SpawnSolver } from '../jobs/solver-process.ts';
import { Solver } from '../jobs/solver.ts';
import { RecentProjects } from '../memory/recent-projects.ts';
import { Recovery } from '../memory/recovery.ts';
import { stateFolder } from '../memory/state-folder.ts';
import { History } from '../project/history.ts';
import { EMPTY_PROJECT, type Project, type StoredScan, summarizeScan } from '../project/project.ts';
import { DroppedFiles } from './dropped-files.ts';
import { Editor } from './editor.ts';
import { Solids } from './solids.ts';

/** Well inside the time after which a browser gives up on a request. */
const LONGEST_WAIT_MILLISECONDS = 15_000;

export interface ProjectFile {
  path: string;
  /** Differs once anything else has written the file. */
  stamp?: string;
}

export class Session {
  readonly jobs = new Jobs(() => this.#announce());
  readonly solver: Solver;
  /** For slices and previews, which must neither hold up a job nor end with a cancelled one. */
  readonly viewingSolver: Solver;
  /** For the triangles that the window shades, which must not hold up its slices. */
  readonly meshingSolver: Solver;
  /** Where an example that is a file is written. */
  readonly exampleFolder: string;
  readonly editor: Editor;
  readonly solids: Solids;
  readonly recovery: Recovery;
  readonly dropped = new DroppedFiles();
  /** Where the file dialogs start. */
  folder = process.cwd();

  readonly #recent: RecentProjects;
  readonly #spareSolver: Solver;
  readonly #changes = new EventEmitter().setMaxListeners(0);
  #revision = 1;
  #history = new History(EMPTY_PROJECT);
  #savedScans = EMPTY_PROJECT.scans;
  #file?: ProjectFile;

  constructor(spawn: SpawnSolver, memory = stateFolder()) {
    this.recovery = new Recovery(memory, () => this.#announce());
    this.#recent = new RecentProjects(memory);
    this.solver = new Solver(spawn);
    this.viewingSolver = new Solver(spawn);
    this.meshingSolver = new Solver(spawn);
    this.exampleFolder = join(memory, 'examples');
    this.editor = new Editor(this, spawn);
    this.solids = new Solids(spawn);
    this.#spareSolver = new Solver(spawn);
  }

  get project(): Project {
    return this.#history.present;
  }

  get file(): ProjectFile | undefined {
    return this.#file;
  }

  get name(): string {
    return this.#file ? basename(this.#file.path) : (this.project.scans[0]?.name ?? 'Untitled');
  }

  get modified(): boolean {
    return this.project.scans !== this.#savedScans;
  }

  /** For what the window needs in order to draw, which must not wait behind a long job. */
  get idleSolver(): Solver {
    return this.jobs.busy ? this.#spareSolver : this.solver;
  }

  get state(): ApplicationState {
    const { scans, activeScanId } = this.project;
    return {
      revision: this.#revision,
      project: {
        name: this.name,
        path: this.#file?.path,
        modified: this.modified,
        scans: scans.map(summarizeScan),
        activeScanId,
        ...this.#history.titles,
      },
      job: this.jobs.latest,
      recent: this.#recent.list,
      unsaved: this.recovery.offers,
      recoveryFailure: this.recovery.failure,
      examples: catalog,
    };
  }

  /** Resolves when the revision is past `revision`, or some seconds have gone by. */
  async changeAfter(revision: number): Promise<void> {
    if (this.#revision > revision) return;
    const signal = AbortSignal.timeout(LONGEST_WAIT_MILLISECONDS);
    await once(this.#changes, 'change', { signal }).catch(() => {});
  }

  /** The first thing that `search` finds in any scan, or in one that an edit has just replaced. */
  find<Found>(what: string, search: (scan: StoredScan) => Found | false | undefined): Found {
    const { scans } = this.project;
    const replaced = this.editor.replaced.filter(({ id }) => scans.some((scan) => scan.id === id));
    for (const scan of [...scans, ...replaced]) {
      const found = search(scan);
      if (found) return found;
    }
    throw new InputError(`The open project has no such ${what}.`);
  }

  refuseToLoseWork(discard: boolean | undefined): void {
    this.jobs.refuseIfBusy();
    if (!this.modified || discard) return;
    throw new Refusal('unsaved', `${this.state.project.name} has changes that are not saved.`);
  }

  /** Puts another project in the open one's place, with nothing to undo. */
  replace(project: Project, file?: ProjectFile, { saved = true } = {}): void {
    this.#history = new History(project);
    this.editor.forget();
    this.solids.forget();
    this.viewingSolver.rest();
    this.markSaved(saved ? project : EMPTY_PROJECT, file);
  }

  markSaved(project: Project, file?: ProjectFile): void {
    this.#savedScans = project.scans;
    this.#file = file;
    if (file) this.#recent.add(file.path);
    this.#announce();
  }

  /** One undo step. Outside a job, refuse first if one is running. */
  edit(title: string, project: Project): void {
    this.#history.edit(title, project);
    this.#announce();
  }

  /** Changes a scan in a way that is no edit: it makes no undo step, and no unsaved work. */
  amend(scan: StoredScan): void {
    const scans = this.project.scans.map((other) => (other.id === scan.id ? scan : other));
    if (!this.modified) this.#savedScans = scans;
    this.#history.present = { ...this.project, scans };
    this.#announce();
  }

  step(direction: 'undo' | 'redo'): void {
    this.jobs.refuseIfBusy();
    this.#history[direction]();
    this.#announce();
  }

  selectScan(scanId: string): void {
    const { id } = this.find('scan', (scan) => scan.id === scanId && scan);
    this.#history.present = { ...this.project, activeScanId: id };
    this.#announce();
  }

  /** Unsaved work is offered back by the next run, unless the user chose to `discard` it. */
  async close({ discard = false } = {}): Promise<void> {
    const cancelled = this.jobs.cancel();
    this.solver.close();
    this.viewingSolver.close();
    this.meshingSolver.close();
    this.editor.close();
    this.solids.close();
    this.#spareSolver.close();
    await cancelled;
    if (discard) this.replace(EMPTY_PROJECT);
    await Promise.all([this.recovery.close(), this.dropped.clear()]);
  }

  #announce(): void {
    this.#revision++;
    const { name, file, project } = this;
    this.recovery.follow(this.modified ? { name, file, project } : undefined);
    if (!this.jobs.busy) this.#spareSolver.rest();
    this.editor.follow();
    this.solids.follow(project);
    this.#changes.emit('change');
  }
}
