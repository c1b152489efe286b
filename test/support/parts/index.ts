/** Synthetic scans of whole solids, with their true faces, symmetries and volumes. */
import { block, bracket, dovetail, holePlate, nut, ratchet, splinedHub } from './milled.ts';
import { samplePart, type PartDesign, type PartOptions, type PartScan } from './sample.ts';
import { flange, pulley, shaft } from './turned.ts';

export interface Part {
  id: string;
  title: string;
  generate(options?: PartOptions): PartScan;
}

function part(id: string, name: string, design: (options: PartOptions) => PartDesign): Part {
  return {
    id,
    title: `${name} (synthetic)`,
    generate: (options = {}) => samplePart(design(options), options),
  };
}

export const parts: Part[] = [
  part('flange', 'Flange with a countersunk bolt circle', flange),
  part('hole-plate', 'Plate with a grid of holes', holePlate),
  part('splined-hub', 'Splined hub', splinedHub),
  part('ratchet', 'Ratchet wheel', ratchet),
  part('pulley', 'Grooved pulley', pulley),
  part('bracket', 'Filleted bracket', bracket),
  part('shaft', 'Ball-ended shaft with a flat', shaft),
  part('nut', 'Chamfered hexagon nut', nut),
  part('block', 'Asymmetric block', block),
  part('dovetail', 'Extruded dovetail', dovetail),
];
