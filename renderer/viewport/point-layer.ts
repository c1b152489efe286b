/** The scan's points. Colour and visibility are looked up by segment, so selecting costs nothing. */
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  Points,
  ShaderMaterial,
  Sphere,
  Vector3,
  type Camera,
  type WebGLRenderer,
} from 'three';
import type { DisplayCloud } from './display-cloud.ts';
import { deviationRamp, type Colour } from './palette.ts';

export interface SegmentStyle {
  colour: Colour;
  look: 'normal' | 'faded' | 'hidden';
}

export interface DeviationMap {
  /** One a point; NaN where a point was not fitted. */
  values: Float32Array;
  /** Millimetres at either end of the ramp. */
  range: number;
}

const STYLE_WIDTH = 1024;
const LOOK_ALPHA = { normal: 255, faded: 128, hidden: 0 };
/** Stands for NaN, which shaders need not support. */
const NO_DEVIATION = 1e30;

const vertexShader = /* glsl */ `
  attribute float segment;
  attribute float deviation;
  uniform sampler2D styles;
  uniform vec3 ramp[${deviationRamp.length}];
  uniform vec3 neutral;
  uniform float range;
  uniform float size;
  varying vec3 colour;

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
    if (style.a < 0.75) colour = mix(colour, neutral, 0.8);
    gl_PointSize = size;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    if (style.a < 0.25) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
  }`;

const fragmentShader = /* glsl */ `
  uniform float rim;
  varying vec3 colour;

  void main() {
    float radius = 2.0 * length(gl_PointCoord - 0.5);
    if (radius > 1.0) discard;
    gl_FragColor = vec4(colour * (1.0 - rim * smoothstep(0.55, 0.9, radius)), 1.0);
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
    range: { value: 0 },
    size: { value: 1 },
    rim: { value: 0 },
  };
  private readonly material = new ShaderMaterial({
    uniforms: this.uniforms,
    vertexShader,
    fragmentShader,
  });
  private readonly points = new Points(this.geometry, this.material);
  private slots?: Uint32Array;
  private styles: SegmentStyle[] = [];

  constructor(cloud: DisplayCloud) {
    this.cloud = cloud;
    this.geometry.setAttribute('position', new BufferAttribute(cloud.offsets, 3));
    for (const name of ['segment', 'deviation']) {
      this.geometry.setAttribute(name, new BufferAttribute(new Float32Array(this.count), 1));
    }
    this.geometry.boundingSphere = new Sphere(new Vector3(), cloud.radius);
    this.points.position.fromArray(cloud.origin);
    this.points.frustumCulled = false;
    this.uniforms.rim.value = cloud.dimension === 2 ? 0.3 : 0;
  }

  get count(): number {
    return this.cloud.order.length;
  }

  /** `slots` gives each point of the cloud its index in the styles. */
  setSegments(slots: Uint32Array): void {
    this.slots = slots;
    this.fill('segment', slots);
  }

  setStyles(styles: SegmentStyle[], neutral: Colour): void {
    this.styles = styles;
    const rows = Math.max(1, Math.ceil(styles.length / STYLE_WIDTH));
    const texels = new Uint8Array(4 * STYLE_WIDTH * rows);
    styles.forEach(({ colour, look }, slot) => texels.set([...colour, LOOK_ALPHA[look]], 4 * slot));
    this.uniforms.styles.value.dispose();
    this.uniforms.styles.value = new DataTexture(texels, STYLE_WIDTH, rows);
    this.uniforms.styles.value.needsUpdate = true;
    this.uniforms.neutral.value = toVector(neutral);
  }

  /** Without a map, points take their segment's colour. */
  setDeviations(map: DeviationMap | undefined): void {
    this.uniforms.range.value = map?.range ?? 0;
    if (map) this.fill('deviation', map.values);
  }

  isShown(index: number): boolean {
    return this.styles[this.slots?.[index] ?? 0]?.look !== 'hidden';
  }

  /** `size` is in device pixels. */
  draw(renderer: WebGLRenderer, camera: Camera, first: number, count: number, size: number): void {
    this.uniforms.size.value = size;
    this.geometry.setDrawRange(first, count);
    renderer.render(this.points, camera);
  }

  dispose(): void {
    this.geometry.dispose();
    this.material.dispose();
    this.uniforms.styles.value.dispose();
  }

  private fill(name: string, values: Uint32Array | Float32Array): void {
    const attribute = this.geometry.getAttribute(name);
    const { array } = attribute;
    const { order } = this.cloud;
    for (let drawn = 0; drawn < order.length; drawn++) {
      const value = values[order[drawn]];
      array[drawn] = Number.isNaN(value) ? NO_DEVIATION : value;
    }
    attribute.needsUpdate = true;
  }
}
