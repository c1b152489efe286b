/** Our own solids as the text of a STEP file (AP214), in millimetres. */
import {
  AXES,
  basisAcross,
  norm,
  normalize,
  reject,
  subtract,
  UP,
  type Vector,
} from '../../../shared/vector.ts';
import { distinctKnots } from '../../geometry/b-spline.ts';
import type { Spline } from '../../geometry/curves/edge-curve.ts';
import type { Surface } from '../../geometry/surface.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import {
  reversedLoop,
  type Edge,
  type Shell,
  type Solid,
  type SolidFace,
} from '../../topology/solid.ts';

function real(value: number): string {
  const [digits, exponent] = String(value).split('e');
  return digits + (digits.includes('.') ? '' : '.') + (exponent ? `E${exponent}` : '');
}

function list(items: (string | number)[]): string {
  return `(${items.join(',')})`;
}

function flag(value: boolean): string {
  return value ? '.T.' : '.F.';
}

class Entities {
  readonly lines: string[] = [];
  private readonly known = new Map<object, string>();

  /** Writes an entity, and returns the reference to it. */
  add(text: string): string {
    const reference = `#${this.lines.length + 1}`;
    this.lines.push(`${reference} = ${text};\n`);
    return reference;
  }

  /** Writes an entity whose first field is an empty name. */
  item(type: string, ...fields: (string | number)[]): string {
    return this.add(type + list(["''", ...fields]));
  }

  placement(origin: Vector, axis: Vector, reference: Vector): string {
    const directions = [axis, reference].map((each) => this.direction(each));
    return this.item('AXIS2_PLACEMENT_3D', this.point(origin), ...directions);
  }

  /** A void's shell is written inside out, as the surface of what it would hold. */
  shell({ faces, closed }: Shell, insideOut = false): string {
    const written = faces.map((face) => this.face(face, insideOut));
    return this.item(closed ? 'CLOSED_SHELL' : 'OPEN_SHELL', list(written));
  }

  private point(point: Vector): string {
    return this.item('CARTESIAN_POINT', list(point.map(real)));
  }

  private direction(direction: Vector): string {
    return this.item('DIRECTION', list(direction.map(real)));
  }

  private once(key: object, write: () => string): string {
    if (!this.known.has(key)) this.known.set(key, write());
    return this.known.get(key)!;
  }

  private curve({ curve, ends }: Edge): string {
    if (curve.type === 'line') {
      const along = this.direction(normalize(subtract(ends[1].point, ends[0].point)));
      return this.item('LINE', this.point(ends[0].point), this.item('VECTOR', along, '1.'));
    }
    if (curve.type === 'conic') {
      const frame = this.placement(curve.center, curve.direction, curve.major);
      const [major, minor] = curve.radii.map(real);
      return major === minor
        ? this.item('CIRCLE', frame, major)
        : this.item('ELLIPSE', frame, major, minor);
    }
    return this.spline(curve, ends[0] === ends[1]);
  }

  private spline({ knots, controlPoints }: Spline, closed: boolean): string {
    return this.item(
      'B_SPLINE_CURVE_WITH_KNOTS',
      3,
      list(controlPoints.map((point) => this.point(point))),
      '.UNSPECIFIED.',
      flag(closed),
      '.F.',
      list(knots.map((_, index) => (index % (knots.length - 1) === 0 ? 4 : 2))),
      list(knots.map(real)),
      '.UNSPECIFIED.',
    );
  }

  private edge(edge: Edge): string {
    return this.once(edge, () => {
      const ends = edge.ends.map((vertex) =>
        this.once(vertex, () => this.item('VERTEX_POINT', this.point(vertex.point))),
      );
      const traces = edge.onPatches?.map(({ surface, curve }) => this.trace(surface, curve));
      const curve = traces
        ? this.item('SURFACE_CURVE', this.curve(edge), list(traces), '.CURVE_3D.')
        : this.curve(edge);
      return this.item('EDGE_CURVE', ...ends, curve, '.T.');
    });
  }

  /** A reader that has to project an edge onto a patch may land on another part of it. */
  private trace(surface: PatchSurface, curve: Spline): string {
    const plane = this.once(this, () =>
      this.add(
        "( GEOMETRIC_REPRESENTATION_CONTEXT(2) PARAMETRIC_REPRESENTATION_CONTEXT() REPRESENTATION_CONTEXT('2D SPACE','') )",
      ),
    );
    const course = this.item(
      'DEFINITIONAL_REPRESENTATION',
      list([this.spline(curve, false)]),
      plane,
    );
    return this.item(
      'PCURVE',
      this.once(surface, () => this.patch(surface)),
      course,
    );
  }

  private patch(surface: PatchSurface): string {
    const { degree, knots, controlPoints } = surface.geometry();
    const distinct = knots.map(distinctKnots);
    return this.item(
      'B_SPLINE_SURFACE_WITH_KNOTS',
      ...degree,
      list(controlPoints.map((row) => list(row.map((point) => this.point(point))))),
      '.UNSPECIFIED.,.F.,.F.,.F.',
      ...distinct.map(({ multiplicities }) => list(multiplicities)),
      ...distinct.map(({ values }) => list(values.map(real))),
      '.UNSPECIFIED.',
    );
  }

