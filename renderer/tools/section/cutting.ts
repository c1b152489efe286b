/** The plane that the user is placing, and what it would cut. */
import { computed, ref, shallowRef, watch, watchEffect } from 'vue';
import type { SectionPlane } from '../../../shared/result.ts';
import { planeThrough, type SectionPreview } from '../../../shared/section.ts';
import { dot, normalize, scale, type Vector } from '../../../shared/vector.ts';
import type { LevelPlane } from '../../drawing/display-cloud.ts';
import { activeScan, idle, perform } from '../../state/application.ts';
import { call } from '../../state/client.ts';
import { dismissErrors, reportError } from '../../state/notices.ts';
import { cloud, scene } from '../../state/scene.ts';
import { step } from '../../state/workflow.ts';
import { view } from '../../viewport/camera.ts';
import { toolClip } from '../../viewport/clipping.ts';
import { axisNormals, middlePlane } from '../../viewport/level-plane.ts';

export type Preset = keyof typeof axisNormals | 'free' | 'auto';

/** A plane that has been still this long is worth the solver's time. */
const REST_MILLISECONDS = 200;

export const preset = ref<Preset>('z');
export const placed = shallowRef<LevelPlane>({ normal: axisNormals.z, level: 0 });
export const opened = ref(true);
/** The solver's answer for the present plane, once it has come. */
export const preview = shallowRef<SectionPreview>();

export const cutting = computed(
  () =>
    step.value === 'section' &&
    cloud.value?.dimension === 3 &&
    scene.value?.scan.id === activeScan.value?.id,
);

export const plane = computed((): SectionPlane => {
  const { normal, level } = placed.value;
  const found = preset.value === 'auto' ? preview.value?.plane : undefined;
  return found ?? planeThrough(scale(normal, level), normal);
});

function place(next: LevelPlane): void {
  const axes = ['x', 'y', 'z'] as const;
  preset.value = axes.find((_, axis) => next.normal[axis] === 1) ?? 'free';
  preview.value = undefined;
  placed.value = next;
}

export function slideTo(level: number): void {
  place({ ...placed.value, level });
}

export function turnTo(direction: Vector): void {
  if (cloud.value) place(middlePlane(cloud.value, normalize(direction)));
}

async function findSweep(): Promise<void> {
  const [scanId, searched] = [activeScan.value!.id, cloud.value];
  dismissErrors();
  const found = await call('previewSection', { scanId, section: 'auto' });
  if (cloud.value !== searched || !found.plane) return;
  const { normal, point } = found.plane;
  placed.value = { normal, level: dot(point, normal) };
  [preset.value, preview.value] = ['auto', found];
}

export function choose(choice: Preset): void {
  if (choice === 'auto') findSweep().catch(reportError);
  else if (choice !== 'free') turnTo(axisNormals[choice]);
  else if (view.value) turnTo(view.value.toward);
}

export const canCreate = computed(() => idle.value && cutting.value);

export function createSection(): Promise<void> {
  const section = preset.value === 'auto' ? 'auto' : plane.value;
  return perform('createSection', { scanId: activeScan.value!.id, section });
}

/** The plane stays where it was while the user looks at a section and comes back. */
let placedIn: string | undefined;
watch(cutting, followCloud);
watch(cloud, followCloud);
function followCloud(): void {
  const id = scene.value?.scan.cloud.id;
  if (!cutting.value || id === placedIn) return;
  placedIn = id;
  turnTo(axisNormals.z);
}

let asking: Promise<unknown> = Promise.resolve();
watch([cutting, placed], (_now, _before, onCleanup) => {
  if (!cutting.value || preview.value) return;
  const request = { scanId: activeScan.value!.id, section: plane.value };
  let outdated = false;
  const ask = async (): Promise<void> => {
    // The rough outline stays if this fails; creating the section would say why.
    const found = outdated
      ? undefined
      : await call('previewSection', request).catch(() => undefined);
    if (!outdated) preview.value = found;
  };
  const timer = setTimeout(() => (asking = asking.then(ask)), REST_MILLISECONDS);
  onCleanup(() => {
    outdated = true;
    clearTimeout(timer);
  });
});

const facesEye = computed(() => !view.value || dot(placed.value.normal, view.value.toward) >= 0);
watchEffect(() => {
  const { normal, level } = placed.value;
  const sense = facesEye.value ? 1 : -1;
  const near = { normal: scale(normal, sense), level: sense * level };
  toolClip.value = cutting.value && opened.value ? near : undefined;
});
