/** Shaded patches. An opaque one hides what is behind it; a translucent one only tints it. */
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Mesh,
  ShaderMaterial,
  Vector4,
  type Camera,
  type WebGLRenderer,
} from 'three';
import type { Vector } from '../../shared/vector.ts';
import { Cap } from './cap.ts';
import type { DisplayCloud, LevelPlane } from './display-cloud.ts';
import { MeshLayer } from './mesh-layer.ts';
import type { Colour } from './palette.ts';

export interface SurfaceMesh {
  positions: ArrayLike<number>;
  triangles: ArrayLike<number> & Iterable<number>;
  /** Without them, each triangle is shaded flat. */
  normals?: ArrayLike<number>;
}

export interface Surface {
  meshes: SurfaceMesh[];
  colour: Colour;
  opacity: number;
  /** Together, such surfaces enclose material, so a cut through them is capped. */
  closed?: boolean;
}

const vertexShader = /* glsl */ `
  #include <clipping_planes_pars_vertex>
  varying vec3 seen;
  varying vec3 facing;
  void main() {
    facing = mat3(modelViewMatrix) * normal;
    seen = mat3(modelViewMatrix) * position;
    vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
    #include <clipping_planes_vertex>
    gl_Position = projectionMatrix * mvPosition;
  }`;

const fragmentShader = /* glsl */ `
  #include <clipping_planes_pars_fragment>
  uniform vec4 colour;
  varying vec3 facing;
  varying vec3 seen;
  void main() {
    #include <clipping_planes_fragment>
    vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
    if (length(facing) > 0.1) normal = normalize(gl_FrontFacing ? facing : -facing);
    float light = 0.62 + 0.45 * max(0.0, dot(normal, vec3(-0.33, 0.5, 0.8)));
    gl_FragColor = vec4(colour.rgb * light, colour.a);
  }`;

function toGeometry(meshes: SurfaceMesh[], origin: Vector): BufferGeometry {
  const corners = new Float32Array(
    3 * meshes.reduce((sum, mesh) => sum + mesh.triangles.length, 0),
  );
  const facings = new Float32Array(corners.length);
  let filled = 0;
  for (const { positions, triangles, normals } of meshes) {
    for (const vertex of triangles) {
      for (let axis = 0; axis < 3; axis++) {
        if (normals) facings[filled] = normals[3 * vertex + axis];
        corners[filled++] = positions[3 * vertex + axis] - origin[axis];
      }
    }
  }
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(corners, 3))
    .setAttribute('normal', new BufferAttribute(facings, 3));
}

export class SurfaceLayer extends MeshLayer<Mesh<BufferGeometry, ShaderMaterial>> {
  private readonly cap = new Cap();
  private enclosing: BufferGeometry[] = [];

  /** Call it after `draw`, with the same clipping plane. */
  drawCap(
    renderer: WebGLRenderer,
    camera: Camera,
    plane: LevelPlane,
    colour: Colour,
    cloud: DisplayCloud,
  ): void {
    if (this.enclosing.length > 0)
      this.cap.draw(renderer, camera, this.enclosing, { plane, colour, cloud });
  }

  override dispose(): void {
    super.dispose();
    this.cap.dispose();
  }

  set(surfaces: Surface[], origin: Vector): void {
    this.restart(origin);
    this.enclosing = [];
    for (const { meshes, colour, opacity, closed } of surfaces) {
      if (meshes.length === 0) continue;
      const material = new ShaderMaterial({
        uniforms: {
          colour: { value: new Vector4(...colour.map((value) => value / 255), opacity) },
        },
        vertexShader,
        fragmentShader,
        clipping: true,
        side: DoubleSide,
        transparent: opacity < 1,
        depthWrite: opacity === 1,
        // Steps back, so that its own edges show.
        polygonOffset: true,
        polygonOffsetFactor: 2,
        polygonOffsetUnits: 2,
      });
      const geometry = toGeometry(meshes, origin);
      if (closed) this.enclosing.push(geometry);
      this.add(new Mesh(geometry, material));
    }
  }
}
