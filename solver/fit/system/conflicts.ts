/** Finds which constraints cannot hold together, and only those. */
import type { Shape } from '../../geometry/shape.ts';
import type { NormalEquations } from './normal-equations.ts';
import { HELD, project, type Projection } from './projection.ts';
import { residualsOf, type Condition, type System } from './system.ts';

export interface Feasible {
  /** The system with only the conditions that are kept: of each conflicting set, the last is left out. */
  system: System;
  shapes: Shape[];
  /** Sets that cannot hold together, though they can without any one member. */
  conflicts: Condition[][];
}

/** At most this many conflicting sets are reported for one constraint. More would say nothing new. */
const ALTERNATIVES = 8;

export function makeFeasible(system: System, start: Shape[], equations: NormalEquations): Feasible {
  const attempt = (conditions: Condition[]): Projection =>
    project({ ...system, conditions }, start, equations);
  const whole = attempt(system.conditions);
  if (whole.feasible) return { system, shapes: whole.shapes, conflicts: [] };

  /** A minimal set of `others` that `culprit` conflicts with. */
  const explain = (others: Condition[], culprit: Condition): Condition[] | undefined => {
    const { shapes, feasible } = attempt([...others, culprit]);
    if (feasible) return undefined;
    // At the least violation, only conditions that take part in a conflict are strained.
    const strained = others.filter((condition) =>
      residualsOf(system, condition, shapes).some((value) => Math.abs(value) > HELD * system.size),
    );
    let needed = attempt([...strained, culprit]).feasible ? others : strained;
    for (const candidate of needed) {
      const rest = needed.filter((condition) => condition !== candidate);
      if (!attempt([...rest, culprit]).feasible) needed = rest;
    }
    return needed;
  };

  const kept: Condition[] = [];
  const conflicts: Condition[][] = [];
  let shapes = start;
  const admit = (batch: Condition[]): void => {
    const projection = attempt([...kept, ...batch]);
    if (projection.feasible) {
      kept.push(...batch);
      shapes = projection.shapes;
    } else if (batch.length > 1) {
      admit(batch.slice(0, batch.length >> 1));
      admit(batch.slice(batch.length >> 1));
    } else {
      const [culprit] = batch;
      const first = explain(kept, culprit) ?? [];
      const sets = [first];
      for (const member of first) {
        let others = kept.filter((condition) => condition !== member);
        while (sets.length < ALTERNATIVES) {
          const set = explain(others, culprit);
          if (!set?.length) break;
          const known = sets.flat();
          const novel = set.filter((condition) => !known.includes(condition));
          if (novel.length === 0) break;
          sets.push(set);
          others = others.filter((condition) => condition !== novel[0]);
        }
      }
      conflicts.push(...sets.map((set) => [...set, culprit]));
    }
  };
  admit(system.conditions);
  return { system: { ...system, conditions: kept }, shapes, conflicts };
}
