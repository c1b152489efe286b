/**
 * The solids that the window draws. They are built one at a time in a solver process of their own,
 * so that neither an edit nor a job waits for one, and the latest few are kept.
 */
import { once } from 'node:events';
import type { BuiltSolid, FittedScan, SolidView } from '../../shared/operations.ts';
import { Refusal } from '../jobs/refusal.ts';
import type { SpawnSolver } from '../jobs/solver-process.ts';
import { Solver } from '../jobs/solver.ts';
import { presentFit, shapeIdOf, type Project } from '../project/project.ts';
import { inWindowWords } from './window-words.ts';

/** Enough to undo a few edits, or to go back to another scan, without waiting again. */
const SOLIDS_KEPT = 4;

interface Build {
  shapeId: string;
  observed: boolean;
  solid: Promise<BuiltSolid>;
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
  async view(
    shapeId: string,
    observed: boolean,
    load: () => Promise<FittedScan>,
  ): Promise<SolidView> {
    const build = this.#find(shapeId, observed) ?? this.#start(shapeId, observed, load);
    this.#drop(build);
    this.#builds = [build, ...this.#builds].slice(0, SOLIDS_KEPT);
    const { warnings, contents, mesh, faceLabels } = await build.solid;
    return { warnings: warnings.map(inWindowWords), contents, mesh, faceLabels };
  }

  /** A solid that is kept or under way, for an export to write. Undefined if there is none, or it fails. */
  async kept(
    shapeId: string,
    observed: boolean,
    signal: AbortSignal,
  ): Promise<BuiltSolid | undefined> {
    const solid = this.#find(shapeId, observed)?.solid.catch(() => undefined);
    return Promise.race([solid, once(signal, 'abort').then(() => undefined)]);
  }

  /** Call at every change. It stops the build of a fit that is no longer its scan's present one. */
  follow({ scans }: Project): void {
    const shapeId = this.#running?.build.shapeId;
    const present = scans.flatMap((scan) => presentFit(scan) ?? []).map(shapeIdOf);
    if (shapeId && !present.includes(shapeId)) this.#stop();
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

  #find(shapeId: string, observed: boolean): Build | undefined {
    return this.#builds.find((each) => each.shapeId === shapeId && each.observed === observed);
  }

  #start(shapeId: string, observed: boolean, load: () => Promise<FittedScan>): Build {
    this.#stop();
    const controller = new AbortController();
    const solid = load()
      .then((fitted) => this.#solver.run('solid', { ...fitted, observed }, controller))
      .finally(() => this.#running?.build === build && (this.#running = undefined));
    const build: Build = { shapeId, observed, solid };
    solid.catch(() => this.#drop(build));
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
