/** Long work that the user started: one job at a time, with progress and cancel. */
import type { Job } from '../../shared/api.ts';
import type { Progress } from '../../shared/progress.ts';
import { failureOf, Refusal } from './refusal.ts';

export interface JobContext {
  progress: Progress;
  signal: AbortSignal;
}

export class Jobs {
  readonly #onChange: () => void;
  #latest?: Job;
  #running?: { controller: AbortController; over: Promise<void> };

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** The running job, or else the last one. */
  get latest(): Job | undefined {
    return this.#latest;
  }

  get busy(): boolean {
    return this.#running !== undefined;
  }

  refuseIfBusy(): void {
    if (!this.busy) return;
    throw new Refusal('busy', `${this.#latest?.title} is still going on. Wait, or cancel it.`);
  }

  async run<Output>(title: string, work: (job: JobContext) => Promise<Output>): Promise<Output> {
    this.refuseIfBusy();
    const controller = new AbortController();
    const over = Promise.withResolvers<void>();
    this.#running = { controller, over: over.promise };
    const id = (this.#latest?.id ?? 0) + 1;
    let job: Job = { id, title, status: 'running', stage: title, fraction: 0 };
    const update = (change: Partial<Job>): void => {
      this.#latest = job = { ...job, ...change };
      this.#onChange();
    };
    update({});
    try {
      const output = await work({
        signal: controller.signal,
        progress: (stage, fraction) => update({ stage, fraction }),
      });
      this.#latest = { ...job, status: 'done', fraction: 1 };
      return output;
    } catch (error) {
      const { code, message } = failureOf(error);
      this.#latest =
        code === 'cancelled'
          ? { ...job, status: 'cancelled' }
          : { ...job, status: 'failed', error: message };
      throw error;
    } finally {
      this.#running = undefined;
      this.#onChange();
      over.resolve();
    }
  }

  /** Resolves when the running job, if there is one, is over. */
  async cancel(): Promise<void> {
    const running = this.#running;
    running?.controller.abort(new Refusal('cancelled', `${this.#latest?.title} was cancelled.`));
    await running?.over;
  }
}
