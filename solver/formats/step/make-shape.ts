/** Bodies as the kernel's shapes. Lines and circles sweep to planes, quadrics and tori, and splines to swept surfaces. */
import type {
  Geom_BSplineCurve,
  gp_Circ,
  gp_Dir,
  gp_Pnt,
  TopoDS_Shape,
  TopoDS_Wire,
} from 'replicad-opencascadejs';
import { cross, distance, scale, type Vector } from '../../../shared/vector.ts';
import { distinctKnots, domainOf, type BSplineCurve } from '../../geometry/b-spline.ts';
import { place, type Body, type Placement, type Region } from '../../topology/body.ts';
import { circleOf, type Profile } from '../../topology/profile.ts';
import { visitShapes } from './kernel-shapes.ts';
import type { Kernel } from './kernel.ts';

/** An arc that bulges by less than this many mm is straight to the kernel. */
const LEAST_BULGE = 1e-8;
/** The relative error to which a volume is integrated. Without one, a spline edge can cost a percent. */
const VOLUME_ERROR = 1e-7;

/** Makes the kernel's shapes and, since the kernel collects no garbage, frees them all together. */
export class Workshop {
  readonly kernel: Kernel;
  private readonly made: { delete(): void }[] = [];

  private hasSplines = false;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  own<Item extends { delete(): void }>(item: Item): Item {
    this.made.push(item);
    return item;
  }

  free(): void {
    for (const item of this.made.splice(0).reverse()) item.delete();
  }

  shape({ figure, placement, motion }: Body): TopoDS_Shape {
    const { openCascade } = this.kernel;
    const flat =
      figure.type === 'region' ? this.face(figure, placement) : this.wire(figure, placement);
    if (!motion) return flat;
    if (motion.type === 'extrude') {
      const [x, y, z] = scale(cross(placement.x, placement.y), motion.depth);
      const along = this.own(new openCascade.gp_Vec(x, y, z));
      const prism = this.own(new openCascade.BRepPrimAPI_MakePrism(flat, along, false, true));
      return this.own(prism.Shape());
    }
    const axis = this.own(
      new openCascade.gp_Ax1(this.point(placement.origin), this.direction(placement.y)),
    );
    const turned = new openCascade.BRepPrimAPI_MakeRevol(flat, axis, motion.radians, false);
    return this.own(this.own(turned).Shape());
  }

  compound(shapes: TopoDS_Shape[]): TopoDS_Shape {
    if (shapes.length === 1) return shapes[0];
    const builder = this.own(new this.kernel.openCascade.TopoDS_Builder());
    const compound = this.own(new this.kernel.openCascade.TopoDS_Compound());
    builder.MakeCompound(compound);
    for (const shape of shapes) builder.Add(compound, shape);
    return compound;
  }

  isValid(shape: TopoDS_Shape): boolean {
    const { BRepCheck_Analyzer } = this.kernel.openCascade;
    return this.own(new BRepCheck_Analyzer(shape, true, false, false)).IsValid();
  }

  count(shape: TopoDS_Shape, kind: 'SOLID' | 'FACE'): number {
    let count = 0;
    visitShapes(this.kernel.openCascade, shape, kind, () => count++);
    return count;
  }

  /** A solid's volume, in mm³. */
  volume(solid: TopoDS_Shape): number {
    const { GProp_GProps, BRepGProp } = this.kernel.openCascade;
    const properties = this.own(new GProp_GProps());
    // The plain rule takes a face that is swept from a spline for one polynomial, and can be a tenth off.
    if (this.hasSplines)
      BRepGProp.VolumePropertiesGK(
        solid,
        properties,
        VOLUME_ERROR,
        false,
        true,
        false,
        false,
        false,
      );
    else BRepGProp.VolumeProperties(solid, properties, VOLUME_ERROR, false, false);
    return properties.Mass();
  }

  area(face: TopoDS_Shape): number {
    const { GProp_GProps, BRepGProp } = this.kernel.openCascade;
    const properties = this.own(new GProp_GProps());
    BRepGProp.SurfaceProperties(face, properties, false, false);
    return properties.Mass();
  }

