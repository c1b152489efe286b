/** The size of a cloud or mesh, and the units that its file's numbers may really be in. */
import { computed, reactive } from 'vue';
import { formatSignificant, MILLIMETRES } from '../../controls/quantity.ts';
import { activeScan, perform } from '../../state/application.ts';
import { unit } from '../../state/preferences.ts';

/** Few scanned parts have a longest side outside this range of millimetres. */
const LIKELY = [2, 5000];

/** By how much lengths that were read as millimetres grow. */
export const unitFactors = { Micrometres: 0.001, Centimetres: 10, Inches: 25.4, Metres: 1000 };
export type FileUnit = keyof typeof unitFactors;

/** A volume takes its scale from its voxels, and a section from its scan. */
export const canRescale = computed(
  () =>
    !!activeScan.value &&
    !activeScan.value.volume &&
    !activeScan.value.step &&
    !activeScan.value.section,
);

const extents = computed(() => {
  const { min = [], max = [] } = activeScan.value?.cloud ?? {};
  return min.map((low, axis) => max[axis] - low);
});

export function describeSize(factor = 1): string {
  const sides = extents.value.map((side) =>
    formatSignificant((factor * side) / MILLIMETRES[unit.value], 3),
  );
  return `${sides.join(' × ')} ${unit.value}`;
}

/** The ids of the scans whose size the user has confirmed. */
export const confirmed = reactive(new Set<string>());

/** The unit that would make an unlikely size a likely one. It is not asked of a scan that has been fitted. */
export const likelierUnit = computed((): FileUnit | undefined => {
  const scan = activeScan.value;
  if (!scan || !canRescale.value || scan.fits.length > 0 || confirmed.has(scan.id))
    return undefined;
  const longest = Math.max(...extents.value);
  return longest < LIKELY[0] ? 'Metres' : longest > LIKELY[1] ? 'Micrometres' : undefined;
});

export function rescale(fileUnit: FileUnit): Promise<void> {
  return perform('rescaleScan', { scanId: activeScan.value!.id, factor: unitFactors[fileUnit] });
}
