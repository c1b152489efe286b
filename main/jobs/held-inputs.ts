import {
  type HeldField,
  heldFields,
  type PointArray,
  type SolverRequest,
} from '../../shared/messages.ts';
import type { OperationName } from '../../shared/operations.ts';

/** Of each field: enough to go back and forth between a scan and its section. */
const HELD_VALUES = 2;

/** Numbers in a piece: a few milliseconds of copying. */
const PIECE_LENGTH = 2 ** 18;

const isArray = (value: unknown): value is PointArray => ArrayBuffer.isView(value);

function* piecesOf(id: number, array: PointArray, key?: string): Generator<SolverRequest> {
  const { length } = array;
  for (let start = 0; start === 0 || start < length; start += PIECE_LENGTH) {
    // A copy: Electron would send the whole buffer under a view.
    const values = array.slice(start, start + PIECE_LENGTH);
    yield { type: 'piece', id, key, length, start, values };
  }
}

function* holdRequests(id: number, value: object): Generator<SolverRequest> {
  const fields = isArray(value) ? [] : Object.entries(value);
  const plain = fields.filter(([, field]) => !isArray(field));
  yield { type: 'hold', id, value: Object.fromEntries(plain) };
  if (isArray(value)) yield* piecesOf(id, value);
  for (const [key, field] of fields) if (isArray(field)) yield* piecesOf(id, field, key);
}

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
        yield* holdRequests(id, value);
      }
      ids.add(id);
      held[field] = id;
      delete input[field];
    }
    yield { type: 'run', name, input, held };
  }
}
