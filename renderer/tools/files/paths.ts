/** Paths on the application's machine, which may not be the browser's. */
import type { FileType, FolderListing } from '../../../shared/api.ts';

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export function withoutExtension(name: string): string {
  return name.replace(/(?<=.)\.[a-z]\w*$/i, '');
}

export function isOfType(name: string, types: FileType[]): boolean {
  return types.some(({ extensions }) =>
    extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`)),
  );
}

/** The paths that a typed name stands for. Several names are each in double quotes. */
export function typedPaths(
  text: string,
  folder: Pick<FolderListing, 'path' | 'separator'>,
): string[] {
  const typed = text.trim();
  const names = /^("[^"]+"\s*)+$/.test(typed)
    ? typed.split('"').filter((_, index) => index % 2 === 1)
    : [typed];
  const base = folder.path.endsWith(folder.separator)
    ? folder.path
    : folder.path + folder.separator;
  return names
    .filter(Boolean)
    .map((name) => (/^([\\/]|[a-z]:[\\/]|~([\\/]|$))/i.test(name) ? name : base + name));
}