  private surface(fitted: Surface, middle: Vector): string {
    const { type, point, direction, radius, majorRadius, angle } = fitted.canonical();
    const away = reject(subtract(point, middle), direction);
    const reference =
      norm(away) > 1e-6 * radius && !fitted.isFlat ? away : basisAcross(direction)[0];
    const frame = this.placement(point, direction, normalize(reference));
    if (type === 'plane') return this.item('PLANE', frame);
    if (type === 'sphere') return this.item('SPHERICAL_SURFACE', frame, real(radius));
    if (type === 'torus') {
      const fields = [frame, real(majorRadius), real(radius)];
      return majorRadius < radius
        ? this.item('DEGENERATE_TOROIDAL_SURFACE', ...fields, '.T.')
        : this.item('TOROIDAL_SURFACE', ...fields);
    }
    return angle === 0
      ? this.item('CYLINDRICAL_SURFACE', frame, real(radius))
      : this.item('CONICAL_SURFACE', frame, real(radius / Math.cos(angle)), real(angle));
  }

  private face({ surface, sense, middle, loops, apex }: SolidFace, insideOut: boolean): string {
    const outlines = loops.map((loop) => {
      const coedges = (insideOut ? reversedLoop(loop) : loop).map(({ edge, forward }) =>
        this.item('ORIENTED_EDGE', '*', '*', this.edge(edge), flag(forward)),
      );
      return this.item('EDGE_LOOP', list(coedges));
    });
    if (apex || outlines.length === 0)
      outlines.push(
        this.item('VERTEX_LOOP', this.item('VERTEX_POINT', this.point(apex ?? middle))),
      );
    const bounds = outlines.map((outline) => this.item('FACE_BOUND', outline, '.T.'));
    const same = flag(sense > 0 !== insideOut);
    const bearer =
      surface instanceof PatchSurface
        ? this.once(surface, () => this.patch(surface))
        : this.surface(surface, middle);
    return this.item('ADVANCED_FACE', list(bounds), bearer, same);
  }
}

function writeBody(entities: Entities, { outer, voids }: Solid): string {
  const shell = entities.shell(outer);
  if (!outer.closed) return entities.item('SHELL_BASED_SURFACE_MODEL', list([shell]));
  if (voids.length === 0) return entities.item('MANIFOLD_SOLID_BREP', shell);
  const inner = voids.map((each) =>
    entities.item('ORIENTED_CLOSED_SHELL', '*', entities.shell(each, true), '.F.'),
  );
  return entities.item('BREP_WITH_VOIDS', shell, list(inner));
}

function writeUnits(entities: Entities): string {
  const units = [
    '( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) )',
    '( NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.) )',
    '( NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT() )',
  ].map((unit) => entities.add(unit));
  const uncertainty = entities.add(
    `UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-06),${units[0]},'distance_accuracy_value','')`,
  );
  return entities.add(
    `( GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((${uncertainty})) ` +
      `GLOBAL_UNIT_ASSIGNED_CONTEXT(${list(units)}) REPRESENTATION_CONTEXT('','3D') )`,
  );
}

function writeProduct(entities: Entities, shape: string): void {
  const application = entities.add(
    "APPLICATION_CONTEXT('core data for automotive mechanical design processes')",
  );
  entities.add(
    `APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,${application})`,
  );
  const context = entities.item('PRODUCT_CONTEXT', application, "'mechanical'");
  const product = entities.item('PRODUCT', "''", "''", list([context]));
  entities.add(`PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(${product}))`);
  const version = entities.item('PRODUCT_DEFINITION_FORMATION', "''", product);
  const stage = entities.add(
    `PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`,
  );
  const definition = entities.add(`PRODUCT_DEFINITION('design','',${version},${stage})`);
  const property = entities.item('PRODUCT_DEFINITION_SHAPE', "''", definition);
  entities.add(`SHAPE_DEFINITION_REPRESENTATION(${property},${shape})`);
}

/** The product has no name, and closed faces have no seams. */
export function solidText(solids: Solid[]): string {
  const entities = new Entities();
  const units = writeUnits(entities);
  const origin = entities.placement([0, 0, 0], UP, AXES[0]);
  const shapes = [true, false].flatMap((closed) => {
    const bodies = solids.filter(({ outer }) => outer.closed === closed);
    if (bodies.length === 0) return [];
    const items = list([origin, ...bodies.map((body) => writeBody(entities, body))]);
    const kind = closed ? 'ADVANCED_BREP' : 'MANIFOLD_SURFACE';
    return [entities.item(`${kind}_SHAPE_REPRESENTATION`, items, units)];
  });
  if (shapes.length === 1) writeProduct(entities, shapes[0]);
  else {
    const both = entities.item('SHAPE_REPRESENTATION', list([origin]), units);
    for (const shape of shapes)
      entities.item('SHAPE_REPRESENTATION_RELATIONSHIP', "''", both, shape);
    writeProduct(entities, both);
  }
  return (
    "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n" +
    "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n" +
    `${entities.lines.join('')}ENDSEC;\nEND-ISO-10303-21;\n`
  );
}
