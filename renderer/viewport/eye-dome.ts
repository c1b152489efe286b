/**
 * Shades points from their depth alone, so that a scan without normals reads as a solid.
 * Eye-dome lighting darkens a pixel by how far its neighbours stand in front of it; the slope of
 * the depth across the same neighbours adds a light from the upper left.
 */
import {
  AlwaysDepth,
  DepthTexture,
  FloatType,
  NearestFilter,
  ShaderMaterial,
  Vector2,
  Vector3,
  WebGLRenderTarget,
  type WebGLRenderer,
} from 'three';
import { FullScreenQuad } from 'three/addons/postprocessing/Pass.js';
import type { Colour } from '../drawing/palette.ts';

const vertexShader = /* glsl */ `
  varying vec2 place;
  void main() {
    place = uv;
    gl_Position = vec4(position.xy, 0.0, 1.0);
  }`;

const fragmentShader = /* glsl */ `
  uniform sampler2D colours;
  uniform sampler2D depths;
  uniform vec3 background;
  uniform vec2 reach;
  uniform float depthInReaches;
  uniform bool lit;
  varying vec2 place;

  void main() {
    float depth = texture2D(depths, place).r;
    gl_FragDepth = 1.0;
    gl_FragColor = vec4(background, 1.0);
    if (depth == 1.0) return;
    // Alpha says how strongly a point is shaded.
    vec4 point = texture2D(colours, place);
    gl_FragColor.rgb = point.rgb;
    if (depthInReaches == 0.0) return;

    float shadow = 0.0;
    vec2 slope = vec2(0.0);
    for (int turn = 0; turn < 6; turn++) {
      vec2 way = vec2(cos(0.5236 * float(turn)), sin(0.5236 * float(turn)));
      float far = turn % 2 == 0 ? 1.0 : 1.7;
      vec2 others = vec2(
        textureLod(depths, place + far * way * reach, 0.0).r,
        textureLod(depths, place - far * way * reach, 0.0).r);
      vec2 rise = (depth - others) * depthInReaches / far;
      vec2 hidden = clamp(rise - 1.0, 0.0, 6.0);
      shadow += hidden.x + hidden.y + dot(step(1.0, others), vec2(1.0));
      // Across an edge, the side that stays on the surface stands for both.
      vec2 near = step(abs(rise), vec2(4.0));
      slope += way * (rise.x * near.x - rise.y * near.y) / max(1.0, near.x + near.y);
    }
    vec3 normal = normalize(vec3(-slope / 3.0, 1.0));
    float light = lit ? 1.0 : 0.62 + 0.45 * max(0.0, dot(normal, vec3(-0.33, 0.5, 0.8)));
    gl_FragColor.rgb *= mix(1.0, light * (0.45 + 0.55 * exp(-0.05 * shadow)), point.a);
    // Geometry that runs through the points should show, so they step back a little.
    gl_FragDepth = min(1.0, depth + 3.0 / depthInReaches);
    // A cut, which alone is not shaded, is drawn from the walls behind it, and must hide their edges.
    if (point.a == 0.0) gl_FragDepth = 0.0;
  }`;

export interface Shading {
  background: Colour;
  /** Device pixels to the neighbours. */
  reach: number;
  /** The camera's depth range in device pixels; 0 leaves the points flat. */
  depthRange: number;
  /** The points have been lit from their own normals. */
  lit: boolean;
}

export class EyeDome {
  /** Where the points are drawn before they are shaded. */
  readonly target = new WebGLRenderTarget(1, 1, {
    minFilter: NearestFilter,
    magFilter: NearestFilter,
    depthTexture: new DepthTexture(1, 1, FloatType),
  });
  private readonly uniforms = {
    colours: { value: this.target.texture },
    depths: { value: this.target.depthTexture },
    background: { value: new Vector3() },
    reach: { value: new Vector2() },
    depthInReaches: { value: 0 },
    lit: { value: false },
  };
  private readonly quad = new FullScreenQuad(
    new ShaderMaterial({
      uniforms: this.uniforms,
      vertexShader,
      fragmentShader,
      depthFunc: AlwaysDepth,
    }),
  );

  draw(renderer: WebGLRenderer, { background, reach, depthRange, lit }: Shading): void {
    this.uniforms.lit.value = lit;
    this.uniforms.background.value.fromArray(background).divideScalar(255);
    this.uniforms.reach.value.set(reach / this.target.width, reach / this.target.height);
    this.uniforms.depthInReaches.value = depthRange / reach;
    this.quad.render(renderer);
  }

  dispose(): void {
    this.target.dispose();
    this.quad.material.dispose();
    this.quad.dispose();
  }
}
