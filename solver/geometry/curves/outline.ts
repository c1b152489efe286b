/** Finds the nearest of many arcs to a point. */
import { PointTree } from '../../math/point-tree.ts';
import { across, along, placeAt, type Arc } from './arc.ts';

/** Arcs are found through this many samples each, on average. */
const SAMPLES = 24;
const TRIED_SAMPLES = 5;
/** Within the slack, a length past an arc's end has this weight: enough to prefer an arc that is there. */
const OVERRUN_WEIGHT = 0.05;

export class Outline {
  readonly arcs: Arc[];
  /** How far the point of the last search was from its arc. */
  distance = Infinity;
  private readonly slacks: number[];
  private readonly owners: number[] = [];
  private readonly tree: PointTree;
  private readonly step: number;
  private readonly widestSlack: number;
  private readonly indices = new Int32Array(TRIED_SAMPLES);
  private readonly squares = new Float64Array(TRIED_SAMPLES);

  /** `slacks`: for each end (2 × arc, + 1 for its forward end), how far the arc may run on. */
  constructor(arcs: Arc[], slacks: number[]) {
    this.arcs = arcs;
    this.slacks = slacks;
    this.widestSlack = slacks.reduce((a, b) => Math.max(a, b), 0);
    this.step = arcs.reduce((sum, { half }) => sum + 2 * half, 0) / (SAMPLES * arcs.length) || 1;
    const samples: number[] = [];
    arcs.forEach((arc, owner) => {
      const count = Math.max(2, Math.ceil((2 * arc.half) / this.step));
      for (let sample = 0; sample < count; sample++) {
        const { x, y } = placeAt(arc, arc.half * ((2 * sample + 1) / count - 1));
        samples.push(x, y, 0);
        this.owners.push(owner);
      }
    });
    this.tree = new PointTree(Float64Array.from(samples));
  }

  /** The index of the nearest arc within `reach`, or -1. */
  nearest(x: number, y: number, reach: number): number {
    const { indices, squares, owners, arcs, slacks } = this;
    const searched = reach + this.step + this.widestSlack;
    const found = this.tree.nearestFew(x, y, 0, indices, squares, searched);
    let best = -1;
    let least = Infinity;
    this.distance = Infinity;
    for (let rank = 0, previous = -1; rank < found; rank++) {
      const owner = owners[indices[rank]];
      if (owner === previous || owner === best) continue;
      previous = owner;
      const arc = arcs[owner];
      const offset = across(arc, x, y);
      if (Math.abs(offset) > reach) continue;
      const length = along(arc, x, y);
      const overrun = Math.max(0, Math.abs(length) - arc.half);
      const beyond = Math.max(0, overrun - slacks[2 * owner + (length > 0 ? 1 : 0)]);
      const square = offset * offset + beyond * beyond;
      const score = square + (OVERRUN_WEIGHT * overrun) ** 2;
      if (square > reach * reach || score >= least) continue;
      best = owner;
      least = score;
      this.distance = Math.sqrt(square);
    }
    return best;
  }
}
