/** Synthetic scans after the five examples of Wang et al. (2008), generated when asked for. */
import { coolingHoles } from './cooling-holes.ts';
import { dovetail } from './dovetail.ts';
import { roof } from './roof.ts';
import { spline } from './spline.ts';
import { squares } from './squares.ts';
import {
  synthesize,
  type Design,
  type SynthesisOptions,
  type SyntheticScan,
} from './synthesize.ts';

export interface Example {
  id: string;
  title: string;
  generate(options?: SynthesisOptions): SyntheticScan;
}

function example(id: string, name: string, design: Design): Example {
  return { id, title: `${name} (synthetic)`, generate: (options) => synthesize(design, options) };
}

export const examples: Example[] = [
  example('squares', 'Grid of rounded squares', squares),
  example('dovetail', 'Turbine blade dovetail', dovetail),
  example('spline', 'Spline, 6 teeth of 56', spline),
  example('cooling-holes', 'Rows of cooling holes', coolingHoles),
  example('roof', 'Mirrored roof', roof),
];
