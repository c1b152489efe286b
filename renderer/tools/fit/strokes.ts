import type { OverlayCopy } from '../../../shared/overlay.ts';
import { cloud, fit } from '../../state/scene.ts';
import { hiddenLabels } from '../../state/segments.ts';
import { highlight } from '../../state/selection.ts';
import {
  colours,
  deviationMap,
  shown,
  solidDrawn,
  symmetriesDrawn,
} from '../../viewport/display.ts';
import type { Stroke } from '../../drawing/line-layer.ts';

/** With more faces than this, their hidden edges would be a tangle. */
const CROWDED = 80;

/** The fitted geometry and its symmetries, with whatever is selected on top. */
export function fitStrokes(): Stroke[] {
  if (!fit.value || solidDrawn.value) return [];
  const { ids, labels } = highlight.value;
  const { geometry, symmetry, selected } = colours.value;
  const symmetries = symmetriesDrawn.value ? fit.value.overlay.symmetries : [];
  const isPicked = ({ primitive, label }: OverlayCopy): boolean =>
    label === undefined ? ids.has(primitive) : labels.has(label);
  const solid = cloud.value?.dimension === 3;
  // The faces that are not picked step back to let the others show, so they no longer hide their own edges.
  const isDrawn = (copy: OverlayCopy): boolean =>
    !hiddenLabels.value.has(copy.label ?? -1) && (!solid || labels.size === 0 || isPicked(copy));
  const copies = shown.geometry ? fit.value.overlay.copies.filter(isDrawn) : [];
  const quiet = solid && (copies.length > CROWDED || !!deviationMap.value);
  const stroke = (parts: { polylines: ArrayLike<number>[] }[], style: Partial<Stroke>): Stroke => ({
    polylines: parts.flatMap(({ polylines }) => polylines),
    colour: geometry,
    width: solid && !quiet ? 1.25 : 1,
    opacity: (labels.size > 0 ? 0.4 : 0.9) * (quiet ? 0.5 : 1),
    hiddenOpacity: quiet ? 0 : solid ? 0.22 : 0.9,
    ...style,
  });
  const marking = { colour: symmetry, width: 1.25, opacity: 0.9, hiddenOpacity: 0.45 };
  const picked = { colour: selected, width: 2.25, opacity: 1, hiddenOpacity: 0.6 };
  return [
    stroke(
      copies.filter(({ ghost }) => ghost),
      { width: 1, opacity: 0.38, hiddenOpacity: quiet ? 0 : 0.12 },
    ),
    stroke(
      symmetries.filter(({ type }) => type === 'mirror'),
      { ...marking, dashed: true },
    ),
    stroke(
      symmetries.filter(({ type }) => type !== 'mirror'),
      marking,
    ),
    stroke(
      copies.filter(({ ghost }) => !ghost),
      {},
    ),
    stroke(
      copies.filter((copy) => copy.ghost && isPicked(copy)),
      { ...picked, width: 1.25, opacity: 0.7, hiddenOpacity: 0.3 },
    ),
    stroke(
      copies.filter((copy) => !copy.ghost && isPicked(copy)),
      picked,
    ),
    stroke(
      symmetries.filter((drawn) => ids.has(drawn.symmetry)),
      { ...picked, colour: symmetry },
    ),
  ];
}
