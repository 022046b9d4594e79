import { inNextTask } from '../../core/base/async.js';

// Walks raw deflate (RFC 1951) and adds up the lengths. It writes nothing, so its time goes by the compressed size.

/** The order in which a block lists the code lengths of its code lengths (3.2.7). */
const ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const END_OF_BLOCK = 256;

/** Milliseconds of work after which the page gets a turn. */
const TURN = 40;

/** By the next bits: the symbol times 16 plus the length of its code, or 0 where there is no code. */
type Table = Uint16Array;

/** 3.2.2. */
function tableOf(lengths: number[]): Table {
  const longest = Math.max(...lengths);
  const table = new Uint16Array(1 << longest);
  for (let length = 1, code = 0; length <= longest; length++, code *= 2) {
    for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1), code++) {
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
      for (let at = reversed; at < table.length; at += 1 << length) table[at] = (symbol << 4) | length;
    }
  }
  return table;
}

/** 3.2.6. */
const FIXED = [
  tableOf(Array.from({ length: 288 }, (_, at) => (at < 144 || at >= 280 ? 8 : at < 256 ? 9 : 7))),
  tableOf(Array<number>(32).fill(5)),
];

class DeflateWalk {
  size = 0;
  private at = 0;
  private bit = 0;
  private broken = false;

  constructor(private readonly bytes: Uint8Array) {}

  /** The bytes that the walk has passed. */
  get length(): number {
    return this.at + (this.bit ? 1 : 0);
  }

  private get stopped(): boolean {
    return this.broken || this.at > this.bytes.length;
  }

  /** Returns whether another block follows. */
  block(limit: number): boolean {
    const last = this.read(1);
    const type = this.read(2);
    if (type === 0) {
      this.read((8 - this.bit) % 8);
      const length = this.read(16);
      this.at += 2 + length;
      this.size += length;
    } else if (type === 3) this.broken = true;
    else this.symbols(type === 1 ? FIXED : this.tables(), limit);
    return !last && !this.stopped && this.size <= limit;
  }

  /** 3.2.5. */
  private symbols([literals, distances]: Table[], limit: number): void {
    while (!this.stopped && this.size <= limit) {
      const symbol = this.symbol(literals);
      if (symbol === END_OF_BLOCK) return;
      if (symbol < END_OF_BLOCK) this.size++;
      else {
        const code = symbol - 257;
        const extra = (code >> 2) - 1;
        this.size += code < 8 ? code + 3 : code >= 28 ? 258 : ((4 + (code & 3)) << extra) + 3 + this.read(extra);
        this.read(Math.max(0, (this.symbol(distances) >> 1) - 1));
      }
    }
  }

  /** 3.2.7. */
  private tables(): Table[] {
    const literals = this.read(5) + 257;
    const distances = this.read(5) + 1;
    const listed = this.read(4) + 4;
    const own = ORDER.map(() => 0);
    for (const symbol of ORDER.slice(0, listed)) own[symbol] = this.read(3);
    const table = tableOf(own);
    const lengths: number[] = [];
    while (lengths.length < literals + distances) {
      const symbol = this.symbol(table);
      const times = symbol < 16 ? 1 : symbol < 18 ? 3 + this.read(symbol - 14) : 11 + this.read(7);
      lengths.push(...Array<number>(times).fill(symbol < 16 ? symbol : symbol === 16 ? (lengths.at(-1) ?? 0) : 0));
    }
    return [tableOf(lengths.slice(0, literals)), tableOf(lengths.slice(literals, literals + distances))];
  }

  private symbol(table: Table): number {
    const entry = table[this.peek() & (table.length - 1)];
    this.broken ||= entry === 0;
    this.read(entry & 15);
    return entry >> 4;
  }

  /** At least 17 bits. */
  private peek(): number {
    const { bytes, at } = this;
    return (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16)) >> this.bit;
  }

  private read(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.at += (this.bit + count) >> 3;
    this.bit = (this.bit + count) & 7;
    return value;
  }
}

export interface DeflateExtent {
  /** What the data inflates to, as far as it is sound. */
  size: number;
  /** The bytes up to the end of its last block. */
  length: number;
}

/** When the page last had a turn. It is shared, since a gzip file can be thousands of short streams. */
let lastTurn = 0;

/** It stops counting once the size is over `limit`. */
export async function measureDeflate(deflated: Uint8Array, limit: number): Promise<DeflateExtent> {
  const walk = new DeflateWalk(deflated);
  do {
    if (performance.now() - lastTurn < TURN) continue;
    await new Promise<void>(inNextTask);
    lastTurn = performance.now();
  } while (walk.block(limit));
  return { size: walk.size, length: walk.length };
}

export const inflatedSize = async (deflated: Uint8Array, limit: number): Promise<number> =>
  (await measureDeflate(deflated, limit)).size;