  private point([x, y, z]: Vector): gp_Pnt {
    return this.own(new this.kernel.openCascade.gp_Pnt(x, y, z));
  }

  private direction([x, y, z]: Vector): gp_Dir {
    return this.own(new this.kernel.openCascade.gp_Dir(x, y, z));
  }

  private spline(
    { degree, knots, controlPoints }: BSplineCurve,
    placement: Placement,
  ): Geom_BSplineCurve {
    const { openCascade } = this.kernel;
    this.hasSplines = true;
    const { values, multiplicities } = distinctKnots(knots);
    const poles = this.own(new openCascade.NCollection_Array1_gp_Pnt(1, controlPoints.length));
    const breaks = this.own(new openCascade.NCollection_Array1_double(1, values.length));
    const counts = this.own(new openCascade.NCollection_Array1_int(1, values.length));
    controlPoints.forEach((point, at) =>
      poles.SetValue(at + 1, this.point(place(placement, point))),
    );
    values.forEach((knot, at) => {
      breaks.SetValue(at + 1, knot);
      counts.SetValue(at + 1, multiplicities[at]);
    });
    return this.own(new openCascade.Geom_BSplineCurve(poles, breaks, counts, degree, false));
  }

  private wire(profile: Profile, placement: Placement): TopoDS_Wire {
    const { openCascade } = this.kernel;
    const { BRepBuilderAPI_MakeEdge: MakeEdge } = openCascade;
    const normal = cross(placement.x, placement.y);
    const circle = (center: Vector, radius: number, sense: number): gp_Circ => {
      const frame = new openCascade.gp_Ax2(
        this.point(place(placement, center)),
        this.direction(scale(normal, sense)),
        this.direction(placement.x),
      );
      return this.own(new openCascade.gp_Circ(this.own(frame), radius));
    };
    const builder = this.own(new openCascade.TopoDS_Builder());
    const wire = this.own(new openCascade.TopoDS_Wire());
    builder.MakeWire(wire);
    const add = (edge: InstanceType<typeof MakeEdge>): void =>
      builder.Add(wire, this.own(this.own(edge).Edge()));
    if (profile.type === 'circle') {
      add(new MakeEdge(circle(profile.center, profile.radius, 1)));
      return wire;
    }
    const { segments, closed } = profile;
    const corners = segments.map(({ start }) => start);
    if (!closed) corners.push(segments[segments.length - 1].end);
    const vertices = corners.map((corner) => {
      const maker = new openCascade.BRepBuilderAPI_MakeVertex(this.point(place(placement, corner)));
      return this.own(this.own(maker).Vertex());
    });
    segments.forEach((segment, index) => {
      const [from, to] = [vertices[index], vertices[(index + 1) % vertices.length]];
      const { start, end, sweep, spline } = segment;
      if (spline)
        return add(new MakeEdge(this.spline(spline, placement), from, to, ...domainOf(spline)));
      if (Math.abs(sweep) * distance(start, end) < 8 * LEAST_BULGE)
        return add(new MakeEdge(from, to));
      const { center, radius } = circleOf(segment);
      add(new MakeEdge(circle(center, radius, Math.sign(sweep)), from, to));
    });
    return wire;
  }

  private face({ outer, holes }: Region, placement: Placement): TopoDS_Shape {
    const { openCascade } = this.kernel;
    const frame = new openCascade.gp_Ax3(
      this.point(placement.origin),
      this.direction(cross(placement.x, placement.y)),
      this.direction(placement.x),
    );
    const plane = this.own(new openCascade.gp_Pln(this.own(frame)));
    const maker = this.own(
      new openCascade.BRepBuilderAPI_MakeFace(plane, this.wire(outer, placement), false),
    );
    for (const hole of holes) {
      const wire = this.wire(hole, placement);
      wire.Reverse();
      maker.Add(wire);
    }
    return this.own(maker.Face());
  }
}
