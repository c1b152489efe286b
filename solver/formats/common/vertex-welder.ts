/** Numbers the distinct corners of separate triangles, in a hash table of their exact coordinates. */
import { refuseTooManyPoints } from './point-collector.ts';

export class VertexWelder {
  count = 0;
  /** The hash table. A slot holds a vertex's index plus one, or 0 if it is free. At most half are taken. */
  private slots = new Uint32Array(1024);
  private vertices = new Float64Array(1.5 * this.slots.length);
  private bits = new Int32Array(this.vertices.buffer);

  /** The index of this vertex, which is `count` before the call if it is new. */
  indexOf(vertex: Float64Array): number {
    if (2 * this.count === this.slots.length) this.grow();
    // Adding 0 makes -0 and 0 the same bits.
    for (let axis = 0; axis < 3; axis++) this.vertices[3 * this.count + axis] = vertex[axis] + 0;
    const index = this.enter(this.count);
    if (index === this.count) refuseTooManyPoints(++this.count);
    return index;
  }

  private enter(index: number): number {
    const { bits, slots } = this;
    let hash = 0;
    for (let word = 0; word < 6; word++) {
      hash = Math.imul(hash ^ bits[6 * index + word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    for (let slot = hash ^ (hash >>> 16); ; slot++) {
      slot &= slots.length - 1;
      if (slots[slot] === 0) slots[slot] = index + 1;
      const other = slots[slot] - 1;
      let word = 0;
      while (word < 6 && bits[6 * other + word] === bits[6 * index + word]) word++;
      if (word === 6) return other;
    }
  }

  private grow(): void {
    const { bits } = this;
    this.slots = new Uint32Array(2 * this.slots.length);
    this.vertices = new Float64Array(1.5 * this.slots.length);
    this.bits = new Int32Array(this.vertices.buffer);
    this.bits.set(bits);
    for (let index = 0; index < this.count; index++) this.enter(index);
  }
}
