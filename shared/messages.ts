/**
 * What the application and the solver process say to each other. One operation runs at a time,
 * and every message goes as `pieces.ts` divides it.
 */
import type { OperationName } from './operations.ts';

/** The inputs that the solver keeps between operations, so that a refit sends no points. */
export const heldFields = ['cloud', 'labels', 'mesh'] as const;
export type HeldField = (typeof heldFields)[number];

export type SolverRequest =
  | { type: 'hold'; id: number; value: object }
  | { type: 'release'; id: number }
  /** The operation's input is `input`, with each field of `held` set to the value of that id. */
  | { type: 'run'; name: OperationName; input: object; held: Partial<Record<HeldField, number>> };

export type SolverReply =
  /** Sent once, when the process is listening. */
  | { type: 'ready' }
  | { type: 'progress'; stage: string; fraction: number }
  | { type: 'done'; output: unknown }
  | { type: 'failed'; badInput: boolean; message: string; stack?: string };
