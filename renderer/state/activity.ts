/** Work that goes on beside the jobs. The status bar names the first that is under way. */
import { computed, shallowReactive } from 'vue';

const sources = shallowReactive<(() => string | false | undefined)[]>([]);

export function announceActivity(source: (typeof sources)[number]): void {
  sources.push(source);
}

export const activity = computed(() => sources.map((source) => source()).find(Boolean));
