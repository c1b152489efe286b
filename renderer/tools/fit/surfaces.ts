import type { OverlayMesh } from '../../../shared/overlay.ts';
import { fit } from '../../state/scene.ts';
import { hues } from '../../state/segments.ts';
import { colours, shown, solidDrawn, symmetriesDrawn } from '../../viewport/display.ts';
import { segmentColour } from '../../drawing/palette.ts';
import type { Surface } from '../../drawing/surface-layer.ts';

const meshesOf = (parts: { mesh?: OverlayMesh }[]): OverlayMesh[] =>
  parts.flatMap(({ mesh }) => mesh ?? []);

/** Mirror planes and, once the points that they would cover are hidden, the fitted surfaces. */
export function fitSurfaces(): Surface[] {
  if (!fit.value || solidDrawn.value) return [];
  const { overlay } = fit.value;
  const copies = shown.geometry && !shown.points ? overlay.copies : [];
  const scanned = Map.groupBy(
    copies.filter(({ ghost }) => !ghost),
    ({ primitive }) => primitive,
  );
  return [
    ...[...hues.value].map(([id, hue]) => ({
      meshes: meshesOf(scanned.get(id) ?? []),
      colour: segmentColour(hue),
      opacity: 1,
    })),
    {
      meshes: meshesOf(copies.filter(({ ghost }) => ghost)),
      colour: colours.value.unassigned,
      opacity: 0.35,
    },
    {
      meshes: meshesOf(symmetriesDrawn.value ? overlay.symmetries : []),
      colour: colours.value.symmetry,
      opacity: 0.08,
    },
  ];
}
