/**
 * Sends a message's large arrays ahead of it, in pieces. Sent whole, they would keep the
 * application from answering, and Electron crashes on a message of over 512 MiB.
 */
type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array;

/** What goes between the processes. */
export type Part<Message> =
  /** `array` counts the message's large arrays, and `length` is that of the whole array. */
  | { type: 'piece'; array: number; length: number; start: number; values: NumberArray }
  /** The message, with a `Placeholder` for each array that was sent ahead. */
  | { type: 'rest'; message: unknown }
  | Message;

interface Placeholder {
  sentAhead: number;
}

/** A few milliseconds of copying. */
const PIECE_BYTES = 2 ** 21;
/** It is the buffer that counts, since Electron sends all of the buffer under a view. */
const LARGEST_WHOLE_BUFFER = 2 ** 16;

/** `value` with the objects replaced for which `replace` gives another. The rest is shared, not copied. */
function withReplaced(value: unknown, replace: (part: object) => object | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const replacement = replace(value);
  if (replacement || ArrayBuffer.isView(value)) return replacement ?? value;
  let copy: object | undefined;
  for (const [key, field] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    const next = withReplaced(field, replace);
    if (Object.is(next, field)) continue;
    copy ??= Array.isArray(value) ? [...value] : { ...value };
    Reflect.set(copy, key, next);
  }
  return copy ?? value;
}

export function* inPieces<Message>(whole: Message): Generator<Part<Message>> {
  const numbers = new Map<NumberArray, number>();
  const message = withReplaced(whole, (part): Placeholder | undefined => {
    if (!ArrayBuffer.isView(part) || part.buffer.byteLength <= LARGEST_WHOLE_BUFFER) return;
    const array = part as NumberArray;
    if (!numbers.has(array)) numbers.set(array, numbers.size);
    return { sentAhead: numbers.get(array)! };
  });
  for (const [source, array] of numbers) {
    const { length, BYTES_PER_ELEMENT } = source;
    const count = PIECE_BYTES / BYTES_PER_ELEMENT;
    for (let start = 0; start === 0 || start < length; start += count) {
      const view = source.subarray(start, start + count);
      // A Node Buffer's own `slice` makes no copy.
      const values = view instanceof Uint8Array ? new Uint8Array(view) : view.slice();
      yield { type: 'piece', array, length, start, values };
    }
  }
  yield numbers.size > 0 ? { type: 'rest', message } : whole;
}

/** Returns a listener for the parts from one process, which passes each whole message to `receive`. */
export function joinPieces<Message extends { type: string }>(
  receive: (message: Message) => void,
): (part: Part<Message>) => void {
  const arrays: NumberArray[] = [];
  return (part) => {
    if (part.type === 'piece' && 'values' in part) {
      const { array, length, start, values } = part;
      const Kind = values.constructor as new (length: number) => NumberArray;
      if (start === 0) arrays[array] = new Kind(length);
      arrays[array].set(values, start);
    } else if (part.type === 'rest' && 'message' in part) {
      const sent = arrays.splice(0);
      const restore = (value: object): object | undefined =>
        'sentAhead' in value ? sent[(value as Placeholder).sentAhead] : undefined;
      receive(withReplaced(part.message, restore) as Message);
    } else receive(part as Message);
  };
}
