import { counted } from '../../../shared/counted.ts';
import type { ShapeContents } from '../../../shared/operations.ts';

/** `loose` of the faces belong to no solid. */
export function describeContents(
  solids: number,
  faces: number,
  loose: number,
  volume: number,
): ShapeContents {
  const description =
    solids === 0
      ? `${counted(faces, 'face')}, not a solid`
      : `${counted(solids, 'solid')} with ${counted(faces - loose, 'face')}, ` +
        `volume ${Number(volume.toPrecision(7))} mm³` +
        (loose > 0 ? `, and ${counted(loose, 'loose face')}` : '');
  return { solids, faces, volume, description };
}
