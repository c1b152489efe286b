/** The objects of a 3MF model: meshes, and assemblies of other objects, which may lie in other parts. */
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import { refuseTooManyTriangles } from '../common/face-collector.ts';
import { refuseTooManyPoints } from '../common/point-collector.ts';
import { quoted } from '../common/text.ts';
import type { ReadPart } from './archive.ts';

/** One use of an object. */
export interface Reference {
  /** The object's part and id. */
  key: string;
  /** The images of the x, y and z axes, then of the origin: twelve numbers. */
  transform: number[];
}

/** Triples of numbers, in chunks, since one array cannot hold those of a large mesh. */
class Triples {
  count = 0;
  readonly chunks: number[][] = [];

  add(a: number, b: number, c: number): void {
    if (this.count++ % 2 ** 16 === 0) this.chunks.push([]);
    this.chunks[this.chunks.length - 1].push(a, b, c);
  }
}

export interface ModelObject {
  /** Whether it only holds the part up while it is printed. */
  isSupport: boolean;
  vertices: Triples;
  triangles: Triples;
  components: Reference[];
}

export interface Model {
  unit: string;
  objects: Map<string, ModelObject>;
  /** What is to be built. */
  items: Reference[];
}

export const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

export function refuseTooManyObjects(count: number): void {
  if (count <= limits.meshObjects) return;
  throw new InputError(
    `it has more than the limit of ${limits.meshObjects.toLocaleString('en')} objects`,
  );
}

function toNumber(text = ''): number {
  const number = Number(text.replace(',', '.') || NaN);
  if (Number.isFinite(number)) return number;
  throw new InputError(`the model holds ${quoted(text)} where a number should be`);
}

export async function readModel(readPart: ReadPart): Promise<Model> {
  const parts = new Set<string>();
  await readPart('_rels/.rels', (_, { Type, Target }) => {
    if (Type?.endsWith('/3dmodel') && Target && parts.size === 0) parts.add(Target);
  });
  if (parts.size === 0) throw new InputError('the archive holds no 3D model');
  const [root] = parts;
  const model: Model = { unit: 'millimeter', objects: new Map(), items: [] };
  let [vertices, triangles, uses] = [0, 0, 0];
  for (const part of parts) {
    const keyOf = (path: string, id: string): string => `${path.replace(/^\//, '')}#${id}`;
    const referenceOf = (attributes: Record<string, string>): Reference => {
      refuseTooManyObjects(++uses);
      const path = Object.entries(attributes).find(([name]) => name.endsWith(':path'))?.[1];
      if (path) parts.add(path);
      const transform = attributes.transform?.trim().split(/\s+/).map(toNumber) ?? IDENTITY;
      if (transform.length !== IDENTITY.length) throw new InputError('a transform is damaged');
      return { key: keyOf(path ?? part, attributes.objectid), transform };
    };
    let object: ModelObject | undefined;
    await readPart(part, (name, attributes) => {
      if (name === 'vertex') {
        refuseTooManyPoints(++vertices);
        const { x, y, z } = attributes;
        object?.vertices.add(toNumber(x), toNumber(y), toNumber(z));
      } else if (name === 'triangle') {
        refuseTooManyTriangles(++triangles);
        const { v1, v2, v3 } = attributes;
        object?.triangles.add(toNumber(v1), toNumber(v2), toNumber(v3));
      } else if (name === 'object') {
        const isSupport = /support$/.test(attributes.type ?? '');
        object = { isSupport, vertices: new Triples(), triangles: new Triples(), components: [] };
        refuseTooManyObjects(model.objects.set(keyOf(part, attributes.id), object).size);
      } else if (name === 'component') object?.components.push(referenceOf(attributes));
      else if (name === 'item' && part === root) model.items.push(referenceOf(attributes));
      else if (name === 'model' && part === root) model.unit = attributes.unit ?? model.unit;
      // The slices of an extension have vertices too.
      else if (name === 'slicestack') object = undefined;
    });
  }
  return model;
}
