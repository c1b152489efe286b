/** Improves an isometry between the matched faces of a part, by registration. */
import { movePoint, type Isometry } from '../../../shared/isometry.ts';
import { mean } from '../../../shared/vector.ts';
import { Pose, Registration } from '../../geometry/registration.ts';
import { evenly } from '../../math/sampling.ts';
import { EDGE_FACTOR, type Matcher } from './matcher.ts';

const ITERATIONS = 3;
const MOST_FACES = 100;
const MOST_POINTS_A_FACE = 12;
/** The damping, as a share of the matrix's largest entry. It keeps still what the faces leave free. */
const DAMPING = 1e-11;

/** Refines `start`. Each pair is a face and its image under `start`, within `leeway`. */
export function refineIsometry(
  matcher: Matcher,
  start: Isometry,
  pairs: [number, number][],
  leeway: number,
): Isometry {
  const { part, tolerance } = matcher;
  const chosen = evenly(pairs, MOST_FACES, 0);
  const edgePairs = chosen.flatMap(([face, image]) =>
    evenly(part.faces[face].edges, MOST_POINTS_A_FACE, 0).flatMap((edge) => {
      const found = matcher
        .edgeImages(start, edge, leeway)
        .find((other) => part.edges[other].faces.includes(image));
      return found === undefined ? [] : [[part.edges[edge], part.edges[found]]];
    }),
  );
  const center = mean(chosen.map(([, image]) => part.faces[image].middle));
  let isometry = start;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const registration = new Registration(new Pose(isometry, center), part.radius);
    for (const [face, image] of chosen) {
      const { surface, slack } = part.faces[image];
      for (const sample of evenly(part.faces[face].samples, MOST_POINTS_A_FACE, 0)) {
        registration.add(
          sample,
          surface.project(movePoint(isometry, sample)),
          (tolerance + slack) ** -2,
        );
      }
    }
    for (const [from, to] of edgePairs) {
      registration.addPair(
        from.centroid,
        to.centroid,
        (EDGE_FACTOR * tolerance + from.slack + to.slack) ** -2,
      );
    }
    isometry = registration.solve(DAMPING).motion();
  }
  return isometry;
}
