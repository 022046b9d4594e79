import { DicomError } from '../../../core/base/problem.js';
import type { ReadRange } from '../../bytes/bytes.js';
import { startsCodestream } from '../../codecs/identify.js';
import { viewOf } from '../../dicom/data-set.js';
import { offsetsIn } from '../../dicom/image/offset-table.js';
import { cutShort } from '../../dicom/image/plain-frame.js';

const ITEM = 0xe000fffe;
const SEQUENCE_END = 0xe0ddfffe;

/** An item's tag and length, and enough of its value to know a codestream by. */
const HEADER = 8;
const PEEK = 24;

/** Bytes read at a time while looking for frames. */
const BLOCK = 2 ** 20;

const MAX_FRAME_BYTES = 2 ** 27;

const misplaced = (): DicomError =>
  new DicomError('damaged', 'This slide is damaged: a tile is not where its file says. Export or copy it again.');

const oversized = (): DicomError =>
  new DicomError('too-large', `A tile of this slide is over ${MAX_FRAME_BYTES} bytes, which is the limit.`);

function fragmentsIn(bytes: Uint8Array): Uint8Array[] {
  const view = viewOf(bytes);
  const fragments: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += HEADER + fragments.at(-1)!.length) {
    if (at + HEADER > bytes.length || view.getUint32(at, true) !== ITEM) throw misplaced();
    const end = at + HEADER + view.getUint32(at + 4, true);
    if (end > bytes.length) throw misplaced();
    fragments.push(bytes.subarray(at + HEADER, end));
  }
  return fragments;
}

export interface Encapsulation {
  read: ReadRange;
  /** Where in the file the value of Pixel Data starts. */
  start: number;
  frames: number;
  extendedTable?: Uint8Array;
  /** Whether a frame opens with a signature. Those that do not have one fragment each. */
  signed: boolean;
}

/** Finds the frames of encapsulated pixel data (PS3.5 A.4): by an offset table, else by stepping from item to item. */
export class FrameIndex {
  /** Where in the file each frame starts, as far as is known, and at last where the final one ends. */
  private starts?: number[];
  /** The next item to look at. */
  private next = 0;
  private ended = false;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly file: Encapsulation) {}

  async fragments(frame: number, signal: AbortSignal): Promise<Uint8Array[]> {
    if (this.starts?.[frame + 1] === undefined) {
      const search = this.turn.then(() => this.findEndOf(frame, signal));
      this.turn = search.catch(() => undefined);
      await search;
    }
    const [start, end] = this.starts!.slice(frame, frame + 2);
    if (end === undefined) throw cutShort();
    if (end - start > MAX_FRAME_BYTES) throw oversized();
    const bytes = await this.file.read(start, end, signal);
    if (bytes.length < end - start) throw cutShort();
    return fragmentsIn(bytes);
  }

  private async readTable(signal: AbortSignal): Promise<number[]> {
    const { read, start, frames, extendedTable } = this.file;
    const opening = await read(start, start + HEADER + (extendedTable ? 0 : 4 * frames), signal);
    if (opening.length < HEADER) throw cutShort();
    if (viewOf(opening).getUint32(0, true) !== ITEM) throw misplaced();
    const length = viewOf(opening).getUint32(4, true);
    const basic = length === 4 * frames ? opening.subarray(HEADER) : undefined;
    const offsets = offsetsIn(extendedTable, 8, frames) ?? offsetsIn(basic, 4, frames) ?? [0];
    const starts = offsets.map((offset) => start + HEADER + length + offset);
    this.next = starts.at(-1)!;
    return starts;
  }

  private async findEndOf(frame: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const { read, frames, signed } = this.file;
    const starts = (this.starts ??= await this.readTable(signal));
    while (starts[frame + 1] === undefined && !this.ended) {
      const from = this.next;
      const wanted = starts.length < frames ? BLOCK : PEEK;
      const block = await read(from, from + wanted, signal);
      if (block.length < HEADER) throw cutShort();
      const view = viewOf(block);
      const last = block.length - (block.length < wanted ? HEADER : PEEK);
      for (let at = 0; at <= last && !this.ended; at = this.next - from) {
        const tag = view.getUint32(at, true);
        this.ended = tag === SEQUENCE_END;
        if (tag !== ITEM && !this.ended) throw misplaced();
        const opens = this.ended || !signed || startsCodestream(block.subarray(at + HEADER, at + PEEK));
        if (opens && this.next > starts.at(-1)!) starts.push(this.next);
        if (starts.length > frames + 1) throw misplaced();
        this.next += HEADER + view.getUint32(at + 4, true);
      }
      if (!this.ended && starts[frame + 1] === undefined && this.next - starts.at(-1)! > MAX_FRAME_BYTES)
        throw oversized();
    }
  }
}
