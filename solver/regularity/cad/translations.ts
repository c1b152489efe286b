/** Rows and grids: steps that carry a face onto a second, and that onto a third. */
import { translationBy } from '../../../shared/isometry.ts';
import {
  canonicalSense,
  distance,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { evenly } from '../../math/sampling.ts';
import { leastFew } from '../../math/statistics.ts';
import type { Matcher } from '../matching/matcher.ts';
import type { EdgeIndex } from './edge-index.ts';
import { propagate, type Propagation } from './propagate.ts';

export interface Row {
  step: Vector;
  count: number;
  propagation: Propagation;
}

const STARTS = 5;
const NEIGHBOURS = 12;
/** This many neighbours off the first row are tried too: a grid's second step may be many times its first. */
const NEIGHBOURS_ASIDE = 6;
const LEAST_COPIES = 3;
const MOST_TRIED = 30;

function longestRun({ images, whole }: Propagation): number {
  const lengths = new Int32Array(images.length);
  let longest = 0;
  for (let start = 0; start < images.length; start++) {
    const path: number[] = [];
    let at = start;
    for (; lengths[at] === 0 && whole[at]; at = images[at]) {
      path.push(at);
      lengths[at] = 1;
    }
    let length = lengths[at] || 1;
    for (const face of path.reverse()) lengths[face] = ++length;
    longest = Math.max(longest, length);
  }
  return longest;
}

function proposeSteps(
  matcher: Matcher,
  index: EdgeIndex,
): { step: Vector; edge: number; weight: number }[] {
  const { edges } = matcher.part;
  const steps: { step: Vector; edge: number; weight: number }[] = [];
  for (const members of index.classes) {
    if (members.length < LEAST_COPIES) continue;
    for (const edge of evenly(members, STARTS, 0)) {
      const reach = index.reaches[edge];
      const stepTo = (other: number): Vector =>
        subtract(edges[other].centroid, edges[edge].centroid);
      const lands = (step: Vector): boolean =>
        matcher.edgeImages(translationBy(step), edge).length > 0;
      const stepsAmong = (others: number[], count: number): Vector[] =>
        leastFew(others, (other) => distance(edges[other].centroid, edges[edge].centroid), count)
          .map(stepTo)
          .filter(
            (step) =>
              norm(step) > 4 * reach &&
              lands(step) &&
              (lands(scale(step, 2)) || lands(scale(step, -1))),
          );
      const found = stepsAmong(members, NEIGHBOURS);
      if (found.length > 0) {
        const along = normalize(found[0]);
        found.push(
          ...stepsAmong(
            members.filter((other) => norm(reject(stepTo(other), along)) > reach),
            NEIGHBOURS_ASIDE,
          ),
        );
      }
      for (const step of found) {
        const known = steps.find(
          (other) =>
            Math.min(distance(other.step, step), distance(other.step, scale(step, -1))) <= reach,
        );
        const weight = index.weights[edge] * members.length;
        if (known) known.weight += weight;
        else steps.push({ step: canonicalSense(step), edge, weight });
      }
    }
  }
  return steps;
}

export function findRows(matcher: Matcher, index: EdgeIndex): Row[] {
  const rows: Row[] = [];
  const steps = leastFew(proposeSteps(matcher, index), ({ weight }) => -weight, MOST_TRIED);
  for (const { step, edge } of steps.sort((a, b) => norm(a.step) - norm(b.step))) {
    // A multiple or a diagonal of shorter steps that move the same edge says nothing new.
    const basis: Vector[] = [];
    for (const row of rows.filter(({ propagation }) => propagation.edges[edge])) {
      const left = basis.reduce(reject, row.step);
      if (norm(left) > index.reaches[edge]) basis.push(normalize(left));
    }
    if (norm(basis.reduce(reject, step)) <= 4 * index.reaches[edge]) continue;
    const propagation = propagate(matcher, translationBy(step));
    const count = longestRun(propagation);
    if (count >= LEAST_COPIES) rows.push({ step, count, propagation });
  }
  return rows;
}
