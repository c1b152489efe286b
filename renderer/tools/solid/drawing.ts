/** The solid in the viewport: shaded faces, their edges, and a mark at each gap. */
import { computed } from 'vue';
import type { Gap } from '../../../shared/operations.ts';
import { dotsAt, type Stroke } from '../../drawing/line-layer.ts';
import { mix, type Colour } from '../../drawing/palette.ts';
import type { Surface } from '../../drawing/surface-layer.ts';
import { cloud, result } from '../../state/scene.ts';
import { highlight } from '../../state/selection.ts';
import { colours } from '../../viewport/display.ts';
import { lastSolid, solid } from './building.ts';
import { facesOf, rimsOf, type SolidFace } from './faces.ts';
import { addedFaces, gapKinds, poorFaces } from './legend.ts';

/** A gap narrower than this, in radii of the scan, is easily overlooked and so gets a dot. */
const SMALL_GAP = 0.25;
const DOT_PIXELS = 7;
const HIDDEN_DOT_PIXELS = 4;
/** How far a solid fades into the background while the next is built. */
const OUTDATED_FADING = 0.5;

export const faces = computed(() => (lastSolid.value ? facesOf(lastSolid.value) : []));
export const gapsByKind = computed(() =>
  Map.groupBy(solid.value?.contents?.gaps ?? [], ({ kind }) => kind),
);
const isOpen = computed(() => lastSolid.value?.contents?.gaps?.some(({ kind }) => kind === 'open'));
const rims = computed(() => (isOpen.value ? rimsOf(faces.value) : []));

const isPicked = ({ label }: SolidFace): boolean => highlight.value.labels.has(label);

export function solidSurfaces(): Surface[] {
  const { face, selected, background } = colours.value;
  const tints = {
    exact: face,
    added: addedFaces.colour,
    facet: gapKinds.facets.colour,
    poor: poorFaces.colour,
    picked: mix(face, selected, 0.6),
  };
  const poor = new Set(result.value?.quality?.poorFaces.map(({ label }) => label));
  const alike = Map.groupBy(faces.value, (each) =>
    isPicked(each) ? 'picked' : poor.has(each.label) ? 'poor' : each.kind,
  );
  return [...alike].map(([look, some]) => ({
    meshes: some.map(({ mesh }) => mesh),
    colour: solid.value ? tints[look] : mix(tints[look], background, OUTDATED_FADING),
    opacity: 1,
    closed: !!lastSolid.value?.contents?.solids && !isOpen.value,
  }));
}

function dots(gaps: Gap[], colour: Colour): Stroke[] {
  const radius = cloud.value?.radius ?? 1;
  const small = gaps.filter(({ size }) => size < SMALL_GAP * radius);
  const polylines = dotsAt(
    small.map(({ point }) => point),
    radius,
  );
  const ring = { polylines, colour: colours.value.edge, opacity: 1, hiddenOpacity: 0 };
  return [
    { ...ring, width: DOT_PIXELS + 2 },
    { ...ring, colour, width: DOT_PIXELS },
    { ...ring, colour, width: HIDDEN_DOT_PIXELS, hiddenOpacity: 0.35 },
  ];
}

export function solidStrokes(): Stroke[] {
  const outlines = (accepts: (face: SolidFace) => boolean): number[][] =>
    faces.value.filter(accepts).flatMap(({ outline }) => outline);
  const edge = { colour: colours.value.edge, width: 1.1, opacity: 0.8, hiddenOpacity: 0 };
  const marked = { width: 2.25, opacity: 1, hiddenOpacity: 0.3 };
  return [
    { ...edge, polylines: outlines(({ kind }) => kind === 'facet'), width: 1, opacity: 0.1 },
    { ...edge, polylines: outlines(({ kind }) => kind !== 'facet') },
    { ...marked, polylines: rims.value, colour: gapKinds.open.colour },
    { ...marked, polylines: outlines(isPicked), colour: colours.value.selected },
    ...[...gapsByKind.value].flatMap(([kind, gaps]) => dots(gaps, gapKinds[kind].colour)),
  ];
}
