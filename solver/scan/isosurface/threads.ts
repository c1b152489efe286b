/** Shares a volume's slices among all cores. Each thread claims a run of slices at a time. */
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../../shared/errors.ts';
import type { Progress } from '../../../shared/progress.ts';
import { bytesOf } from '../voxels/volume.ts';
import { CrossingFinder, type SurfaceTask } from './crossings.ts';
import { marginFor } from './placement.ts';
import { ThinnedPoints } from './thinning.ts';

export interface SharedTask extends SurfaceTask {
  threads: number;
  /** One number each, in memory that the threads share. */
  nextSlice: Int32Array;
  cutoff: Float32Array;
}

interface SlicePoints {
  slice: number;
  records: Float32Array<ArrayBuffer>;
}

export type WorkerMessage = SlicePoints | { refusal: string };

/** The build puts the worker beside every other module. */
const WORKER_ENTRY = join(
  import.meta.dirname,
  import.meta.filename.endsWith('.ts') ? 'worker.ts' : 'surface-worker.js',
);
/** One thread is used for each so many voxels. Fewer are done before a thread has started. */
const VOXELS_A_THREAD = 6_000_000;
/** The memory allowed for the slabs of all threads together. */
const SLAB_BYTES = 400 * 2 ** 20;
/** The fewest slices in a run. Each run rereads the slices beside it, which a shorter one would not repay. */
const SHORTEST_RUN = 8;

/** Claims runs of slices and yields their points. Runs shorten towards the end, so threads finish together. */
export function* claimSlices(task: SharedTask): Generator<SlicePoints> {
  const finder = new CrossingFinder(task);
  const end = task.box.max[2] + 1;
  for (;;) {
    const left = end - Atomics.load(task.nextSlice, 0);
    const run = Math.max(SHORTEST_RUN, Math.ceil(left / (2 * task.threads)));
    const first = Atomics.add(task.nextSlice, 0, run);
    if (first >= end) return;
    for (let slice = first; slice < Math.min(end, first + run); slice++) {
      yield { slice, records: finder.find(slice, task.cutoff[0]) };
    }
  }
}

function threadsFor({ volume, edges, box }: SurfaceTask): number {
  const sliceVoxels = volume.size[0] * volume.size[1];
  const slabBytes = sliceVoxels * bytesOf(volume.type) * (2 * marginFor(edges) + 2);
  const worthwhile = (sliceVoxels * (box.max[2] - box.min[2] + 1)) / VOXELS_A_THREAD;
  const affordable = Math.max(2, SLAB_BYTES / slabBytes);
  return Math.max(1, Math.floor(Math.min(availableParallelism(), worthwhile, affordable)));
}

export async function findPoints(
  task: SurfaceTask,
  maxPoints: number,
  progress?: Progress,
  threads = threadsFor(task),
): Promise<ThinnedPoints> {
  const { min, max } = task.box;
  const shared: SharedTask = {
    ...task,
    threads,
    nextSlice: new Int32Array(new SharedArrayBuffer(4)).fill(min[2]),
    cutoff: new Float32Array(new SharedArrayBuffer(4)).fill(1),
  };
  const points = new ThinnedPoints(maxPoints);
  const total = max[2] - min[2] + 1;
  let done = 0;
  let failure: unknown;
  let wake = (): void => {};
  const fail = (error: unknown): void => {
    failure ??= error;
    wake();
  };
  const receive = (message: WorkerMessage): void => {
    if ('refusal' in message) return fail(new InputError(message.refusal));
    points.add(message.slice - min[2], message.records);
    shared.cutoff[0] = points.cutoff;
    done++;
    progress?.('Finding the surface', done / total);
    if (done === total) wake();
  };
  const workers = Array.from({ length: threads - 1 }, () =>
    new Worker(WORKER_ENTRY, { workerData: shared }).on('message', receive).on('error', fail),
  );
  try {
    for (const message of claimSlices(shared)) {
      receive(message);
      await setImmediate();
      if (failure) break;
    }
    if (done < total && !failure) await new Promise<void>((resolve) => (wake = resolve));
    if (failure) throw failure;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  points.thin();
  return points;
}
