/** What is cut away, so that inner features can be seen and picked. */
import { computed, shallowRef, watch } from 'vue';
import type { LevelPlane } from '../drawing/display-cloud.ts';
import { cloud } from '../state/scene.ts';

/** The user's own clipping plane. */
export const chosenClip = shallowRef<LevelPlane>();
/** A tool's, which stands in for the user's while it is set. */
export const toolClip = shallowRef<LevelPlane>();

/** Whatever lies on the side that its normal points to is neither drawn nor picked. */
export const clip = computed(() =>
  cloud.value?.dimension === 3 ? (toolClip.value ?? chosenClip.value) : undefined,
);

watch(cloud, () => (chosenClip.value = undefined));
