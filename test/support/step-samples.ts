/** Judges an isometry by a part's triangles alone, with none of the analysis' code. */
import { Box3, Triangle, Vector3 } from 'three';
import { movePoint, reflectionIn, rotationAbout } from '../../shared/isometry.ts';
import { DEGREE, vectorAt } from '../../shared/vector.ts';

export function isometryOf({ type, point, normal, direction, angle }) {
  return type === 'mirror'
    ? reflectionIn(point, normal)
    : rotationAbout(point, direction, (angle ?? 47) * DEGREE);
}

export const fromMatrix = (m) => ({
  linear: [0, 1, 2, 4, 5, 6, 8, 9, 10].map((at) => m[at]),
  offset: [m[3], m[7], m[11]],
});

/** Returns how many samples of the faces `from` land farther than `reach` from the faces `onto`. */
export function sampler({ positions, triangles, faceStarts }, reach) {
  const faces = Array.from({ length: faceStarts.length - 1 }, (_, face) => {
    const own = [];
    for (let at = faceStarts[face]; at < faceStarts[face + 1]; at++) {
      own.push(
        new Triangle(
          ...[0, 1, 2].map(
            (corner) => new Vector3(...vectorAt(positions, triangles[3 * at + corner])),
          ),
        ),
      );
    }
    const boxOf = (some) =>
      new Box3().setFromPoints(some.flatMap(({ a, b, c }) => [a, b, c])).expandByScalar(reach);
    return { own, box: boxOf(own), boxes: own.map((triangle) => boxOf([triangle])) };
  });
  const all = [...faces.keys()];
  const foot = new Vector3();
  const lands = (point, { own, box, boxes }) =>
    box.containsPoint(point) &&
    own.some(
      (triangle, at) =>
        boxes[at].containsPoint(point) &&
        triangle.closestPointToPoint(point, foot).distanceTo(point) <= reach,
    );
  return (isometry, from = all, onto = all) =>
    from
      .flatMap((face) =>
        [0, 0.37, 0.81].flatMap(
          (share) => faces[face].own[Math.floor(share * faces[face].own.length)] ?? [],
        ),
      )
      .flatMap((triangle) => [triangle.a, triangle.getMidpoint(new Vector3())])
      .map((sample) => new Vector3(...movePoint(isometry, sample.toArray())))
      .filter((point) => !onto.some((face) => lands(point, faces[face]))).length;
}
