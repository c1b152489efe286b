/**
 * Edits of segments and model. They are made in the order asked for, each with a refit on moments,
 * in a solver process of their own so that nothing delays them. None is a job, and the polish that
 * follows is no undo step.
 */
import { randomUUID } from 'node:crypto';
import type { Edit, EditReport, GrowPreview, GrowRequest } from '../../shared/edits.ts';
import type { Measurement } from '../../shared/measurement.ts';
import type { EditInput, RefitInput } from '../../shared/operations.ts';
import type { FitResult } from '../../shared/result.ts';
import { placementOf } from '../../shared/section.ts';
import type { Jobs } from '../jobs/jobs.ts';
import { Refusal } from '../jobs/refusal.ts';
import type { SpawnSolver } from '../jobs/solver-process.ts';
import { Solver } from '../jobs/solver.ts';
import {
  findingsOf,
  presentFit,
  storeSegmentation,
  withModel,
  withScan,
  type Project,
  type StoredFit,
  type StoredScan,
} from '../project/project.ts';
import { remeasured } from './remeasure.ts';

/** Lets the window fetch what it draws of the refit first, and the next edit spare the polish. */
const POLISH_DELAY_MILLISECONDS = 150;
/** An outdated polish is let finish for this long, since stopping it costs the solver its points. */
const OUTDATED_POLISH_MILLISECONDS = 1000;
/** The window may still ask for what these held. */
const REPLACED_SCANS_KEPT = 8;

/** What the editor needs of the session that owns it. */
interface Session {
  readonly jobs: Jobs;
  readonly solver: Solver;
  readonly project: Project;
  find<Found>(what: string, search: (scan: StoredScan) => Found | false | undefined): Found;
  edit(title: string, project: Project): void;
  amend(scan: StoredScan): void;
}

export class Editor {
  readonly #session: Session;
  readonly #solver: Solver;
  readonly #polishes = new WeakMap<StoredFit, Promise<FitResult>>();
  #queue: Promise<unknown> = Promise.resolve();
  #editing = new AbortController();
  #polishing = new AbortController();
  #timer?: NodeJS.Timeout;
  #closed = false;
  #replaced: StoredScan[] = [];

  constructor(session: Session, spawn: SpawnSolver) {
    this.#session = session;
    this.#solver = new Solver(spawn);
  }

  /** Resolves when every edit asked for so far is made or refused. */
  get done(): Promise<unknown> {
    return this.#queue;
  }

  /** Scans as they were before the last few edits and polishes, the latest first. */
  get replaced(): readonly StoredScan[] {
    return this.#replaced;
  }

  edit(scanId: string, edit: Edit): Promise<EditReport> {
    return this.#inTurn((signal) => this.#make(scanId, edit, signal));
  }

