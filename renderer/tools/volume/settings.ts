/** The active volume, and the settings from which its next surface would be found. */
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import type { VolumeSource } from '../../../shared/scan-options.ts';
import type { VolumeSurvey, VoxelBox } from '../../../shared/volume.ts';
import { activeScan, idle, perform } from '../../state/application.ts';
import { call } from '../../state/client.ts';
import { messageOf } from '../../state/notices.ts';
import { scene } from '../../state/scene.ts';
import { step } from '../../state/workflow.ts';

export interface Settings {
  /** Absent for the automatic threshold. */
  iso?: number;
  crop: VoxelBox;
  voxel: number[];
  /** Absent where the file decides. */
  invert?: boolean;
}

/** As text, since every state brings new objects. It follows the scene, to match the points drawn. */
const described = computed(() => {
  const scan = scene.value?.scan;
  return scan?.volume && JSON.stringify({ ...scan.volume, scanId: scan.id });
});
export const volume = computed((): (VolumeSource & { scanId: string }) | undefined =>
  described.value ? JSON.parse(described.value) : undefined,
);

/** The Scan step always shows the slices. In the steps after Section, the user chooses. */
export const slicesWanted = ref(false);
export const slicesShown = computed(
  () =>
    !!volume.value && (step.value === 'scan' || (slicesWanted.value && step.value !== 'section')),
);

export function wholeBox(): VoxelBox {
  return { min: [0, 0, 0], max: (volume.value?.size ?? [1, 1, 1]).map((count) => count - 1) };
}

function applied(): Settings {
  const { options, voxel = [1, 1, 1] } = volume.value ?? {};
  return { iso: options?.iso, crop: options?.crop ?? wholeBox(), voxel, invert: options?.invert };
}

export const draft = reactive(applied());
export const revert = (): unknown => Object.assign(draft, applied());
watch(volume, revert, { flush: 'sync' });

const differ = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
export const changed = computed(() => differ(draft, applied()));
export const cropped = computed(() => differ(draft.crop, wholeBox()));
export const canUpdate = computed(
  () =>
    idle.value && changed.value && !fault.value && volume.value?.scanId === activeScan.value?.id,
);

/** Moves one face of the crop box, but not past the other or out of the volume. */
export function moveFace(end: keyof VoxelBox, axis: number, index: number): void {
  const { min, max } = draft.crop;
  const [low, high] = end === 'min' ? [0, max[axis]] : [min[axis], wholeBox().max[axis]];
  const moved = draft.crop[end].with(axis, Math.min(high, Math.max(low, Math.round(index))));
  draft.crop = { ...draft.crop, [end]: moved };
}

export async function updateSurface(): Promise<void> {
  if (!volume.value) return;
  await perform('resurface', {
    scanId: volume.value.scanId,
    // A threshold of the other sense means nothing.
    iso: draft.invert === applied().invert ? draft.iso : undefined,
    invert: draft.invert,
    crop: cropped.value ? draft.crop : undefined,
    voxel: differ(draft.voxel, volume.value.voxel) ? draft.voxel : undefined,
  });
}

export const survey = shallowRef<VolumeSurvey>();
/** Why the voxels cannot be read, while they cannot. */
export const fault = shallowRef<string>();

export const threshold = computed(
  () => draft.iso ?? survey.value?.threshold ?? volume.value?.threshold ?? 0,
);

export const greyRange = computed(() => {
  const { low = 0, binWidth = 1, counts = [0] } = survey.value?.histogram ?? {};
  return [low, low + binWidth * counts.length];
});

watch(
  () => slicesShown.value && volume.value,
  async (now, before, onCleanup) => {
    let outdated = false;
    onCleanup(() => (outdated = true));
    fault.value = undefined;
    if (!now || !before || now.scanId !== before.scanId) survey.value = undefined;
    if (!now) return;
    try {
      const found = await call('volumeSurvey', { scanId: now.scanId });
      if (!outdated) survey.value = found;
    } catch (error) {
      if (!outdated) [survey.value, fault.value] = [undefined, messageOf(error)];
    }
  },
);
