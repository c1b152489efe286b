/** Dijkstra's search of a graph, from several sources at once. */

/** The neighbours of node i are `neighbours` from `starts[i]` up to `starts[i + 1]`. */
export interface Graph {
  starts: Int32Array;
  neighbours: Int32Array;
}

export interface Paths {
  /** The nodes that were reached, the nearest first. */
  order: number[];
  /** Each node's nearest source, as an index into the sources, or −1. */
  sourceOf: Int32Array;
}

/** A binary heap of nodes, the one with the least key on top. */
class Heap {
  readonly nodes: number[] = [];
  private readonly keys: number[] = [];

  push(node: number, key: number): void {
    const { nodes, keys } = this;
    let at = nodes.length;
    for (; at > 0 && keys[(at - 1) >> 1] > key; at = (at - 1) >> 1) {
      nodes[at] = nodes[(at - 1) >> 1];
      keys[at] = keys[(at - 1) >> 1];
    }
    nodes[at] = node;
    keys[at] = key;
  }

  pop(): number {
    const { nodes, keys } = this;
    const top = nodes[0];
    const node = nodes.pop()!;
    const key = keys.pop()!;
    if (nodes.length === 0) return top;
    let at = 0;
    for (let child = 1; child < nodes.length; child = 2 * at + 1) {
      if (child + 1 < nodes.length && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      nodes[at] = nodes[child];
      keys[at] = keys[child];
      at = child;
    }
    nodes[at] = node;
    keys[at] = key;
    return top;
  }
}

export function shortestPaths(
  { starts, neighbours }: Graph,
  sources: number[],
  lengthOf: (from: number, to: number) => number,
): Paths {
  const lengths = new Float64Array(starts.length - 1).fill(Infinity);
  const sourceOf = new Int32Array(lengths.length).fill(-1);
  const done = new Uint8Array(lengths.length);
  const heap = new Heap();
  sources.forEach((node, index) => {
    if (sourceOf[node] >= 0) return;
    [lengths[node], sourceOf[node]] = [0, index];
    heap.push(node, 0);
  });
  const order: number[] = [];
  while (heap.nodes.length > 0) {
    const from = heap.pop();
    if (done[from]) continue;
    done[from] = 1;
    order.push(from);
    for (let slot = starts[from]; slot < starts[from + 1]; slot++) {
      const to = neighbours[slot];
      const length = done[to] ? Infinity : lengths[from] + lengthOf(from, to);
      if (!(length < lengths[to])) continue;
      lengths[to] = length;
      sourceOf[to] = sourceOf[from];
      heap.push(to, length);
    }
  }
  return { order, sourceOf };
}
