import { untilAborted } from '../../../core/base/async.js';
import { DicomError } from '../../../core/base/problem.js';
import type { ReadContext } from '../../../core/data/source.js';
import { concatenate, MAX_FILE_BYTES, tooLarge } from '../../bytes/bytes.js';
import type { FileBytes } from '../../bytes/file-bytes.js';
import { startsCodestream } from '../../codecs/identify.js';
import { viewOf } from '../data-set.js';
import { ITEM, ITEM_HEADER, ItemScouts, PEEK } from './item-scouts.js';
import { offsetsIn } from './offset-table.js';

/** As it reads in little endian. */
const SEQUENCE_END = 0xe0ddfffe;

export interface Items {
  /** The values of the items that are whole. */
  fragments: Uint8Array[];
  /** The start of an item that the bytes end in. */
  partial?: Uint8Array;
  /** What follows the items: nothing, the end of the pixel data, or something that is no item. */
  next: 'nothing' | 'end' | 'other';
}

/** The items that some bytes of encapsulated pixel data start with. */
export function itemsIn(bytes: Uint8Array): Items {
  const view = viewOf(bytes);
  const fragments: Uint8Array[] = [];
  let at = 0;
  while (at + ITEM_HEADER <= bytes.length) {
    const tag = view.getUint32(at, true);
    if (tag !== ITEM) return { fragments, next: tag === SEQUENCE_END ? 'end' : 'other' };
    const start = at + ITEM_HEADER;
    at = start + view.getUint32(at + 4, true);
    if (at > bytes.length) return { fragments, partial: bytes.subarray(start), next: 'nothing' };
    fragments.push(bytes.subarray(start, at));
  }
  return { fragments, partial: at < bytes.length ? new Uint8Array() : undefined, next: 'nothing' };
}

const notItems = (): DicomError =>
  new DicomError(
    'damaged',
    'This DICOM file is damaged: its pixel data holds something other than items. Export or copy it again.',
  );

export interface Encapsulation {
  /** Reads the headers of items. */
  peek: FileBytes['read'];
  /** Where in the file the value of Pixel Data starts. */
  start: number;
  frames: number;
  extendedTable?: Uint8Array;
  /** The mean bytes of a frame, while each step from item to item costs a request. */
  costlyFrameBytes(): number | undefined;
}

/** Where a frame's items lie in its file. The last frame may have no `end`. */
export interface Span {
  start: number;
  end?: number;
}

/**
 * Finds the frames of encapsulated pixel data (PS3.5 A.4) without reading them: by an offset table, else by stepping from
 * item to item. It divides the fragments as `framesOf` does.
 */
export class FrameSpans {
  /** Where the offset table says that frames start, until it proves wrong. */
  private table?: number[];
  /** Where frames have been found to start, and at last where the final one ends. */
  private readonly starts: number[] = [];
  /** The next item to look at. Undefined until the table has been read. */
  private next?: number;
  private ended = false;
  /** The first bytes of a frame. Undefined where frames have no signature, and so one fragment each. */
  private signature?: Uint8Array;
  private stepping?: Promise<void>;
  private readonly scouts: ItemScouts;

  constructor(private readonly pixels: Encapsulation) {
    this.scouts = new ItemScouts(pixels.peek);
  }

  /** Undefined if the file ends before the frame. */
  async spanOf(frame: number, context: ReadContext): Promise<Span | undefined> {
    const { starts } = this;
    const isFound = (): boolean => this.ended || starts[frame + 1] !== undefined;
    while (this.next === undefined || !(this.table || isFound())) {
      if (this.next) this.scouts.send(this.next, frame - starts.length, this.pixels.costlyFrameBytes() ?? NaN, context);
      this.stepping ??= (this.next === undefined ? this.readTable(context) : this.step(this.next, context)).finally(
        () => (this.stepping = undefined),
      );
      await untilAborted(this.stepping, context.signal);
      context.onProgress(0);
    }
    const [start, end] = (this.table ?? starts).slice(frame, frame + 2);
    return (this.table ?? end) === undefined ? undefined : { start, end };
  }

  /** The fragments of a frame, and whether the file ends among them. */
  async read(
    frame: number,
    file: FileBytes,
    context: ReadContext,
  ): Promise<{ fragments: Uint8Array[]; truncated: boolean }> {
    const span = await this.spanOf(frame, context);
    if (!span) return { fragments: [], truncated: true };
    const { table } = this;
    const { start, end = Math.max(start, file.size ?? 0) } = span;
    if (end - start > MAX_FILE_BYTES) throw tooLarge();
    let bytes = await file.read(start, end, context);
    let items = itemsIn(bytes);
    if (span.end === undefined && items.next === 'nothing') {
      bytes = concatenate([bytes, await file.read(start + bytes.length, start + MAX_FILE_BYTES, context)]);
      items = itemsIn(bytes);
    }
    const { fragments, partial, next } = items;
    const truncated = span.end === undefined ? next === 'nothing' : bytes.length < end - start;
    const fits = span.end === undefined ? next === 'end' : next === 'nothing' && !partial;
    const opens = (fragment: Uint8Array): boolean => !this.signature || this.opensFrame(fragment);
    const isOneFrame =
      fragments.length > 0 && opens(fragments[0]) && (!this.signature || !fragments.slice(1).some(opens));
    if (!table || this.pixels.frames === 1 || (fits && isOneFrame)) return { fragments, truncated };
    // The table may be wrong, or the file cut short. The items say which.
    this.table = undefined;
    return this.read(frame, file, context);
  }

  /** A later fragment of a frame may happen to start like a codestream of another kind. */
  private opensFrame(value: Uint8Array): boolean {
    const { signature } = this;
    return !signature || (startsCodestream(value) && (value[1] === signature[1] || value[1] !== 0x0a));
  }

  private async readTable(context: ReadContext): Promise<void> {
    const { peek, start, frames, extendedTable } = this.pixels;
    const opening = await peek(start, start + PEEK, context);
    if (itemsIn(opening.subarray(0, ITEM_HEADER)).next === 'other') throw notItems();
    // Some writers leave the table's item out altogether.
    const hasTable = opening.length >= ITEM_HEADER && !startsCodestream(opening.subarray(ITEM_HEADER));
    const length = hasTable ? viewOf(opening).getUint32(4, true) : 0;
    const first = hasTable ? start + ITEM_HEADER + length : start;
    const basic = length === 4 * frames ? await peek(start + ITEM_HEADER, first, context) : undefined;
    const value = await peek(first + ITEM_HEADER, first + PEEK, context);
    if (startsCodestream(value)) this.signature = value;
    const offsets = frames === 1 ? [0] : (offsetsIn(basic, 4, frames) ?? offsetsIn(extendedTable, 8, frames));
    this.table = offsets?.map((offset) => first + offset);
    this.next = first;
  }

  private async step(at: number, context: ReadContext): Promise<void> {
    const bytes = this.scouts.found.get(at) ?? (await this.pixels.peek(at, at + PEEK, context));
    const { next } = itemsIn(bytes.subarray(0, ITEM_HEADER));
    if (next === 'other') throw notItems();
    this.ended = next === 'end' || bytes.length < ITEM_HEADER;
    if (this.ended || this.opensFrame(bytes.subarray(ITEM_HEADER))) this.starts.push(at);
    if (!this.ended) this.next = at + ITEM_HEADER + viewOf(bytes).getUint32(4, true);
  }
}
