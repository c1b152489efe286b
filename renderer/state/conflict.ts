/** Of all the constraints that take part in a conflict, the few that the user needs to see. */
import { computed } from 'vue';
import type { ConstraintState } from '../../shared/result.ts';
import { result } from './scene.ts';

/** By index: each constraint that was left out of the fit, then the smallest set that it conflicts with. */
export const conflicting = computed((): number[] => {
  const { conflicts, constraints = [] } = result.value ?? {};
  if (!conflicts) return constraints.flatMap(({ state }, at) => (state === 'conflict' ? at : []));
  const smallest = [...Map.groupBy(conflicts, (set) => set.at(-1)).values()].map(
    (sets) => sets.toSorted((a, b) => a.length - b.length)[0],
  );
  return [...new Set([...smallest.map((set) => set.at(-1)!), ...smallest.flat()])];
});

/** A constraint that is only in a larger conflicting set does hold, and is shown so. */
export function stateOf(index: number): ConstraintState | undefined {
  const state = result.value?.constraints[index]?.state;
  return state === 'conflict' && !conflicting.value.includes(index) ? 'held' : state;
}
