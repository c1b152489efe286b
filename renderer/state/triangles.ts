/** The triangles of the active scan, if it is a mesh or a volume. Until they arrive, its points are drawn. */
import { ref, shallowRef, watch } from 'vue';
import { unpackShadedMesh, type ShadedMesh } from '../../shared/shaded-mesh.ts';
import { callForArray } from './client.ts';
import { cloud, scene } from './scene.ts';

export const triangles = shallowRef<ShadedMesh>();
export const awaitingTriangles = ref(false);

watch(
  cloud,
  async (now, _before, onCleanup) => {
    let outdated = false;
    onCleanup(() => (outdated = true));
    const scan = scene.value?.scan;
    triangles.value = undefined;
    awaitingTriangles.value =
      now?.dimension === 3 && (scan?.kind === 'mesh' || scan?.kind === 'volume');
    if (!scan || !awaitingTriangles.value) return;
    // The points show the same surface, and the Scan step reports a volume that cannot be read.
    const packed = await callForArray('shadedMesh', { cloudId: scan.cloud.id }, Uint32Array).catch(
      () => new Uint32Array(),
    );
    if (!outdated) [triangles.value, awaitingTriangles.value] = [unpackShadedMesh(packed), false];
  },
  { flush: 'sync' },
);
