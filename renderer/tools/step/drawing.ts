/** The model in the viewport: shaded faces, their edges, and the planes and axes. */
import { computed } from 'vue';
import { colours, shown } from '../../viewport/display.ts';
import type { Stroke } from '../../drawing/line-layer.ts';
import { mix } from '../../drawing/palette.ts';
import type { Surface } from '../../drawing/surface-layer.ts';
import { analysis, group, pickedFace, shape, symmetry } from './browsing.ts';
import { edgeColour, plain, tints } from './colouring.ts';
import { edgesOf, meshOf } from './faces.ts';
import { markersOf } from './markers.ts';

/** Drawn where the model has no global symmetry. */
const BEST_PARTIAL = 3;
/** More tinted planes than this would veil the model. */
const MOST_TINTED = 4;
/** Of the rest of the model while a group is lit, so that inner members show. */
const GHOST_OPACITY = 0.2;

const edges = computed(() => shape.value && edgesOf(shape.value, [...shape.value.faces.keys()]));

const overview = computed(() => {
  const all = analysis.value?.symmetries.symmetries ?? [];
  const global = all.filter((each) => each.global);
  const drawn = global.length > 0 ? global : all.slice(0, BEST_PARTIAL);
  return shape.value ? markersOf(shape.value, drawn) : [];
});
const markers = computed(() => {
  if (!shape.value || !shown.symmetries || group.value) return [];
  return symmetry.value ? markersOf(shape.value, [symmetry.value]) : overview.value;
});

export function stepSurfaces(): Surface[] {
  const model = shape.value;
  if (!model) return [];
  const faceColours = model.faces.map(() => plain.value);
  for (const { faces, colour } of tints.value)
    faces.forEach((face) => (faceColours[face] = colour));
  if (pickedFace.value !== undefined && tints.value.length === 0) {
    faceColours[pickedFace.value] = mix(plain.value, colours.value.selected, 0.6);
  }
  const alike = Map.groupBy(model.faces.keys(), (face) => faceColours[face].join());
  const planes = markers.value.flatMap(({ mesh }) => mesh ?? []);
  return [
    ...[...alike.values()].map((faces) => ({
      meshes: [meshOf(model, faces)],
      colour: faceColours[faces[0]],
      opacity: group.value && faceColours[faces[0]] === plain.value ? GHOST_OPACITY : 1,
      closed: model.solids > 0 && !group.value,
    })),
    {
      meshes: planes.length > MOST_TINTED ? [] : planes,
      colour: colours.value.symmetry,
      opacity: 0.12,
    },
  ];
}

export function stepStrokes(): Stroke[] {
  const model = shape.value;
  if (!model) return [];
  const line = { width: 1.25, opacity: 1, hiddenOpacity: 0.4 };
  const marking = { ...line, colour: colours.value.symmetry };
  const marked = (planes: boolean): number[][] =>
    markers.value.flatMap(({ mesh, polylines }) => (!!mesh === planes ? polylines : []));
  const lit = group.value ? tints.value.flatMap(({ faces }) => faces) : [];
  const edge = { colour: edgeColour.value, width: 1.1, opacity: 0.8, hiddenOpacity: 0 };
  const outline = colours.value[tints.value.length > 0 ? 'geometry' : 'selected'];
  const picked = pickedFace.value === undefined ? [] : [pickedFace.value];
  return [
    {
      ...edge,
      polylines: edges.value ?? [],
      ...(group.value && { colour: colours.value.geometry, opacity: GHOST_OPACITY }),
    },
    { ...edge, polylines: edgesOf(model, lit) },
    { ...marking, polylines: marked(true), dashed: !symmetry.value, hiddenOpacity: 0.2 },
    { ...marking, polylines: marked(false), width: symmetry.value ? 2.5 : 1.75 },
    { ...line, polylines: edgesOf(model, picked), colour: outline, width: 2.75 },
  ];
}
