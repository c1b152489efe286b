/** Sorts a long list of faces into the features that they form. */
import { computed, ref, watch } from 'vue';
import { locusOf, type Locus } from '../../../shared/applicable.ts';
import { DEGREE, norm, reject, sine, subtract } from '../../../shared/vector.ts';
import { cloud, result } from '../../state/scene.ts';
import { faces } from '../../state/segments.ts';

/** Faces are listed together within this sine of parallel, and this share of their radius from one axis. */
const PARALLEL = Math.sin(2 * DEGREE);
const COAXIAL = 0.15;

/** What is typed to narrow the lists of primitives, symmetries and constraints. */
export const filter = ref('');
watch(cloud, () => (filter.value = ''));

function belongTogether(leader: Locus, other: Locus): boolean {
  if (leader.kind !== other.kind || !leader.direction || !other.direction) return false;
  if (sine(leader.direction, other.direction) > PARALLEL) return false;
  const apart = norm(reject(subtract(other.point, leader.point), leader.direction));
  return (
    leader.kind === 'flat' || apart <= COAXIAL * Math.max(leader.radius ?? 0, other.radius ?? 0)
  );
}

/** By a face's id, the name of its feature: faces on one axis, parallel ones, or else those of a pattern or type. */
export const featureOf = computed(() => {
  const groups: { leader: Locus; ids: string[] }[] = [];
  for (const primitive of result.value?.primitives ?? []) {
    const locus = locusOf(primitive);
    const group = groups.find(({ leader }) => belongTogether(leader, locus));
    if (group) group.ids.push(primitive.id);
    else groups.push({ leader: locus, ids: [primitive.id] });
  }
  const names = new Map(
    faces.value.map(({ id, type, under }) => [
      id,
      under.length > 0
        ? `Repeated by ${under.at(-1)}`
        : type === 'patch'
          ? 'Freeform patches'
          : `Other ${type === 'torus' ? 'tori' : `${type}s`}`,
    ]),
  );
  for (const { leader, ids } of groups.filter(({ ids }) => ids.length > 1)) {
    const name = `${leader.kind === 'flat' ? 'Parallel to' : 'On the axis of'} ${ids[0]}`;
    for (const id of ids) names.set(id, name);
  }
  return names;
});

/** Orders features so that the faces that are in none come last. */
export function restLast(a: string, b: string): number {
  return Number(a.startsWith('Other')) - Number(b.startsWith('Other'));
}
