// Livewire, or intelligent scissors: the cheapest path between two points of a picture, where edges are cheap.

import type { Vec2 } from '../geometry/vector.js';

/** How much cheaper than flat ground a step along the strongest edge is. */
const EDGE_GAIN = 40;

const STEPS: Vec2[] = [-1, 0, 1].flatMap((x) => [-1, 0, 1].flatMap((y): Vec2[] => (x || y ? [[x, y]] : [])));

/** The least first. */
class Heap {
  private readonly keys: number[] = [];
  private readonly items: number[] = [];

  push(item: number, key: number): void {
    const { keys, items } = this;
    let at = keys.length;
    for (; at > 0 && keys[(at - 1) >> 1] > key; at = (at - 1) >> 1) {
      keys[at] = keys[(at - 1) >> 1];
      items[at] = items[(at - 1) >> 1];
    }
    keys[at] = key;
    items[at] = item;
  }

  pop(): number | undefined {
    const { keys, items } = this;
    const least = items.at(0);
    const key = keys.pop();
    const item = items.pop();
    if (key === undefined || item === undefined || keys.length === 0) return least;
    let at = 0;
    for (let child = 1; child < keys.length; child = 2 * at + 1) {
      if (keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[at] = keys[child];
      items[at] = items[child];
      at = child;
    }
    keys[at] = key;
    items[at] = item;
    return least;
  }
}

/** The nodes are the corners of the pixels, since that is where edges run. Node `[x, y]` is the top left of pixel `[x, y]`. */
export class EdgeMap {
  private readonly brightness: Float32Array;
  private search?: { from: number; costs: Float32Array; previous: Int32Array; done: Uint8Array; heap: Heap };

  /** `read` gives the brightness of a pixel from 0 to 1. It is called only for those that a path comes near. */
  constructor(
    readonly columns: number,
    readonly rows: number,
    private readonly read: (x: number, y: number) => number,
  ) {
    this.brightness = new Float32Array(columns * rows).fill(NaN);
  }

  /** The node within `reach` of a point that is most surely on an edge. Nearer ones win a tie. */
  snap([x, y]: Vec2, reach: number): Vec2 {
    const middle = this.clamped([Math.round(x), Math.round(y)]);
    let best = { node: middle, score: -Infinity };
    for (let down = -reach; down <= reach; down++) {
      for (let across = -reach; across <= reach; across++) {
        const node = this.clamped([middle[0] + across, middle[1] + down]);
        const score = (this.strength(...node) + 0.05) / (1 + Math.hypot(node[0] - x, node[1] - y) / (reach + 1));
        if (score > best.score) best = { node, score };
      }
    }
    return best.node;
  }

  /** The nodes from one to another. A search from the same node goes on from where the last one stopped (Dijkstra). */
  path(from: Vec2, to: Vec2): Vec2[] {
    const width = this.columns + 1;
    const start = from[1] * width + from[0];
    const goal = to[1] * width + to[0];
    if (this.search?.from !== start) {
      const size = width * (this.rows + 1);
      const costs = new Float32Array(size).fill(Infinity);
      this.search = {
        from: start,
        costs,
        previous: new Int32Array(size),
        done: new Uint8Array(size),
        heap: new Heap(),
      };
      costs[start] = 0;
      this.search.heap.push(start, 0);
    }
    const { costs, previous, done, heap } = this.search;
    while (!done[goal]) {
      const node = heap.pop() ?? goal;
      if (done[node]) continue;
      done[node] = 1;
      for (const [across, down] of STEPS) {
        const x = (node % width) + across;
        const y = Math.floor(node / width) + down;
        const next = y * width + x;
        if (x < 0 || y < 0 || x >= width || y > this.rows || done[next]) continue;
        const cost = costs[node] + (across && down ? Math.SQRT2 : 1) / (1 + EDGE_GAIN * this.strength(x, y));
        if (cost >= costs[next]) continue;
        costs[next] = cost;
        previous[next] = node;
        heap.push(next, cost);
      }
    }
    const nodes = [goal];
    for (let node = goal; node !== start; node = previous[node]) nodes.push(previous[node]);
    return nodes.reverse().map((node) => [node % width, Math.floor(node / width)]);
  }

  private clamped([x, y]: Vec2): Vec2 {
    return [Math.max(0, Math.min(this.columns, x)), Math.max(0, Math.min(this.rows, y))];
  }

  private at(column: number, row: number): number {
    const x = Math.max(0, Math.min(this.columns - 1, column));
    const y = Math.max(0, Math.min(this.rows - 1, row));
    const index = y * this.columns + x;
    if (Number.isNaN(this.brightness[index])) this.brightness[index] = this.read(x, y) || 0;
    return this.brightness[index];
  }

  /** The gradient across the four pixels that meet at a node. */
  private strength(x: number, y: number): number {
    const falling = this.at(x, y) - this.at(x - 1, y - 1);
    const rising = this.at(x, y - 1) - this.at(x - 1, y);
    return Math.sqrt((falling * falling + rising * rising) / 2);
  }
}
