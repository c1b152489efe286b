/** The scan's points, and its triangles. Colour and visibility are looked up by segment, so selecting costs nothing. */
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  Mesh,
  Points,
  ShaderMaterial,
  Sphere,
  Vector3,
  Vector4,
  type Camera,
  type WebGLRenderer,
} from 'three';
import type { ShadedMesh } from '../../shared/shaded-mesh.ts';
import { dot } from '../../shared/vector.ts';
import type { DisplayCloud, LevelPlane } from '../drawing/display-cloud.ts';
import { inSlices } from '../drawing/in-slices.ts';
import { deviationRamp, type Colour, type SceneColours } from '../drawing/palette.ts';

/** Front to back: points of one look never hide those of the look before it. */
const looks = ['normal', 'faded', 'backdrop', 'hidden'] as const;

export interface SegmentStyle {
  colour: Colour;
  look: (typeof looks)[number];
}

export interface DeviationMap {
  /** One a point; NaN where a point was not fitted. */
  values: Float32Array;
  /** Millimetres at either end of the ramp. */
  range: number;
}

const STYLE_WIDTH = 1024;
/** Stands for NaN, which shaders need not support. */
const NO_DEVIATION = 1e30;

const vertexShader = /* glsl */ `
  attribute float segment;
  attribute float deviation;
  uniform sampler2D styles;
  uniform vec3 ramp[${deviationRamp.length}];
  uniform vec3 neutral;
  uniform float range;
  uniform vec3 background;
  uniform float size;
  uniform float layerDepth;
  uniform vec4 clip;
  uniform vec3 cut;
  uniform float spacing;
  varying vec3 colour;
  varying float shading;
  #ifdef TRIANGLES
    varying vec3 facing;
    // These are positive beyond the clipping plane, and where the segment is hidden.
    varying vec2 unwanted;
  #endif

  void main() {
    int slot = int(segment);
    vec4 style = texelFetch(styles, ivec2(slot % ${STYLE_WIDTH}, slot / ${STYLE_WIDTH}), 0);
    colour = style.rgb;
    if (range > 0.0) {
      float last = ${deviationRamp.length - 1}.0;
      float along = clamp(0.5 + 0.5 * deviation / range, 0.0, 0.9999) * last;
      colour = mix(ramp[int(along)], ramp[int(along) + 1], fract(along));
      if (deviation > ${NO_DEVIATION / 2}) colour = neutral;
    }
    float look = round(255.0 * style.a);
    if (look == 1.0) colour = mix(colour, mix(neutral, background, 0.4), 0.72);
    if (look == 2.0) colour = mix(neutral, background, 0.4);
    shading = look == 0.0 ? 1.0 : 0.22;
    gl_PointSize = size;
    vec4 seen = modelViewMatrix * vec4(position, 1.0);
    #ifdef OUTWARD
      vec3 facing = mat3(modelViewMatrix) * normal;
      bool opened = (mat3(modelViewMatrix) * clip.xyz).z > 0.0;
      // Discs that are seen edge-on, or from behind, would speckle their neighbours.
      if (opened ? abs(facing.z + 0.05) < 0.25 : facing.z < 0.0) seen.z -= 2.0 * spacing;
      if (opened && facing.z < 0.0) {
        // The back of a wall shows only through the cut, where there is material.
        if (look == 0.0) colour = cut;
        shading = 0.0;
      } else {
        if (facing.z < 0.0) facing = -facing;
        float key = max(0.0, dot(facing, vec3(-0.42, 0.62, 0.66)));
        colour *= mix(1.0, 0.42 + 0.5 * key + 0.22 * facing.z, shading);
      }
    #endif
    gl_Position = projectionMatrix * (seen - vec4(0.0, 0.0, look * layerDepth, 0.0));
    #ifdef TRIANGLES
      facing = mat3(modelViewMatrix) * normal;
      unwanted = vec2(dot(position, clip.xyz) - clip.w, look == 3.0 ? 1.0 : -1.0);
      if (look == 3.0) gl_Position = projectionMatrix * seen;
    #else
      if (look == 3.0 || dot(position, clip.xyz) > clip.w) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    #endif
  }`;

