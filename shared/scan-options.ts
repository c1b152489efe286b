/** How a scan's file is to be read, as requests, command lines and projects state it. */
import { z } from 'zod';
import { limits } from './limits.ts';
import type { Scan } from './scan.ts';
import { voxelTypes } from './volume.ts';

const vector = z.array(z.number()).length(3);

export const planeSchema = z.object({ point: vector, normal: vector, xAxis: vector });
export const sectionRequestSchema = z.union([z.literal('auto'), planeSchema]);

export const readOptionsSchema = z.object({
  unit: z.enum(['mm', 'um', 'm', 'in']).optional(),
  forceUnit: z.enum(['mm', 'um', 'm', 'in']).optional(),
  columns: z.array(z.string()).min(2).max(7).optional(),
  voxel: z.array(z.number().positive()).min(1).max(3).optional(),
  size: z.array(z.int().positive()).min(2).max(3).optional(),
  type: z.enum(voxelTypes).optional(),
  bigEndian: z.boolean().optional(),
  invert: z.boolean().optional(),
  iso: z.number().optional(),
  maxPoints: z.int().min(1).max(limits.points).optional(),
  crop: z.object({ min: vector, max: vector }).optional(),
});
export type ReadOptions = z.infer<typeof readOptionsSchema>;

export const openOptionsSchema = readOptionsSchema.extend({
  section: sectionRequestSchema.optional(),
});
export type OpenOptions = z.infer<typeof openOptionsSchema>;

/** What a project keeps of a volume, in place of its voxels. */
export const volumeSourceSchema = z.object({
  path: z.string(),
  options: readOptionsSchema,
  size: vector,
  voxel: vector,
  origin: vector,
  axes: z.array(vector).length(3),
  threshold: z.number().optional(),
  blur: z.number().optional(),
  /** Neither the file nor the user has stated a voxel size, so lengths are in voxels. */
  unscaled: z.boolean().optional(),
});
export type VolumeSource = z.infer<typeof volumeSourceSchema>;

/** Of `given`, only the options for reading are kept. It is undefined for a scan that is not a volume's. */
export function volumeSourceOf(path: string, given: object, scan: Scan): VolumeSource | undefined {
  const options = readOptionsSchema.safeParse(given).data;
  if (!scan.volume || !options) return undefined;
  const { size, voxel, origin, axes, threshold, blur } = scan.volume;
  const unscaled = scan.warnings.some((warning) => warning.startsWith('no voxel size'));
  return { path, options, size, voxel, origin, axes, threshold, blur, unscaled };
}
