/** Which faces have which colour. */
import { computed } from 'vue';
import { colours } from '../../viewport/display.ts';
import { segmentColour, type Colour } from '../../drawing/palette.ts';
import { group, member, symmetry } from './browsing.ts';

export interface Tint {
  title: string;
  colour: Colour;
  faces: number[];
}

/** After Okabe and Ito's palette: they differ in hue and in lightness for every kind of eye. */
const SKY_BLUE = [86, 170, 233];
const YELLOW = [240, 218, 100];
const VERMILION = [213, 84, 0];

export const plain = computed(() => colours.value.face);
export const edgeColour = computed(() => colours.value.edge);

/** Faces in none of them stay plain. */
export const tints = computed((): Tint[] => {
  if (symmetry.value) {
    const { faces, facesButForAnEdge, asymmetricFaces } = symmetry.value;
    return [
      { title: 'Symmetric', colour: SKY_BLUE, faces },
      { title: 'Symmetric but for an edge', colour: YELLOW, faces: facesButForAnEdge },
      { title: 'Not symmetric', colour: VERMILION, faces: asymmetricFaces },
    ];
  }
  return (group.value?.members ?? [])
    .map((faces, index) => ({ title: `Member ${index + 1}`, colour: segmentColour(index), faces }))
    .filter((_, index) => (member.value ?? index) === index);
});
