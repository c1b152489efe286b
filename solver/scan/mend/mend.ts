/** Makes an oriented, manifold mesh of a file's triangles. Its holes stay open. */
import { InputError } from '../../../shared/errors.ts';
import type { Mended } from '../../../shared/mesh.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { partOf } from '../mesh/connectivity.ts';
import { flipTriangle } from '../mesh/flip.ts';
import { weld } from '../mesh/measure.ts';
import { extentOf } from '../points/scale.ts';
import { closeCracks } from './cracks.ts';
import { crowdedEdges, edgeRings, withoutDuplicates } from './edges.ts';
import { flipFlats, withoutLooseFlats } from './flat-triangles.ts';
import { facingInwards } from './outwards.ts';
import { separateSheets } from './separate.ts';
import { orientSheets, withoutStrays } from './sheets.ts';

/** The widest crack that is closed, as a share of the part's size. Six digits of text round by this. */
const CRACK = 1e-5;
/** Sheets that touch are parted by this many cracks' widths. */
const GAP = 2;

const lost = (before: Mesh, after: Mesh): number =>
  (before.triangles.length - after.triangles.length) / 3;

export function mendMesh(given: Mesh): { mesh: Mesh; mended: Mended } {
  const used = partOf(given, () => true).mesh;
  const crack = CRACK * extentOf(used.vertices).size;
  const welded = closeCracks(weld(used), crack);
  const distinct = withoutDuplicates(welded);
  const tidy = withoutLooseFlats(distinct);
  if (tidy.triangles.length === 0) throw new InputError('none of its triangles has an area');
  const sheets = withoutStrays(tidy);
  const { mesh: oriented, opposites, flipped } = orientSheets(sheets);
  const { mesh, parted } = separateSheets(oriented, opposites, GAP * crack);
  const flats = flipFlats(mesh);
  const inwards = facingInwards(mesh);
  inwards.forEach((isInwards, triangle) => isInwards && flipTriangle(mesh.triangles, triangle));
  return {
    mesh,
    mended: {
      weldedVertices: (used.vertices.length - welded.vertices.length) / 3,
      degenerateTriangles: lost(used, welded) + lost(distinct, tidy) + flats,
      duplicateTriangles: lost(welded, distinct),
      strayTriangles: lost(tidy, sheets),
      flippedTriangles: flipped.reduce((sum, first, at) => sum + (first ^ inwards[at]), 0),
      nonManifoldEdges: crowdedEdges(edgeRings(tidy)).length,
      nonManifoldVertices: parted,
    },
  };
}
