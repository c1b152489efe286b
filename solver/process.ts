/** The solver's one message loop, in an Electron utility process or a Node child process. */
import { InputError } from '../shared/errors.ts';
import type { Piece, PointArray, SolverReply, SolverRequest } from '../shared/messages.ts';
import type { OperationContext } from '../shared/operations.ts';
import type { Progress } from '../shared/progress.ts';
import { operations } from './operations/index.ts';

/** Often enough for a smooth progress bar. */
const PROGRESS_INTERVAL_MILLISECONDS = 50;

interface ParentPort {
  postMessage(reply: SolverReply): void;
  on(event: 'message', listener: (message: { data: SolverRequest }) => void): void;
}

const { parentPort } = process as { parentPort?: ParentPort };
const heldValues = new Map<number, object>();

function send(reply: SolverReply): void {
  if (parentPort) parentPort.postMessage(reply);
  else process.send?.(reply);
}

function throttledProgress(): Progress {
  let lastStage = '';
  let lastTime = 0;
  return (stage, fraction) => {
    const time = performance.now();
    if (stage === lastStage && time - lastTime < PROGRESS_INTERVAL_MILLISECONDS) return;
    [lastStage, lastTime] = [stage, time];
    send({ type: 'progress', stage, fraction });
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
    send({ type: 'done', output });
  } catch (thrown) {
    const { message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    send({ type: 'failed', badInput: thrown instanceof InputError, message, stack });
  }
}

function addPiece({ id, key, length, start, values }: Piece): void {
  const value = heldValues.get(id);
  const fields = value as Record<string, PointArray>;
  let array = key === undefined ? (value as PointArray) : fields[key];
  if (start === 0) {
    array = new (values.constructor as new (length: number) => PointArray)(length);
    if (key === undefined) heldValues.set(id, array);
    else fields[key] = array;
  }
  array.set(values, start);
}

function receive(request: SolverRequest): void {
  if (request.type === 'hold') heldValues.set(request.id, request.value);
  else if (request.type === 'piece') addPiece(request);
  else if (request.type === 'release') heldValues.delete(request.id);
  else void run(request);
}

if (parentPort) {
  parentPort.on('message', ({ data }) => receive(data));
} else {
  process.on('message', receive);
  process.on('disconnect', () => process.exit());
}
send({ type: 'ready' });
