/** The solver's one message loop, in an Electron utility process or a Node child process. */
import { InputError } from '../shared/errors.ts';
import type { SolverReply, SolverRequest } from '../shared/messages.ts';
import type { OperationContext } from '../shared/operations.ts';
import { inPieces, joinPieces, type Part } from '../shared/pieces.ts';
import type { Progress } from '../shared/progress.ts';
import { operations } from './operations/index.ts';

/** Often enough for a smooth progress bar. */
const PROGRESS_INTERVAL_MILLISECONDS = 50;

interface ParentPort {
  postMessage(reply: Part<SolverReply>): void;
  on(event: 'message', listener: (message: { data: Part<SolverRequest> }) => void): void;
}

const { parentPort } = process as { parentPort?: ParentPort };
const heldValues = new Map<number, object>();

/** Sends at once, and resolves when it is time for the next part. */
function send(reply: Part<SolverReply>): Promise<void> {
  return new Promise((resolve) => {
    if (!parentPort) return void process.send?.(reply, () => resolve());
    parentPort.postMessage(reply);
    setImmediate(resolve);
  });
}

function throttledProgress(): Progress {
  let lastStage = '';
  let lastTime = 0;
  return (stage, fraction) => {
    const time = performance.now();
    if (stage === lastStage && time - lastTime < PROGRESS_INTERVAL_MILLISECONDS) return;
    [lastStage, lastTime] = [stage, time];
    void send({ type: 'progress', stage, fraction });
  };
}

async function run({ name, input, held }: SolverRequest & { type: 'run' }): Promise<void> {
  try {
    const fields = Object.entries(held).map(([field, id]) => [field, heldValues.get(id)]);
    const operation = operations[name] as (input: object, context: OperationContext) => unknown;
    const output = await operation(
      { ...input, ...Object.fromEntries(fields) },
      { progress: throttledProgress() },
    );
    for (const part of inPieces<SolverReply>({ type: 'done', output })) await send(part);
  } catch (thrown) {
    const { message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    await send({ type: 'failed', badInput: thrown instanceof InputError, message, stack });
  }
}

const receive = joinPieces<SolverRequest>((request) => {
  if (request.type === 'hold') heldValues.set(request.id, request.value);
  else if (request.type === 'release') heldValues.delete(request.id);
  else void run(request);
});

if (parentPort) {
  parentPort.on('message', ({ data }) => receive(data));
} else {
  process.on('message', receive);
  process.on('disconnect', () => process.exit());
}
void send({ type: 'ready' });
