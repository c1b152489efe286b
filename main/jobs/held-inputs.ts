import { type HeldField, heldFields, type SolverRequest } from '../../shared/messages.ts';
import type { OperationName } from '../../shared/operations.ts';

/** Of each field: enough to go back and forth between a scan and its section. */
const HELD_VALUES = 2;

/** Tracks which clouds and labels one solver process holds. They never change, so identity tells. */
export class HeldInputs {
  readonly #ids = new WeakMap<object, number>();
  /** The least recently used comes first. */
  readonly #held: Record<HeldField, Set<number>> = {
    cloud: new Set(),
    labels: new Set(),
    mesh: new Set(),
  };
  #lastId = 0;

  /** The messages that run an operation, leaving out what the process has already. */
  *requestsFor(name: OperationName, wholeInput: object): Generator<SolverRequest> {
    const input: Partial<Record<HeldField, object>> = { ...wholeInput };
    const held: Partial<Record<HeldField, number>> = {};
    for (const field of heldFields) {
      const value = input[field];
      if (!value || typeof value !== 'object') continue;
      const id = this.#ids.get(value) ?? ++this.#lastId;
      this.#ids.set(value, id);
      const ids = this.#held[field];
      if (!ids.delete(id)) {
        if (ids.size === HELD_VALUES) {
          const [oldest] = ids;
          ids.delete(oldest);
          yield { type: 'release', id: oldest };
        }
        yield { type: 'hold', id, value };
      }
      ids.add(id);
      held[field] = id;
      delete input[field];
    }
    yield { type: 'run', name, input, held };
  }
}
