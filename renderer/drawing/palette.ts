/** The colours of the scene, as red, green and blue from 0 to 255. */
import { DEVIATION_HEXES } from '../../shared/deviation-colours.ts';

export type Colour = number[];
export type Theme = 'light' | 'dark';

function fromHex(hex: number): Colour {
  return [hex >> 16, (hex >> 8) & 255, hex & 255];
}

export function toCss(colour: Colour): string {
  return `rgb(${colour.map(Math.round).join(' ')})`;
}

export function mix(a: Colour, b: Colour, share: number): Colour {
  return a.map((value, channel) => value + share * (b[channel] - value));
}

export interface SceneColours {
  background: Colour;
  unassigned: Colour;
  geometry: Colour;
  symmetry: Colour;
  selected: Colour;
  /** A bare scan, where no segment's colour has to stand out from it. */
  bare: Colour;
  /** Material that a plane has cut open. */
  cut: Colour;
  /** A shaded face of a solid, and the edges drawn on it. */
  face: Colour;
  edge: Colour;
}

export const sceneColours: Record<Theme, SceneColours> = {
  light: {
    background: fromHex(0xf3f5f8),
    unassigned: fromHex(0xc9ced6),
    geometry: fromHex(0x1b2433),
    symmetry: fromHex(0x8a3fc7),
    selected: fromHex(0x0b5fe0),
    bare: fromHex(0xc3cad5),
    cut: fromHex(0x7fa9e3),
    face: fromHex(0xc8ced8),
    edge: fromHex(0x1b2433),
  },
  dark: {
    background: fromHex(0x14171c),
    unassigned: fromHex(0x6c7380),
    geometry: fromHex(0xf0f3f8),
    symmetry: fromHex(0xcf9dff),
    selected: fromHex(0x5cc8ff),
    bare: fromHex(0xa3acba),
    cut: fromHex(0x3b6ca8),
    face: fromHex(0x8c95a4),
    edge: fromHex(0x14171c),
  },
};

/** Ordered so that neighbours differ for colour-blind eyes too. */
const SEGMENT_HUES = [
  0x4a9be8, 0xf0a030, 0x2fb893, 0xe0709f, 0xc9c23a, 0x9585e8, 0xe8704a, 0x4cc5d9, 0x86b84c,
  0xb98a66,
].map(fromHex);
const COPY_SHADES = [0, 0.34, -0.2, 0.17];

/** A primitive has a hue, and its copies have shades of it. */
export function segmentColour(hue: number, shade = 0): Colour {
  const amount = COPY_SHADES[shade % COPY_SHADES.length];
  const towards = amount > 0 ? [255, 255, 255] : [0, 0, 0];
  return mix(SEGMENT_HUES[hue % SEGMENT_HUES.length], towards, Math.abs(amount));
}

export const deviationRamp = DEVIATION_HEXES.map(fromHex);
