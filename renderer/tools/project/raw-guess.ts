/** What a raw volume's name and length suggest. The user confirms it. */
import { voxelTypes, type VoxelType } from '../../../shared/volume.ts';

export const bytesOf = (type: VoxelType): number => Number(/\d+/.exec(type)) / 8;

export function guessRaw(name: string, bytes = 0): { size?: number[]; type: VoxelType } {
  const size = /(\d+)[x×](\d+)[x×](\d+)/i.exec(name)?.slice(1).map(Number);
  const width = size && bytes / (size[0] * size[1] * size[2]);
  const named = voxelTypes.find((type) => name.toLowerCase().includes(type));
  const fitting = (['uint8', 'uint16', 'float32', 'float64'] as const).find(
    (type) => bytesOf(type) === width,
  );
  return { size, type: named ?? fitting ?? 'uint16' };
}