const fragmentShader = /* glsl */ `
  uniform float rim;
  varying vec3 colour;
  varying float shading;

  void main() {
    float radius = 2.0 * length(gl_PointCoord - 0.5);
    if (radius > 1.0) discard;
    gl_FragColor = vec4(colour * (1.0 - shading * rim * smoothstep(0.55, 0.9, radius)), shading);
  }`;

const triangleShader = /* glsl */ `
  uniform vec3 cut;
  uniform bool opened;
  varying vec3 colour;
  varying float shading;
  varying vec3 facing;
  varying vec2 unwanted;

  void main() {
    if (unwanted.x > 0.0 || unwanted.y > 0.0) discard;
    vec3 normal = normalize(facing + vec3(0.0, 0.0, 1e-6));
    if (normal.z < 0.0 && !gl_FrontFacing) normal = -normal;
    float key = max(0.0, dot(normal, vec3(-0.42, 0.62, 0.66)));
    gl_FragColor = vec4(colour * mix(1.0, 0.42 + 0.5 * key + 0.22 * normal.z, shading), shading);
    // The back of a wall shows only through the cut, where there is material.
    if (opened && !gl_FrontFacing && shading > 0.5) gl_FragColor = vec4(cut, 0.0);
  }`;

function toVector(colour: Colour): Vector3 {
  return new Vector3().fromArray(colour).divideScalar(255);
}

export class PointLayer {
  readonly cloud: DisplayCloud;
  private readonly geometry = new BufferGeometry();
  private readonly uniforms = {
    styles: { value: new DataTexture() },
    ramp: { value: deviationRamp.map(toVector) },
    neutral: { value: new Vector3() },
    background: { value: new Vector3() },
    layerDepth: { value: 0 },
    clip: { value: new Vector4(0, 0, 0, 1) },
    cut: { value: new Vector3() },
    spacing: { value: 0 },
    range: { value: 0 },
    size: { value: 1 },
    rim: { value: 0 },
    opened: { value: false },
  };
  private readonly material = new ShaderMaterial({
    uniforms: this.uniforms,
    vertexShader,
    fragmentShader,
  });
  private readonly points = new Points(this.geometry, this.material);
  private readonly surface?: Mesh<BufferGeometry, ShaderMaterial>;
  /** The geometries, each with the point of the cloud that every one of its vertices stands for. */
  private readonly carriers: [BufferGeometry, Uint32Array][];
  private slotOf: (index: number) => number = () => 0;
  /** By attribute, the values that it holds or is being filled from. */
  private readonly sources = new Map<string, unknown>();
  private styles: SegmentStyle[] = [];

  constructor(cloud: DisplayCloud, mesh?: ShadedMesh) {
    this.cloud = cloud;
    this.geometry.setAttribute('position', new BufferAttribute(cloud.offsets, 3));
    this.carriers = [[this.geometry, cloud.order]];
    if (mesh) {
      this.surface = this.surfaceOf(mesh);
      this.carriers.push([this.surface.geometry, mesh.sources]);
    }
    for (const [geometry, { length }] of this.carriers) {
      geometry.boundingSphere = new Sphere(new Vector3(), cloud.radius);
      for (const name of ['segment', 'deviation'])
        geometry.setAttribute(name, new BufferAttribute(new Float32Array(length), 1));
    }
    if (cloud.normals) {
      this.geometry.setAttribute('normal', new BufferAttribute(cloud.normals, 3, true));
      this.material.defines.OUTWARD = true;
    }
    this.uniforms.spacing.value = cloud.spacing;
    this.points.position.fromArray(cloud.origin);
    this.points.frustumCulled = false;
    this.uniforms.layerDepth.value = 2 * cloud.radius;
    this.uniforms.rim.value = cloud.dimension === 2 ? 0.12 : 0;
  }

  get count(): number {
    return this.cloud.order.length;
  }

  get triangleCount(): number {
    return (this.surface?.geometry.index?.count ?? 0) / 3;
  }

