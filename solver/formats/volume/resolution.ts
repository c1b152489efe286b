/** An image's resolution as a pixel size. Most programs write one for print, whatever the picture shows. */
import type { StatedScale } from './format.ts';

/** Dots an inch. */
const PRINT_RESOLUTIONS = [72, 96, 120, 144, 150, 180, 200, 240, 300, 350, 400, 600, 1200];
/** Below this many dots an inch, a resolution is only a program's default, and is not mentioned. */
const LEAST_MENTIONED = 100;
const INCH = 25.4;

/** `dots` are the pixels along x and y in one unit, which is `millimetres` long. */
export function scaleOfResolution(dots: number[], millimetres: number): StatedScale {
  if (!dots.every((count) => count > 0 && count < Infinity) || dots[0] === 1) return {};
  const voxel = dots.map((count) => millimetres / count);
  const dpi = Number((INCH / voxel[0]).toPrecision(5));
  const stated = `the resolution of ${dpi} dpi, or ${Number(voxel[0].toPrecision(5))} mm a pixel,`;
  if (!PRINT_RESOLUTIONS.some((usual) => Math.abs(dpi / usual - 1) < 1e-3)) {
    return { voxel, units: ['mm'], source: `the image's resolution of ${dpi} dpi` };
  }
  return dpi < LEAST_MENTIONED ? {} : { doubt: `${stated} is usual for print, and was not used` };
}
