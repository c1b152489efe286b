/** 3MF: the meshes that a model builds, each in its place. */
import { InputError } from '../../../shared/errors.ts';
import {
  add,
  addScaled,
  cross,
  dot,
  scale,
  vectorsOf,
  type Vector,
} from '../../../shared/vector.ts';
import { FaceCollector, refuseTooManyTriangles } from '../common/face-collector.ts';
import type { ScanFormat } from '../common/format.ts';
import { meshScan } from '../common/mesh-scan.ts';
import { PointCollector, refuseTooManyPoints } from '../common/point-collector.ts';
import { quoted } from '../common/text.ts';
import { scalingOf, unitNamed } from '../common/units.ts';
import { IDENTITY, readModel, refuseTooManyObjects } from './model.ts';
import type { Model, ModelObject, Reference } from './model.ts';

const DEEPEST_ASSEMBLY = 64;

interface Placed {
  object: ModelObject;
  /** The images of the x, y and z axes, then of the origin. */
  frame: Vector[];
}

function placedObjects({ objects, items }: Model): Placed[] {
  const placed: Placed[] = [];
  const place = (
    { key, transform }: Reference,
    [x, y, z, origin]: Vector[],
    depth: number,
  ): void => {
    const object = objects.get(key);
    if (!object) throw new InputError(`the model lacks its object ${quoted(key)}`);
    if (depth > DEEPEST_ASSEMBLY) throw new InputError(`the object ${quoted(key)} holds itself`);
    const frame = vectorsOf(transform).map(([a, b, c]) =>
      addScaled(addScaled(scale(x, a), y, b), z, c),
    );
    frame[3] = add(frame[3], origin);
    refuseTooManyObjects(placed.push({ object, frame }));
    if (!object.isSupport) for (const part of object.components) place(part, frame, depth + 1);
  };
  for (const item of items) place(item, vectorsOf(IDENTITY), 0);
  return placed;
}

function addMesh({ object, frame }: Placed, points: PointCollector, faces: FaceCollector): void {
  const [x, y, z, origin] = frame;
  const first = points.rows;
  const values = new Float64Array(3);
  for (const chunk of object.vertices.chunks) {
    for (let at = 0; at < chunk.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) {
        values[axis] =
          origin[axis] + chunk[at] * x[axis] + chunk[at + 1] * y[axis] + chunk[at + 2] * z[axis];
      }
      points.add(values, 'vertex', points.rows + 1);
    }
  }
  // A mirrored copy is wound the other way, so that its outside stays outside.
  const order = dot(x, cross(y, z)) < 0 ? [0, 2, 1] : [0, 1, 2];
  const indexOf = (own: number): number =>
    own >= 0 && own < object.vertices.count ? first + own : -1;
  let number = 0;
  for (const chunk of object.triangles.chunks) {
    for (let at = 0; at < chunk.length; at += 3) {
      const corners = order.map((corner) => indexOf(chunk[at + corner]));
      faces.add(corners, 'triangle', ++number);
    }
  }
}

export const threeMfFormat: ScanFormat = {
  extensions: ['.3mf'],
  async read(file, options) {
    const model = await (await import('./archive.ts')).withParts(file.path, readModel);
    const unit = unitNamed(model.unit);
    if (!unit) throw new InputError(`the model's unit, ${quoted(model.unit)}, is not known`);
    const all = placedObjects(model);
    const placed = all.filter(({ object }) => !object.isSupport);
    const [vertices, triangles] = (['vertices', 'triangles'] as const).map((list) =>
      placed.reduce((sum, { object }) => sum + object[list].count, 0),
    );
    refuseTooManyPoints(vertices);
    refuseTooManyTriangles(triangles);
    const scaling = scalingOf({ units: [unit], source: 'the model' }, options);
    const points = new PointCollector({ position: [0, 1, 2] }, scaling, vertices);
    const faces = new FaceCollector();
    for (const each of placed) addMesh(each, points, faces);
    const scan = meshScan(points, faces, options);
    const supports = all.length - placed.length;
    if (supports > 0) scan.warnings.push(`Left out the supports for printing (${supports}).`);
    return scan;
  },
};
