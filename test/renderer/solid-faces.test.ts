import { expect, test } from 'vitest';
import { facesOf, rimsOf } from '../../renderer/tools/solid/faces.ts';

test('a square with a facet on one side has its edges, and a rim round both', () => {
  const square = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
  const facet = [1, 0, 0, 2, 0, 1, 1, 1, 0];
  const faces = facesOf({
    mesh: {
      vertices: [...square, ...facet],
      triangles: [0, 1, 2, 0, 2, 3, 4, 5, 6],
      faceStarts: [0, 2, 3],
    },
    faceLabels: [7, -1],
    contents: { gaps: [{ kind: 'facets' }] },
  });
  expect(faces.map(({ kind, outline }) => [kind, outline.length])).toEqual([
    ['exact', 4],
    ['facet', 3],
  ]);
  expect(rimsOf(faces)).toHaveLength(5);
  expect(rimsOf(faces)).not.toContainEqual([1, 0, 0, 1, 1, 0]);
});
