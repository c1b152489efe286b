/** The colours of the solid's faces and gaps, and what they stand for. */
import type { Gap } from '../../../shared/operations.ts';
import type { Colour } from '../../drawing/palette.ts';

export interface Meaning {
  name: string;
  hint: string;
  colour: Colour;
}

export const gapKinds: Record<Gap['kind'], Meaning> = {
  open: {
    name: 'opening',
    hint: 'The scan does not show the part here, so the shape is left open',
    colour: [222, 45, 45],
  },
  facets: {
    name: 'faceted place',
    hint: 'No exact faces close the part here, so facets of the scan stand in',
    colour: [240, 170, 60],
  },
  patch: {
    name: 'freeform place',
    hint: 'No exact faces close the part here, so a freeform patch stands in',
    colour: [47, 184, 147],
  },
  tolerantEdge: {
    name: 'tolerant edge',
    hint: 'The faces do not quite meet here, so their edge has a tolerance',
    colour: [160, 90, 220],
  },
};

export const addedFaces: Meaning = {
  name: 'added face',
  hint: 'An exact face that the model lacks: an unscanned copy, or one found where faces did not meet',
  colour: [160, 205, 190],
};

export const poorFaces: Meaning = {
  name: 'poorly fitting face',
  hint: 'The scan departs from these faces by more than its noise. The Fit panel lists them',
  colour: [232, 150, 140],
};
