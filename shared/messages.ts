/** What the application and the solver process say to each other. One operation runs at a time. */
import type { OperationName } from './operations.ts';

/** The inputs that the solver keeps between operations, so that a refit sends no points. */
export const heldFields = ['cloud', 'labels', 'mesh'] as const;
export type HeldField = (typeof heldFields)[number];

export type PointArray = Float64Array | Float32Array | Int32Array | Uint32Array;

/** Part of a held array. Sent whole, a large one would keep the application from answering. */
export interface Piece {
  type: 'piece';
  id: number;
  /** The array's field in the held value; absent where the value is itself the array. */
  key?: string;
  /** The length of the whole array. */
  length: number;
  start: number;
  values: PointArray;
}

export type SolverRequest =
  /** The value without its arrays, which follow in pieces, in order. */
  | { type: 'hold'; id: number; value: object }
  | Piece
  | { type: 'release'; id: number }
  /** The operation's input is `input`, with each field of `held` set to the value of that id. */
  | { type: 'run'; name: OperationName; input: object; held: Partial<Record<HeldField, number>> };

export type SolverReply =
  /** Sent once, when the process is listening. */
  | { type: 'ready' }
  | { type: 'progress'; stage: string; fraction: number }
  | { type: 'done'; output: unknown }
  | { type: 'failed'; badInput: boolean; message: string; stack?: string };
