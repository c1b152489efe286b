import {
  Group,
  type BufferGeometry,
  type Camera,
  type Material,
  type Mesh,
  type WebGLRenderer,
} from 'three';
import type { Vector } from '../../shared/vector.ts';

type Part = Mesh<BufferGeometry, Material>;

/** Meshes that are replaced as a whole, with positions measured from one origin. */
export class MeshLayer<Member extends Part> {
  protected members: Member[] = [];
  private readonly group = new Group();
  /** Freed only once their successors are drawn, or the shaders would be compiled anew. */
  private retired: Member[] = [];

  draw(renderer: WebGLRenderer, camera: Camera): void {
    renderer.render(this.group, camera);
    this.freeRetired();
  }

  dispose(): void {
    this.restart([0, 0, 0]);
    this.freeRetired();
  }

  protected restart(origin: Vector): void {
    this.retired.push(...this.members.splice(0));
    this.group.clear().position.fromArray(origin);
  }

  /** Later members are drawn over earlier ones. */
  protected add(member: Member): void {
    member.frustumCulled = false;
    member.renderOrder = this.members.length;
    this.members.push(member);
    this.group.add(member);
  }

  private freeRetired(): void {
    for (const { geometry, material } of this.retired.splice(0)) {
      geometry.dispose();
      material.dispose();
    }
  }
}
