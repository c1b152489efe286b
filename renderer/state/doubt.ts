/** How far the present result can be trusted. */
import { computed } from 'vue';
import { formatCount } from '../controls/quantity.ts';
import { result, scene } from './scene.ts';

/** A result that explains less of its scan than this is not shown as good. */
const ENOUGH_EXPLAINED = 0.9;

/** The share of the scan that it explains. One that has not been judged counts the points that it fits. */
export const explained = computed(() => {
  const { quality, points = 0 } = result.value ?? {};
  return quality?.explained ?? points / (scene.value?.scan.cloud.points || 1);
});

/** Rounded down, so that 100% means all. */
export const formatShare = (share: number): string =>
  `${(Math.floor(1000 * share) / 10).toFixed(1)}%`;

/** In a few words, why a result that has converged is still not to be taken as it is. */
export const doubt = computed(() => {
  if (!result.value) return undefined;
  const { quality, dimension, findings, nominal } = result.value;
  const poor = quality?.poorFaces.length ?? 0;
  // A model that the user gave may be meant for only a part of the scan.
  if ((findings || nominal) && explained.value < ENOUGH_EXPLAINED)
    return `${Math.round(100 - 100 * explained.value)}% unexplained`;
  return poor > 0 ? formatCount(poor, dimension === 2 ? 'poor segment' : 'poor face') : undefined;
});
