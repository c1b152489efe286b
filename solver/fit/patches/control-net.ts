/**
 * The control net of a patch whose knots are given, and whose points have parameters. It minimises
 *
 *   Σ w |S(u, v) − p|² + λ Σ (|Δᵤᵤ P|² + 2 |Δᵤᵥ P|² + |Δᵥᵥ P|²),
 *
 * where the Δ are the net's second differences, divided so that they vanish on a plane. The second sum is a
 * thin plate's energy. It is weak, and shapes the patch only where points are few or lacking.
 */
import { basisAt, basisSize, grevilleOf, type Basis } from '../../geometry/b-spline.ts';
import { BandedEquations } from '../../math/banded.ts';

/** Points with a place on a patch. */
export interface Charted {
  positions: Float64Array;
  /** Two numbers a point. */
  parameters: Float64Array;
  weights?: Float64Array;
}

/** λ: a second difference counts as much as this many points. */
const FAIRNESS = 0.05;
/** It settles what points in one line leave open. */
const DAMPING = 1e-12;

function addFairness(equations: BandedEquations, bases: Basis[], strides: number[]): void {
  const places = bases.map(grevilleOf);
  for (const axis of [0, 1]) {
    const [own, stride] = [places[axis], strides[axis]];
    for (let at = 1; at < own.length - 1; at++) {
      const share = (own[at] - own[at - 1]) / (own[at + 1] - own[at - 1]);
      const row = [2 - 2 * share, -2, 2 * share];
      for (let other = 0; other < places[1 - axis].length; other++) {
        const middle = at * stride + other * strides[1 - axis];
        equations.add([middle - stride, middle, middle + stride], row, FAIRNESS);
      }
    }
  }
  const far = Math.max(...strides);
  for (let i = 1; i < places[0].length; i++) {
    for (let j = 1; j < places[1].length; j++) {
      const last = i * strides[0] + j * strides[1];
      equations.add([last - far - 1, last - far, last - 1, last], [1, -1, -1, 1], 2 * FAIRNESS);
    }
  }
  for (let index = 0; index < equations.size; index++) equations.add([index], [1], DAMPING);
}

export function controlNet(
  bases: Basis[],
  { positions, parameters, weights }: Charted,
): Float64Array {
  const sizes = bases.map(basisSize);
  // The band is narrowest when the shorter direction runs fastest.
  const [slow, fast] = sizes[0] >= sizes[1] ? [0, 1] : [1, 0];
  const strides = [1, 1].with(slow, sizes[fast]);
  const [outer, inner] = [slow, fast].map((axis) => new Float64Array(bases[axis].degree + 1));
  const band = Math.max(2, bases[slow].degree) * sizes[fast] + bases[fast].degree;
  const equations = new BandedEquations(sizes[0] * sizes[1], band);
  const sums = new Float64Array(3 * equations.size);
  const indices = new Int32Array(outer.length * inner.length);
  const values = new Float64Array(indices.length);
  const [x, y, z] = positions;
  for (let point = 0; point < parameters.length / 2; point++) {
    const weight = weights ? weights[point] : 1;
    const first =
      basisAt(bases[slow], parameters[2 * point + slow], 0, outer) * sizes[fast] +
      basisAt(bases[fast], parameters[2 * point + fast], 0, inner);
    for (let i = 0, at = 0; i < outer.length; i++) {
      for (let j = 0; j < inner.length; j++, at++) {
        const index = (indices[at] = first + i * sizes[fast] + j);
        const share = weight * (values[at] = outer[i] * inner[j]);
        sums[3 * index] += share * (positions[3 * point] - x);
        sums[3 * index + 1] += share * (positions[3 * point + 1] - y);
        sums[3 * index + 2] += share * (positions[3 * point + 2] - z);
      }
    }
    equations.add(indices, values, weight);
  }
  addFairness(equations, bases, strides);
  equations.solve(sums, 3);
  return sums.map((_, at) => {
    const index = Math.floor(at / 3);
    const solved = Math.floor(index / sizes[1]) * strides[0] + (index % sizes[1]) * strides[1];
    return sums[3 * solved + (at % 3)] + positions[at % 3];
  });
}
