/** Turns a network without faults into solids: regions into faces, and those into shells. */
import type { Mesh } from '../../../shared/scan.ts';
import { addScaled, cross, mean, normalize, subtract, vectorAt } from '../../../shared/vector.ts';
import { aboutAxis, ANGLE } from '../../geometry/shape.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { makePlane } from '../../geometry/surfaces/plane.ts';
import { sumOf } from '../../math/statistics.ts';
import { enclosedVolume, windingAbout } from '../../scan/mesh/measure.ts';
import type { Solid, SolidFace } from '../../topology/solid.ts';
import { loopsOf, Network, type Region } from '../network/network.ts';
import type { Evidence } from '../network/place.ts';
import { OPEN, type LabelledMesh } from '../surface/labelled-mesh.ts';
import { FREE } from '../../scan/points/oriented-points.ts';
import { Edges, goesRound, seamSide, type Style } from './edges.ts';
import { facetsOf, type Facets } from './facets.ts';
import { patchWithin } from './patch-face.ts';

export interface Assembly {
  solids: Solid[];
  /** The region that each face was made from. */
  regionOf: Map<SolidFace, Region>;
  /** Points along each edge of a patch. */
  samples: Edges['samples'];
  /** The volume that the mesh has within the closed shells, in mm³. */
  meshVolume: number;
}

function facesOf(region: Region, edges: Edges, facets: Facets, evidence: Evidence): SolidFace[] {
  const { sheet, chart } = region;
  if (sheet && chart) {
    const { surface } = chart;
    const loops = loopsOf(region).map((loop) => loop.flatMap((side) => edges.along(side)));
    const { sense, label } = sheet;
    const inner = surface.evaluate(chart.middle[0], chart.middle[1]);
    if (surface instanceof PatchSurface) {
      const bent = patchWithin(region, surface, loops, edges, evidence);
      return [{ surface: bent, sense, middle: inner, loops, label }];
    }
    const winds = Math.abs(sumOf(region.sides, ({ swept }) => swept![1])) > 1;
    const apex = winds && surface.has(ANGLE) ? surface.vertex : undefined;
    const { radial, height } = aboutAxis(surface, inner);
    const foot = addScaled(surface.point, surface.direction, height);
    const middle = goesRound(region)
      ? addScaled(foot, seamSide(surface.direction, edges.style), -radial)
      : inner;
    return [{ surface, sense, middle, loops, apex, label }];
  }
  return facets.get(region)!.map((corners) => {
    const [a, b, c] = corners;
    const surface = makePlane(a, normalize(cross(subtract(b, a), subtract(c, a))));
    const loop = corners.map((corner, index) => edges.line(corner, corners[(index + 1) % 3]));
    return { surface, sense: 1, middle: mean(corners), loops: [loop] };
  });
}

/** The scanned regions, in groups that hang together. */
export function connectedRegions({ regions }: Network): Region[][] {
  const waiting = new Set(regions.filter(({ alive, kind }) => alive && kind !== OPEN));
  return [...waiting].flatMap((first) => {
    const group = waiting.delete(first) ? [first] : [];
    for (const { sides } of group)
      for (const { twin } of sides) if (waiting.delete(twin.region)) group.push(twin.region);
    return group.length > 0 ? [group] : [];
  });
}

/** The mesh's triangles that belong to each group of regions. They share its vertices. */
function meshesOf(groups: Region[][], { vertices, triangles, sheetOf }: LabelledMesh): Mesh[] {
  if (groups.length === 1) return [{ vertices, triangles }];
  const groupOf = new Int32Array(sheetOf.length).fill(-1);
  groups.forEach((group, index) => {
    for (const region of group) for (const vertex of region.vertices) groupOf[vertex] = index;
  });
  const lists = groups.map((): number[] => []);
  for (let first = 0; first < triangles.length; first += 3)
    lists[groupOf[triangles[first]]]?.push(
      triangles[first],
      triangles[first + 1],
      triangles[first + 2],
    );
  return lists.map((list) => ({ vertices, triangles: Uint32Array.from(list) }));
}

export function assemble(
  network: Network,
  mesh: LabelledMesh,
  evidence: Evidence,
  style: Style,
): Assembly {
  const groups = connectedRegions(network);
  const free = groups.flat().filter(({ kind }) => kind === FREE);
  const facets = facetsOf(free, mesh, evidence.noise, style.rough);
  const edges = new Edges(facets, evidence, style);
  const regionOf = new Map<SolidFace, Region>();
  const pieces = meshesOf(groups, mesh).map((own, index) => {
    const faces = groups[index].flatMap((region) => {
      const made = facesOf(region, edges, facets, evidence);
      for (const face of made) regionOf.set(face, region);
      return made;
    });
    const closed = groups[index].every(({ sides }) =>
      sides.every(({ twin }) => twin.region.kind !== OPEN),
    );
    const solid: Solid = { outer: { faces, closed }, voids: [] };
    return { solid, mesh: own, volume: closed ? enclosedVolume(own) : 0 };
  });
  const bodies = pieces.filter(({ volume }) => volume > 0).sort((a, b) => a.volume - b.volume);
  const solids = new Set(pieces.sort((a, b) => b.volume - a.volume).map(({ solid }) => solid));
  let meshVolume = sumOf(bodies, ({ volume }) => volume);
  for (const { solid, mesh: own, volume } of pieces.filter((piece) => piece.volume < 0)) {
    const inside = vectorAt(own.vertices, own.triangles[0]);
    const around = bodies.filter((body) => body.volume > -volume);
    const isOnly = around.length === 1 && pieces.every(({ solid }) => solid.outer.closed);
    const body = isOnly ? around[0] : around.find((each) => windingAbout(each.mesh, inside) > 0.5);
    // A void in a body that was not scanned whole is just a surface.
    solid.outer.closed = body !== undefined;
    if (!body) continue;
    body.solid.voids.push(solid.outer);
    solids.delete(solid);
    meshVolume += volume;
  }
  return { solids: [...solids], regionOf, samples: edges.samples, meshVolume };
}