  /** `order` lists the labels as the styles do, after style 0 for the unassigned points. */
  async setSegments(labels: Int32Array | undefined, order: number[]): Promise<void> {
    if (!labels && !this.sources.has('segment')) return;
    const slots = new Map(order.map((label, index) => [label, index + 1]));
    this.slotOf = (index) => (labels && slots.get(labels[index])) ?? 0;
    await this.fill('segment', slots, this.slotOf);
  }

  setClip(plane: LevelPlane | undefined): void {
    const { normal = [0, 0, 0], level = 1 } = plane ?? {};
    this.uniforms.clip.value.fromArray([...normal, level - dot(normal, this.cloud.origin)]);
  }

  setStyles(styles: SegmentStyle[], { unassigned, background, cut }: SceneColours): void {
    this.styles = styles;
    const rows = Math.max(1, Math.ceil(styles.length / STYLE_WIDTH));
    const texels = new Uint8Array(4 * STYLE_WIDTH * rows);
    styles.forEach(({ colour, look }, slot) =>
      texels.set([...colour, looks.indexOf(look)], 4 * slot),
    );
    this.uniforms.styles.value.dispose();
    this.uniforms.styles.value = new DataTexture(texels, STYLE_WIDTH, rows);
    this.uniforms.styles.value.needsUpdate = true;
    this.uniforms.cut.value = toVector(cut);
    this.uniforms.neutral.value = toVector(unassigned);
    this.uniforms.background.value = toVector(background);
  }

  /** Without a map, points take their segment's colour. */
  async setDeviations(map: DeviationMap | undefined): Promise<void> {
    this.uniforms.range.value = map?.range ?? 0;
    if (!map || map.values === this.sources.get('deviation')) return;
    const { values } = map;
    await this.fill('deviation', values, (index) =>
      Number.isNaN(values[index]) ? NO_DEVIATION : values[index],
    );
  }

  lookOf(index: number): SegmentStyle['look'] {
    return this.styles[this.slotOf(index)]?.look ?? 'normal';
  }

  /** `size` is in device pixels. */
  draw(renderer: WebGLRenderer, camera: Camera, first: number, count: number, size: number): void {
    this.uniforms.size.value = size;
    this.geometry.setDrawRange(first, count);
    renderer.render(this.points, camera);
  }

  drawTriangles(renderer: WebGLRenderer, camera: Camera, first: number, count: number): void {
    if (!this.surface) return;
    const { x, y, z } = this.uniforms.clip.value;
    this.uniforms.opened.value = camera.getWorldDirection(new Vector3()).dot({ x, y, z }) < 0;
    this.surface.geometry.setDrawRange(3 * first, 3 * count);
    renderer.render(this.surface, camera);
  }

  dispose(): void {
    this.sources.clear();
    this.surface?.geometry.dispose();
    this.surface?.material.dispose();
    this.geometry.dispose();
    this.material.dispose();
    this.uniforms.styles.value.dispose();
  }

  private surfaceOf({
    offsets,
    normals,
    triangles,
  }: ShadedMesh): Mesh<BufferGeometry, ShaderMaterial> {
    const geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(offsets, 3))
      .setAttribute('normal', new BufferAttribute(normals, 3))
      .setIndex(new BufferAttribute(triangles, 1));
    const material = new ShaderMaterial({
      uniforms: this.uniforms,
      defines: { TRIANGLES: true },
      vertexShader,
      fragmentShader: triangleShader,
      side: DoubleSide,
    });
    const surface = new Mesh(geometry, material);
    surface.position.fromArray(this.cloud.origin);
    surface.frustumCulled = false;
    return surface;
  }

  private async fill(
    name: string,
    source: unknown,
    valueOf: (index: number) => number,
  ): Promise<void> {
    this.sources.set(name, source);
    const wanted = (): boolean => this.sources.get(name) === source;
    for (const [geometry, order] of this.carriers) {
      const attribute = geometry.getAttribute(name);
      const { array } = attribute;
      const copy = (from: number, to: number): void => {
        for (let drawn = from; drawn < to; drawn++) array[drawn] = valueOf(order[drawn]);
      };
      if (await inSlices(order.length, copy, wanted)) attribute.needsUpdate = true;
    }
  }
}