  /** Replaces the model's measurements, and takes those that are new. The fit's geometry stays. */
  measure(scanId: string, measurements: Measurement[]): Promise<void> {
    return this.#inTurn(async (signal) => {
      const session = this.#session;
      session.jobs.refuseIfBusy();
      await this.settle(signal);
      const before = this.#scan(scanId);
      const { title, fit } = await remeasured(before, measurements, this.#solver, signal);
      const scan = this.#unchanged(before);
      const fits = scan.fits.map((each) => (each === presentFit(scan) ? fit : each));
      this.#keep(scan);
      session.edit(title, withScan(session.project, { ...scan, model: fit.model, fits }));
    });
  }

  previewGrow(scanId: string, request: GrowRequest): Promise<GrowPreview | undefined> {
    const input = { ...this.#inputOf(this.#scan(scanId)), ...request };
    return this.#solver.run('previewGrow', input, this.#editing);
  }

  /** Sends the points and takes their moments, so that the first edit is as quick as the rest. */
  async prepare(scanId: string): Promise<void> {
    const scan = this.#scan(scanId);
    const fit = presentFit(scan);
    if (!fit) return;
    await this.#solver.run('refit', this.#refitOf(scan, fit, false), this.#editing);
  }

  /** Drops the edits that are not made yet. */
  cancel(): void {
    this.#editing.abort(new Refusal('cancelled', 'The edit was cancelled.'));
    this.#editing = new AbortController();
  }

  /** Call at every change: a provisional fit may have become the present one, as by an undo. */
  follow(): void {
    clearTimeout(this.#timer);
    if (this.#session.jobs.busy || this.#closed) return;
    this.#timer = setTimeout(
      () => this.settle().catch(() => {}),
      POLISH_DELAY_MILLISECONDS,
    ).unref();
  }

  /** Polishes every scan's present fit that is still provisional. */
  async settle(signal?: AbortSignal): Promise<void> {
    for (const scan of this.#session.project.scans) {
      const fit = presentFit(scan);
      if (!fit?.result.provisional) continue;
      const result = await this.polished(scan, fit, signal);
      const now = this.#session.project.scans.find(({ id }) => id === scan.id);
      if (!now?.fits.includes(fit)) continue;
      const fits = now.fits.map((each) =>
        each === fit ? { ...fit, id: randomUUID(), result } : each,
      );
      this.#keep(now);
      this.#session.amend({ ...now, fits });
    }
  }

  /** The final result of a fit. */
  async polished(scan: StoredScan, fit: StoredFit, signal?: AbortSignal): Promise<FitResult> {
    if (!fit.result.provisional) return fit.result;
    const polish = this.#polishes.get(fit) ?? this.#polish(scan, fit);
    this.#polishes.set(fit, polish);
    const stop = (): void => this.#stopPolishing(0);
    signal?.addEventListener('abort', stop);
    try {
      return await polish;
    } catch (error) {
      // It was stopped as outdated, and a job wants it after all.
      const stopped = error instanceof Refusal && error.code === 'cancelled';
      if (!stopped || !signal || signal.aborted || this.#closed) throw error;
      return await this.polished(scan, fit, signal);
    } finally {
      signal?.removeEventListener('abort', stop);
    }
  }

  /** Gives back what is held for a project that is no longer open. */
  forget(): void {
    this.#replaced = [];
    this.cancel();
    this.#stopPolishing(0);
    this.#solver.rest();
  }

  close(): void {
    this.#closed = true;
    this.#solver.close();
  }

  async #make(scanId: string, edit: Edit, signal: AbortSignal): Promise<EditReport> {
    const session = this.#session;
    session.jobs.refuseIfBusy();
    const before = this.#scan(scanId);
    const output = await this.#solver.run('edit', { ...this.#inputOf(before), edit }, { signal });
    const { title, labels, model, result, ...report } = output;

    const scan = this.#unchanged(before);
    const segmentation = labels ? storeSegmentation(labels) : scan.segmentation;
    const stored = model && withModel(scan, scan.model?.name ?? 'Model', model).model;
    const outdated = presentFit(scan);
    const fits = scan.fits.filter((fit) => !(fit === outdated && fit.live));
    if (result && stored && segmentation) {
      // The polish brings the comparison with a nominal up to date.
      const { volume, nominal, status } = outdated?.result ?? {};
      fits.push({
        id: randomUUID(),
        model: stored,
        segmentation,
        result: { ...result, ...placementOf(scan.section ?? {}), volume, nominal },
        nominalDeviations: outdated?.nominalDeviations,
        cause: status === result.status ? outdated?.cause : title,
        live: true,
      });
    }
    this.#keep(scan);
    this.#stopPolishing(OUTDATED_POLISH_MILLISECONDS);
    const hidden = scan.hidden?.filter((label) =>
      segmentation?.summary.segments.some((segment) => segment.label === label),
    );
    const edited = { ...scan, segmentation, hidden, model: stored, fits };
    session.edit(title, withScan(session.project, edited));
    return report;
  }

  async #polish(scan: StoredScan, fit: StoredFit): Promise<FitResult> {
    const { signal } = this.#polishing;
    try {
      const input = this.#refitOf(scan, fit, true);
      const result = await this.#session.solver.run('refit', input, { signal });
      return { ...result, ...placementOf(fit.result), findings: fit.result.findings };
    } catch (error) {
      this.#polishes.delete(fit);
      if (signal.aborted) this.follow();
      throw error;
    }
  }

  #stopPolishing(milliseconds: number): void {
    const running = this.#polishing;
    this.#polishing = new AbortController();
    const reason = new Refusal('cancelled', 'The polish was cancelled.');
    setTimeout(() => running.abort(reason), milliseconds).unref();
  }

  #refitOf(scan: StoredScan, fit: StoredFit, polish: boolean): RefitInput {
    const { segmentation, model, result, nominalDeviations } = fit;
    return {
      cloud: scan.cloud.cloud,
      labels: segmentation.labels,
      model: model.model,
      result,
      nominalDeviations: polish ? nominalDeviations : undefined,
      polish,
    };
  }

  #inTurn<Made>(work: (signal: AbortSignal) => Promise<Made>): Promise<Made> {
    const { signal } = this.#editing;
    const made = this.#queue.then(() => work(signal));
    this.#queue = made.catch(() => {});
    return made;
  }

  #inputOf(scan: StoredScan): Omit<EditInput, 'edit'> {
    return {
      cloud: scan.cloud.cloud,
      labels: scan.segmentation?.labels,
      model: scan.model?.model,
      result: presentFit(scan)?.result,
      findings: findingsOf(scan),
    };
  }

  /** The scan as it is now, if it still has the model and segments from which an edit started. */
  #unchanged(before: StoredScan): StoredScan {
    this.#session.jobs.refuseIfBusy();
    const scan = this.#scan(before.id);
    if (scan.model !== before.model || scan.segmentation !== before.segmentation) {
      throw new Refusal('busy', `${scan.name} changed while the edit was being made. Try again.`);
    }
    return scan;
  }

  #scan(scanId: string): StoredScan {
    return this.#session.find('scan', (scan) => scan.id === scanId && scan);
  }

  #keep(scan: StoredScan): void {
    this.#replaced = [scan, ...this.#replaced].slice(0, REPLACED_SCANS_KEPT);
  }
}
