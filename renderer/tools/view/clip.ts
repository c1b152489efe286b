import { dot, scale } from '../../../shared/vector.ts';
import { cloud } from '../../state/scene.ts';
import { view } from '../../viewport/camera.ts';
import { chosenClip } from '../../viewport/clipping.ts';
import { axisNormals, middlePlane } from '../../viewport/level-plane.ts';

/** Cuts away the half that is nearer to the eye. */
export function clipAcross(across: keyof typeof axisNormals | 'view'): void {
  if (!cloud.value || !view.value) return;
  const { toward } = view.value;
  const normal = across === 'view' ? toward : axisNormals[across];
  chosenClip.value = middlePlane(cloud.value, scale(normal, dot(normal, toward) < 0 ? -1 : 1));
}

export function flipClip(): void {
  const plane = chosenClip.value;
  chosenClip.value = plane && { normal: scale(plane.normal, -1), level: -plane.level };
}

/** Starts across the axis that most nearly faces the eye. */
export function toggleClip(): void {
  const facing = view.value?.toward.map(Math.abs) ?? [];
  if (chosenClip.value) chosenClip.value = undefined;
  else clipAcross((['x', 'y', 'z'] as const)[facing.lastIndexOf(Math.max(...facing))]);
}
