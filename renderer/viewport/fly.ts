/** Takes the user to a place on the scan, and makes sure that it can be seen. */
import { moveDirection, rotationAbout } from '../../shared/isometry.ts';
import {
  addScaled,
  basisAcross,
  cross,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  to3D,
  type Vector,
} from '../../shared/vector.ts';
import { normalNear, pickPoint, type DisplayCloud } from '../drawing/display-cloud.ts';
import type { View } from '../drawing/view.ts';
import { cloud } from '../state/scene.ts';
import { view, viewSize } from './camera.ts';
import { chosenClip } from './clipping.ts';
import { lookedAt } from './display.ts';

const FLIGHT_MILLISECONDS = 350;
/** The view shows this many times a place's size, and between these numbers of the scan's radii. */
const SURROUNDINGS = 4;
const SHOWN_RADII = [0.7, 2];
/** A point this many spacings in front of a place hides it. */
const HIDING_SPACINGS = 6;
/** A place is seen this far from square on, towards the former view, so that its relief shows. */
const SLANT = 0.45;

let flight = 0;

/** The view turned by `share` of the shortest way to look from `toward`. */
function turned(from: View, toward: Vector, share: number): View {
  const across = cross(from.toward, toward);
  const axis = norm(across) > 1e-6 ? normalize(across) : basisAcross(toward)[0];
  const angle = Math.atan2(norm(across), dot(from.toward, toward));
  const turn = rotationAbout([0, 0, 0], axis, share * angle);
  const [right, up] = [from.right, from.up].map((each) => moveDirection(turn, each));
  return { ...from, right, up, toward: cross(right, up) };
}

function isInSight(scan: DisplayCloud, seen: View): boolean {
  const cover = (1.5 * scan.spacing) / seen.pixelSize;
  const front = pickPoint(scan, seen, { cursor: [0, 0], cover, reach: 0, accepts: () => true });
  const height = front ? dot(subtract(front.position, seen.center), seen.toward) : 0;
  return height < HIDING_SPACINGS * scan.spacing;
}

/** Looks at a place from its open side. One that is hidden from every side is cut open. */
function facing(scan: DisplayCloud, level: View): View {
  const normal = normalNear(scan, level.center);
  const sides = scan.normals ? [normal] : [normal, scale(normal, -1)];
  const views = sides
    .sort((a, b) => dot(b, level.toward) - dot(a, level.toward))
    .flatMap((side) => [SLANT, 0, 2].map((slant) => addScaled(side, level.toward, slant)))
    .map((toward) => turned(level, normalize(toward), 1));
  const open = views.find((each) => isInSight(scan, each));
  const { toward, center } = views[0];
  const clipLevel = dot(center, toward) + (HIDING_SPACINGS / 2) * scan.spacing;
  chosenClip.value = open ? undefined : { normal: toward, level: clipLevel };
  return open ?? views[0];
}

/** `size` is the width of what is there, in mm. */
export function flyTo(point: Vector, size = 0): void {
  const [scan, from, room] = [cloud.value, view.value, viewSize.value];
  if (!scan || !from || !room) return;
  const [least, most] = SHOWN_RADII.map((radii) => radii * scan.radius);
  const span = Math.min(most, Math.max(least, SURROUNDINGS * size));
  const center = to3D(point);
  const level = { ...from, center, pixelSize: span / Math.min(room.width, room.height) };
  const to = scan.dimension === 3 ? facing(scan, level) : level;
  lookedAt.value = { point: center, marked: true };

  const began = performance.now();
  let last = from;
  const advance = (): void => {
    // The user has taken the view over.
    if (view.value !== last) return;
    const time = Math.min(1, (performance.now() - began) / FLIGHT_MILLISECONDS);
    const share = time * time * (3 - 2 * time);
    view.value = last = {
      ...turned(from, to.toward, share),
      center: addScaled(from.center, subtract(center, from.center), share),
      pixelSize: from.pixelSize * (to.pixelSize / from.pixelSize) ** share,
    };
    if (time < 1) flight = requestAnimationFrame(advance);
  };
  cancelAnimationFrame(flight);
  advance();
}
