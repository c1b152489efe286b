/**
 * The solids that the window draws. They are built one at a time in a solver process of their own,
 * so that neither an edit nor a job waits for one, and the latest few are kept.
 */
import type { FittedScan, SolidView } from '../../shared/operations.ts';
import { Refusal } from '../jobs/refusal.ts';
import type { SpawnSolver } from '../jobs/solver-process.ts';
import { Solver } from '../jobs/solver.ts';
import { presentFit, type Project } from '../project/project.ts';
import { inWindowWords } from './window-words.ts';

/** Enough to undo a few edits, or to go back to another scan, without waiting again. */
const SOLIDS_KEPT = 4;

interface Build {
  fitId: string;
  observed: boolean;
  view: Promise<SolidView>;
}

export class Solids {
  readonly #solver: Solver;
  /** The latest comes first. */
  #builds: Build[] = [];
  #running?: { build: Build; controller: AbortController };

  constructor(spawn: SpawnSolver) {
    this.#solver = new Solver(spawn);
  }

  /** `load` gives the fit, and is called only if its solid is neither kept nor under way. */
  view(fitId: string, observed: boolean, load: () => Promise<FittedScan>): Promise<SolidView> {
    const build =
      this.#builds.find((each) => each.fitId === fitId && each.observed === observed) ??
      this.#start(fitId, observed, load);
    this.#drop(build);
    this.#builds = [build, ...this.#builds].slice(0, SOLIDS_KEPT);
    return build.view;
  }

  /** Call at every change. It stops the build of a fit that is no longer its scan's present one. */
  follow({ scans }: Project): void {
    const fitId = this.#running?.build.fitId;
    if (fitId && !scans.some((scan) => presentFit(scan)?.id === fitId)) this.#stop();
  }

  /** Gives back what is held for a project that is no longer open. */
  forget(): void {
    this.#stop();
    this.#builds = [];
    this.#solver.rest();
  }

  close(): void {
    this.#solver.close();
  }

  #start(fitId: string, observed: boolean, load: () => Promise<FittedScan>): Build {
    this.#stop();
    const controller = new AbortController();
    const view = load()
      .then((fitted) => this.#solver.run('solid', { ...fitted, observed }, controller))
      .then((made) => ({ ...made, warnings: made.warnings.map(inWindowWords) }))
      .finally(() => this.#running?.build === build && (this.#running = undefined));
    const build: Build = { fitId, observed, view };
    view.catch(() => this.#drop(build));
    this.#running = { build, controller };
    return build;
  }

  #stop(): void {
    if (!this.#running) return;
    const { build, controller } = this.#running;
    this.#running = undefined;
    this.#drop(build);
    controller.abort(new Refusal('cancelled', 'Building the solid was cancelled.'));
  }

  #drop(build: Build): void {
    this.#builds = this.#builds.filter((other) => other !== build);
  }
}
