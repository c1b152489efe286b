/**
 * Fills the cut that a clipping plane makes through a solid. A line of sight enters material at the
 * plane exactly where it goes on to cross the solid's faces an odd number of times, which the stencil counts.
 */
import {
  DoubleSide,
  InvertStencilOp,
  LinearSRGBColorSpace,
  Mesh,
  MeshBasicMaterial,
  NotEqualStencilFunc,
  PlaneGeometry,
  Vector3,
  type BufferGeometry,
  type Camera,
  type WebGLRenderer,
} from 'three';
import { addScaled, dot } from '../../shared/vector.ts';
import type { DisplayCloud, LevelPlane } from './display-cloud.ts';
import type { Colour } from './palette.ts';

/** The cap's width in radii of the cloud, which leaves room for copies that were not scanned. */
const WIDTH = 20;

interface Cut {
  plane: LevelPlane;
  colour: Colour;
  /** The geometries are measured from its origin. */
  cloud: DisplayCloud;
}

export class Cap {
  private readonly counting = new MeshBasicMaterial({
    side: DoubleSide,
    colorWrite: false,
    depthWrite: false,
    depthTest: false,
    stencilWrite: true,
    stencilZPass: InvertStencilOp,
  });
  private readonly sheet = new Mesh(
    new PlaneGeometry(),
    new MeshBasicMaterial({ stencilWrite: true, stencilFunc: NotEqualStencilFunc }),
  );

  draw(
    renderer: WebGLRenderer,
    camera: Camera,
    geometries: BufferGeometry[],
    { plane: { normal, level }, colour, cloud: { origin, radius } }: Cut,
  ): void {
    renderer.clearStencil();
    for (const geometry of geometries) {
      const faces = new Mesh(geometry, this.counting);
      faces.position.fromArray(origin);
      faces.frustumCulled = false;
      renderer.render(faces, camera);
    }
    const { sheet } = this;
    const [red, green, blue] = colour.map((value) => value / 255);
    sheet.material.color.setRGB(red, green, blue, LinearSRGBColorSpace);
    sheet.position.fromArray(addScaled(origin, normal, level - dot(origin, normal)));
    sheet.quaternion.setFromUnitVectors(new Vector3(0, 0, 1), new Vector3(...normal));
    sheet.scale.setScalar(WIDTH * radius);
    renderer.render(sheet, camera);
  }

  dispose(): void {
    this.counting.dispose();
    this.sheet.geometry.dispose();
    this.sheet.material.dispose();
  }
}
