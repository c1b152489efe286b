/** Round dimensions that the scan allows. They are offered, and never applied. */
import type { Proposal } from '../../../shared/findings.ts';
import { DEGREE, dot, norm, subtract } from '../../../shared/vector.ts';
import { angleOfShapes } from '../../fit/constraints/orientation.ts';
import { elementsIn, place } from '../../fit/system/system.ts';
import { MAJOR_RADIUS } from '../../geometry/shape.ts';
import { Surface } from '../../geometry/surface.ts';
import { shapesOf } from './estimate.ts';
import { weigh, type Claim, type Judge } from './judge.ts';
import { byImportance, type Instance } from './members.ts';
import type { Leaders } from './relations.ts';

/** The steps that values are rounded to, in mm and degrees, the roundest first. */
const LENGTH_STEPS = [1, 0.5, 0.1];
const ANGLE_STEPS = [15, 5, 1];
/** A value further than this share of a step from a round one could be near it by chance. */
const NEAR_SHARE = 0.15;
const MOST_PLANES = 24;
const MOST_DIRECTIONS = 12;

/** Suggests a round value. `factor` turns it into the one that is drawn: a radius into a diameter. */
function suggest(judge: Judge, claim: Claim, measured: number, factor = 1): Proposal[] {
  const angular = claim.type === 'angle';
  for (const step of angular ? ANGLE_STEPS : LENGTH_STEPS) {
    const value = Number((Math.round((measured * factor) / step) * step).toFixed(6)) / factor;
    const near = (NEAR_SHARE * (angular ? Math.min(step, 5) : step)) / factor;
    if (value === 0 || (angular && value === 90) || Math.abs(value - measured) > near) continue;
    const gate = angular ? { length: 1, angle: near * DEGREE } : { length: near, angle: DEGREE };
    const { outcome, proposal } = weigh(judge, { ...claim, value }, gate);
    if (outcome === 'supported' && proposal) {
      return [{ ...proposal, kind: 'value', state: 'suggested' }];
    }
  }
  return [];
}

export function suggestRoundValues(judge: Judge, { directions, radii }: Leaders): Proposal[] {
  const current = ({ instances: [first] }: { instances: Instance[] }): Instance => ({
    ...first,
    shape: place(first, shapesOf(judge.estimate, elementsIn({ operands: [first] }))),
  });
  const members = byImportance(judge.members);
  const sizes = radii.map(current).flatMap((round) => {
    const factor = round.shape.has(MAJOR_RADIUS) ? 1 : 2;
    return suggest(judge, { type: 'radius', of: [round] }, round.shape.radius, factor);
  });
  const pitches = members
    .map(current)
    .filter(({ shape }) => shape.type === 'translation')
    .flatMap((row) => suggest(judge, { type: 'distance', of: [row] }, norm(row.shape.point)));

  const planes = members
    .flatMap(({ instances: [first, ...rest] }) => [
      first,
      ...rest.slice(0, rest.length < 4 ? 1 : 0),
    ])
    .filter(({ shape }) => shape.isFlat && shape instanceof Surface)
    .slice(0, MOST_PLANES)
    .map((instance) => current({ instances: [instance] }));
  const gaps = planes.flatMap((plane, index) => {
    const { point, direction } = plane.shape;
    const datum = planes
      .slice(0, index)
      .find(({ shape }) => Math.abs(dot(shape.direction, direction)) > 1 - 1e-7);
    if (!datum) return [];
    const gap = Math.abs(dot(subtract(point, datum.shape.point), direction));
    return suggest(judge, { type: 'distance', of: [plane, datum] }, gap);
  });

  const directed = directions.slice(0, MOST_DIRECTIONS).map(current);
  const slopes = directed.flatMap((one, index) => {
    for (const other of directed.slice(0, Math.min(index, 3))) {
      const angle = angleOfShapes(one.shape, other.shape);
      const found = suggest(judge, { type: 'angle', of: [one, other] }, angle);
      if (found.length > 0) return found;
    }
    return [];
  });
  return [...sizes, ...pitches, ...gaps, ...slopes];
}
