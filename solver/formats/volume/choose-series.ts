/** Picks the slices among a folder's images. Scanners leave projections and previews beside them. */
import { basename, extname } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { inOrder, patternOf, splitSeries, type Series } from './slice-names.ts';

const NOT_SLICES =
  /(?<![a-z])(proj(ections?)?|prj|radio(graph)?s?|sino(gram)?s?|darks?|flats?|preview|thumb(nail)?s?|screenshots?|spr|arc)(?![a-z])/;
const SLICES = /(?<![a-z])(rec|reco|recon|reconstruction|slices?)(?![a-z])/;
/** Fewer images that are named as slices may be views across a stack that is not. */
const LEAST_NAMED_SLICES = 10;

/** A name without its extension, and without the number and separators at its end. */
const rootOf = (path: string, ending: RegExp): string =>
  basename(path, extname(path)).toLowerCase().replace(ending, '');

/** Whether a series has the name of a file that describes how projections were taken. */
function isAcquired([path]: string[], acquisitions: string[]): boolean {
  const numbered = rootOf(path, /[-_ ]+(?=\d+$)/);
  return acquisitions.some((other) => {
    const root = rootOf(other, /[-_ ]+$/);
    return numbered.startsWith(root) && /^\d+$/.test(numbered.slice(root.length));
  });
}

/** `images` are in natural order, and `acquisitions` the files that describe projections. */
export function chooseSeries(images: string[], acquisitions: string[], warnings: string[]): Series {
  const all = [...Map.groupBy(images, patternOf).values()]
    .flatMap(splitSeries)
    .sort((a, b) => b.length - a.length);
  const isNamed = (words: RegExp) => (paths: string[]) => words.test(patternOf(paths[0]));
  let series: Series;
  if (all[0].length === 1) {
    const tiffs = images.filter((path) => !/\.(png|bmp)$/i.test(path));
    series = { paths: tiffs.length > 0 ? tiffs : images };
    if (series.paths.length > 1) {
      warnings.push("the images' names have no number in common, so they were stacked by name");
    }
  } else {
    const stacks = all.filter((paths) => paths.length > 1 && !isAcquired(paths, acquisitions));
    if (stacks.length === 0) {
      throw new InputError(
        `${basename(all[0][0])} and the rest are the scanner's projections, not slices; open the reconstruction`,
      );
    }
    const likely = stacks.filter((paths) => !isNamed(NOT_SLICES)(paths));
    const plausible = likely.length > 0 ? likely : stacks;
    const [longest] = plausible;
    const rivals = plausible.filter(
      (paths) =>
        paths.length > longest.length / 2 ||
        patternOf(paths[0]) === patternOf(longest[0]) ||
        (paths.length >= LEAST_NAMED_SLICES && isNamed(SLICES)(paths)),
    );
    const named = rivals.filter(isNamed(SLICES));
    const [chosen, second] = named.length > 0 ? named : rivals;
    if (second) {
      const names = `${basename(chosen[0])}… and ${basename(second[0])}…`;
      throw new InputError(`this folder holds two series of images, ${names}; keep one in it`);
    }
    series = inOrder(chosen);
    if (likely.length === 0) {
      warnings.push(
        `by its name, ${basename(chosen[0])} may be a projection or preview, not a slice`,
      );
    }
  }
  const others = images.length - series.paths.length;
  if (others > 0) {
    warnings.push(`images not named like ${basename(series.paths[0])} were left out (${others})`);
  }
  return series;
}
