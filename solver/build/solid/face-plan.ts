/** A 3D fit as bodies: one face a copy. A round face is its meridian, revolved. */
import { movePoint, reflects } from '../../../shared/isometry.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { addScaled, basisAcross, scale, TURN, type Vector } from '../../../shared/vector.ts';
import type { Area } from '../../geometry/alpha-shape.ts';
import { fairCurveAlong } from '../../geometry/curves/edge-curve.ts';
import { polygonArea } from '../../geometry/polygon.ts';
import type { Surface } from '../../geometry/surface.ts';
import type { Revolved } from '../../geometry/surfaces/revolved.ts';
import { isWholeTurn } from '../../math/ranges.ts';
import {
  movePlacement,
  polygonProfile,
  type Attempt,
  type Body,
  type Placement,
  type Plan,
  type Region,
} from '../../topology/body.ts';
import type { CopyName, Profile } from '../../topology/profile.ts';
import {
  reversedLoop,
  startOf,
  type Coedge,
  type Loop,
  type SolidFace,
} from '../../topology/solid.ts';
import { EXACT } from '../copies/copies.ts';
import type { FlatPatch, Patch, RoundPatch } from '../faces/trim.ts';
import { trimCopies, type TrimmedCopy } from '../faces/trimmed-copies.ts';
import { trimPatches, type TrimmedPatch } from '../faces/trimmed-patches.ts';
import { edgeFinder, type EdgeFinder } from './plane-edges.ts';

/** The width, in mm, of the narrowest face that the kernel can make. */
const NARROWEST = 100 * EXACT;

function frameOf({ point, direction }: Surface): Placement {
  const [x, y] = basisAcross(direction);
  return { origin: point, x, y };
}

function meridianOf({ surface, v }: RoundPatch): Profile {
  const { majorRadius, radius, hasCentre, domain } = surface;
  if (domain[1].periodic && isWholeTurn(v))
    return { type: 'circle', center: [majorRadius, 0], radius, copies: [] };
  const [start, end] = v.map((at) => (surface as Revolved).meridianAt(at));
  return {
    type: 'chain',
    closed: false,
    segments: [{ start, end, sweep: hasCentre ? v[1] - v[0] : 0, copies: [] }],
  };
}

function roundBodies(patch: RoundPatch, { isometry }: TrimmedCopy): Body[] {
  const { surface, u, v } = patch;
  const frame = frameOf(surface);
  if (u[1] - u[0] < NARROWEST || v[1] - v[0] < NARROWEST) return [];
  // A reflection turns the other way, so it starts from the other side.
  const from = u[reflects(isometry) ? 1 : 0];
  const x = addScaled(scale(frame.x, Math.cos(from)), frame.y, Math.sin(from));
  return [
    {
      figure: meridianOf(patch),
      placement: movePlacement(isometry, { origin: frame.origin, x, y: surface.direction }),
      motion: { type: 'revolve', radians: Math.min(u[1] - u[0], TURN) },
    },
  ];
}

function regionsOf(
  areas: Area[],
  exact: (area: number, loop: number) => Profile | undefined = () => undefined,
): Region[] {
  return areas.flatMap(({ outer, holes }, area): Region[] => {
    if (outer.length < 3 || polygonArea(outer) < NARROWEST ** 2) return [];
    const loops = [outer, ...holes.map((hole) => hole.toReversed())];
    const [first, ...rest] = loops.map((loop, index) => exact(area, index) ?? polygonProfile(loop));
    return [{ type: 'region', outer: first, holes: rest }];
  });
}

/** A plane's outlines, from the best to the safest: exact edges, straightened sides, the outermost points. */
function flatChoices(patch: FlatPatch, copy: TrimmedCopy, findEdges: EdgeFinder): Region[][] {
  const { areas, boundary, surface } = patch;
  if (!boundary) return [regionsOf(areas)];
  const { resolution } = boundary;
  const face = {
    label: copy.name.label!,
    plane: movePlacement(copy.isometry, frameOf(surface)),
    resolution,
  };
  const loopsOf = ({ outer, holes }: Area): Vector[][] => [outer, ...holes];
  return [
    regionsOf(areas, (area, loop) => findEdges(loopsOf(boundary.areas[area])[loop], face)),
    regionsOf(areas),
    regionsOf(boundary.areas),
  ];
}

function describeCopy({ primitive, copy }: CopyName): string {
  return JSON.stringify(primitive) + (copy.length > 0 ? ` [${copy.join(', ')}]` : '');
}

/** Each copy of a 3D fit with the ways to make its face, the best first. */
function faceChoices(
  scan: FittedScan,
  observed: boolean,
): { copy: TrimmedCopy; choices: Body[][] }[] {
  let findEdges: EdgeFinder | undefined;
  const outlines = new Map<Patch, Region[][]>();
  return trimCopies(scan, observed).map((copy) => {
    const { patch, isometry } = copy;
    if (!('areas' in patch)) return { copy, choices: [roundBodies(patch, copy)] };
    // A patch's own copy comes before the ghosts that share it.
    if (!outlines.has(patch)) {
      outlines.set(patch, flatChoices(patch, copy, (findEdges ??= edgeFinder(scan))));
    }
    const placement = movePlacement(isometry, frameOf(patch.surface));
    const choices = outlines.get(patch)!;
    return { copy, choices: choices.map((all) => all.map((figure) => ({ figure, placement }))) };
  });
}

/** A face for each area of a B-spline patch. Its edges follow the outline of its points. */
function patchFaces(
  { surface: base, areas, isometry }: TrimmedPatch,
  tolerance: number,
): SolidFace[] {
  const surface = base.moved(isometry);
  const loopOf = (corners: Vector[]): Loop => {
    const places = corners.map(([u, v]) => movePoint(isometry, base.evaluate(u, v)));
    const vertices = places.map((point) => ({ point }));
    const loop = vertices.map((start, index): Coedge => {
      const end = vertices[(index + 1) % vertices.length];
      const path = [start.point, end.point];
      const { curve } = fairCurveAlong([surface], path, {
        slack: tolerance,
        tolerance,
        step: Infinity,
      });
      return { edge: { ends: [start, end], curve, tolerance }, forward: true };
    });
    return reflects(isometry) ? reversedLoop(loop) : loop;
  };
  return areas.map(({ outer, holes }) => {
    const loops = [outer, ...holes].map(loopOf);
    return { surface, sense: 1, middle: startOf(loops[0][0]).point, loops };
  });
}

export function planFaces(scan: FittedScan, observed: boolean): Plan {
  const attempts = faceChoices(scan, observed).map(({ copy, choices }) =>
    choices
      .map((bodies): Attempt => ({ subject: describeCopy(copy.name), bodies }))
      .reduceRight((otherwise, attempt) => ({ ...attempt, otherwise })),
  );
  for (const patch of trimPatches(scan, observed)) {
    const faces = patchFaces(patch, Math.max(NARROWEST, scan.result.rms / 20));
    attempts.push({ subject: describeCopy(patch.name), bodies: [], faces });
  }
  return { attempts, warnings: [] };
}
