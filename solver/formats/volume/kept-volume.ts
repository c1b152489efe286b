/** Paging through slices must not unpack or list the volume again for each, so the last stays open. */
import { stat } from 'node:fs/promises';
import type { ReadOptions } from '../../scan/read-options.ts';
import type { Volume } from '../../scan/voxels/volume.ts';
import { namingPath } from '../common/file.ts';
import { withVolume } from './open.ts';

let kept: { key: string; volume: Volume; release(): void } | undefined;

/** Opens a volume, or gives the one that is kept. It can be read until the next call. */
export async function keptVolume(path: string, options: ReadOptions): Promise<Volume> {
  const { mtimeMs, size } = await namingPath(path, () => stat(path));
  const key = JSON.stringify([
    path,
    mtimeMs,
    size,
    options.size,
    options.type,
    options.bigEndian,
    options.voxel,
    options.unit,
    options.forceUnit,
    options.invert,
  ]);
  if (kept?.key === key) return kept.volume;
  return new Promise((resolve, reject) => {
    const keep = (volume: Volume): Promise<void> =>
      new Promise((release) => {
        kept?.release();
        kept = { key, volume, release };
        resolve(volume);
      });
    withVolume(path, options, keep).catch(reject);
  });
}
