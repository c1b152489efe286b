/**
 * Runs operations in the solver process, one at a time. A cancel kills the process, so it takes
 * effect at once, even inside a loop that never yields. The next operation starts a new one.
 */
import { InputError } from '../../shared/errors.ts';
import type { SolverReply } from '../../shared/messages.ts';
import type { OperationInput, OperationName, OperationOutput } from '../../shared/operations.ts';
import { inPieces, joinPieces } from '../../shared/pieces.ts';
import type { Progress } from '../../shared/progress.ts';
import { HeldInputs } from './held-inputs.ts';
import { Refusal } from './refusal.ts';
import type { SolverProcess, SpawnSolver } from './solver-process.ts';

export interface RunOptions {
  progress?: Progress;
  signal?: AbortSignal;
}

interface Call {
  progress?: Progress;
  name: OperationName;
  input: object;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

interface Connection {
  process: SolverProcess;
  held: HeldInputs;
  ready: boolean;
}

export class Solver {
  readonly #spawn: SpawnSolver;
  /** The first is with the process, or waits for it to be ready. */
  #calls: Call[] = [];
  #connection?: Connection;
  #closed = false;

  constructor(spawn: SpawnSolver) {
    this.#spawn = spawn;
  }

  async run<Name extends OperationName>(
    name: Name,
    input: OperationInput<Name>,
    { progress, signal }: RunOptions = {},
  ): Promise<OperationOutput<Name>> {
    signal?.throwIfAborted();
    if (this.#closed) throw new Refusal('cancelled', 'Nfold is closing.');
    const { promise, resolve, reject } = Promise.withResolvers<unknown>();
    const call: Call = { name, input, progress, resolve, reject };
    const abort = (): void => this.#abandon(call, signal?.reason);
    signal?.addEventListener('abort', abort);
    if (this.#calls.push(call) === 1) void this.#dispatch();
    try {
      return (await promise) as OperationOutput<Name>;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Gives back the process's memory, unless it is at work. */
  rest(): void {
    if (this.#calls.length === 0) this.#disconnect();
  }

  close(): void {
    this.#closed = true;
    this.#disconnect();
    for (const call of this.#calls.splice(0)) {
      call.reject(new Refusal('cancelled', 'Nfold is closing.'));
    }
  }

  async #dispatch(): Promise<void> {
    const [call] = this.#calls;
    if (!call) return;
    try {
      const { process, held, ready } = (this.#connection ??= this.#connect());
      if (!ready) return;
      for (const part of held.requestsFor(call.name, call.input).flatMap(inPieces)) {
        await process.send(part);
        if (call !== this.#calls[0]) return;
      }
    } catch (error) {
      this.#abandon(call, error);
    }
  }

  #connect(): Connection {
    const connection: Connection = {
      held: new HeldInputs(),
      ready: false,
      process: this.#spawn({
        onReply: joinPieces<SolverReply>((reply) => {
          if (this.#connection === connection) this.#receive(connection, reply);
        }),
        onExit: (cause) => {
          if (this.#connection === connection) this.#died(cause);
        },
      }),
    };
    return connection;
  }

  #receive(connection: Connection, reply: SolverReply): void {
    switch (reply.type) {
      case 'progress':
        return this.#calls[0]?.progress?.(reply.stage, reply.fraction);
      case 'ready':
        connection.ready = true;
        break;
      case 'done':
        this.#calls.shift()?.resolve(reply.output);
        break;
      case 'failed': {
        const error = reply.badInput ? new InputError(reply.message) : new Error(reply.message);
        error.stack = reply.stack;
        this.#calls.shift()?.reject(error);
      }
    }
    void this.#dispatch();
  }

  #died(cause: string): void {
    const message =
      `The solver stopped unexpectedly (${cause}); it may have run out of memory. ` +
      'Your project is unharmed: try again.';
    const [call] = this.#calls;
    if (call) this.#abandon(call, new Refusal('internal', message));
    else this.#disconnect();
  }

  #abandon(call: Call, reason: unknown): void {
    const wasRunning = call === this.#calls[0];
    this.#calls = this.#calls.filter((other) => other !== call);
    call.reject(reason);
    if (!wasRunning) return;
    this.#disconnect();
    void this.#dispatch();
  }

  #disconnect(): void {
    const connection = this.#connection;
    this.#connection = undefined;
    connection?.process.kill();
  }
}
