/** The voxel size that a TIFF states: in OME's XML, in ImageJ's lines, or as a resolution. */
import type { StatedScale } from './format.ts';
import { scaleOfResolution } from './resolution.ts';
import type { Directory } from './tiff-directory.ts';

/** The millimetres in a resolution's unit, by its number. Without the tag, it is the inch. */
const resolutionUnits: Record<number, number | undefined> = { 2: 25.4, 3: 10, 4: 1, 5: 1e-3 };
const INCH = 2;

const character = (code: string, radix: number): string =>
  String.fromCharCode(parseInt(code, radix));
const unescaped = (text?: string): string | undefined =>
  text
    ?.replace(/\\u([\da-f]{4})|&#x([\da-f]+);/gi, (_, a, b) => character(a ?? b, 16))
    .replace(/&#(\d+);/g, (_, code) => character(code, 10));

/** ImageJ describes a stack in lines of `key=value`, and tifffile in JSON with the same keys. */
export function imageJField(description: string, key: string): string | undefined {
  if (description.startsWith('{')) {
    return unescaped(new RegExp(`"${key}": "?([^",}]*)`).exec(description)?.[1]);
  }
  if (!/^(ImageJ|SCIFIO)/.test(description)) return undefined;
  return unescaped(new RegExp(`^${key}=([^\\r\\n\\0]*)`, 'm').exec(description)?.[1]);
}

export const omeField = (description: string, key: string): string | undefined =>
  unescaped(new RegExp(`\\s${key}\\s*=\\s*["']([^"']*)`).exec(description)?.[1]);

export function scaleOfTiff({ description, pages: [tags] }: Directory, depth: number): StatedScale {
  const ome = (ending: string): (string | undefined)[] =>
    [...'XYZ'].map((axis) => omeField(description, `PhysicalSize${axis}${ending}`));
  if (ome('').some(Boolean)) {
    const units = ome('Unit').map((unit) => unit ?? 'um');
    return { voxel: ome('').map(Number), units, source: 'the OME description' };
  }
  const dots = [tags.xResolution, tags.yResolution].map((count) => count?.[0] || NaN);
  const field = (key: string): string | undefined => imageJField(description, key);
  const unit = field('unit');
  const spacing = Number(field('spacing')?.replace(',', '.'));
  if (unit && !/^pixel/.test(unit)) {
    // ImageJ leaves out a spacing of 1.
    const isImplied = depth > 1 && !spacing && description.startsWith('ImageJ');
    return {
      voxel: [1 / dots[0], 1 / dots[1], isImplied ? 1 : spacing],
      units: [unit, field('yunit') ?? unit, field('zunit') ?? unit],
      source: 'the ImageJ description',
      doubt: isImplied
        ? `no slice spacing is stated, which to ImageJ means 1 ${field('zunit') ?? unit}`
        : undefined,
    };
  }
  const millimetres = resolutionUnits[tags.resolutionUnit?.[0] ?? INCH];
  const scale = millimetres ? scaleOfResolution(dots, millimetres) : {};
  if (!scale.voxel || !spacing) return scale;
  return { ...scale, voxel: [...scale.voxel, spacing * millimetres!] };
}
