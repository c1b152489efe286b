/** A thread that helps to find a volume's surface. */
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../shared/errors.ts';
import { claimSlices, type SharedTask, type WorkerMessage } from './threads.ts';

try {
  for (const { slice, records } of claimSlices(workerData as SharedTask)) {
    parentPort?.postMessage({ slice, records } satisfies WorkerMessage, [records.buffer]);
  }
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  parentPort?.postMessage({ refusal: error.message } satisfies WorkerMessage);
}
