// A lower resolution of a JPEG 2000 frame, from its first bytes.

import { throwIfFault } from '../../../core/base/problem.js';
import type { InTurn, Preview, PreviewGate } from '../../../core/data/source.js';
import type { Engine } from '../../../core/engine/engine.js';
import { concatenate } from '../../bytes/bytes.js';
import { withHeld, type FileBytes } from '../../bytes/file-bytes.js';
import { compiledWasm, workerUrl } from '../../codecs/codecs.js';
import { reduceCodestream } from '../../codecs/jpeg-2000/reduced.js';
import type { TransferSyntax } from '../transfer-syntax.js';
import { frameDecoder } from './encapsulated-frames.js';
import { itemsIn, type FrameSpans } from './frame-spans.js';
import type { PixelFormat } from './pixel-format.js';

/** A quarter of the side at most. Half of it would take about a third of the bytes. */
const LEAST_HALVINGS = 2;

/** How many times its share of the pixels a low resolution is first taken to have of the bytes. */
const SHARE = 2;

const LEAST_BYTES = 2 ** 16;

export interface FrameInFile {
  frame: number;
  spans: FrameSpans;
  file: FileBytes;
  format: PixelFormat;
  syntax: TransferSyntax;
  engine: Engine;
  inTurn: InTurn;
}

/** The start of one frame, which grows until it holds a preview. */
class FrameOpening {
  start = 0;
  bytes: Uint8Array = new Uint8Array();

  constructor(private readonly source: FrameInFile) {}

  async preview(scale: number): Promise<Preview | undefined> {
    const { frame, spans, file, format, inTurn } = this.source;
    // The decoder comes alongside the bytes. If it fails now, it is asked for again when it is needed.
    if (typeof Worker !== 'undefined') void Promise.allSettled([workerUrl('jpeg-2000'), compiledWasm('jpeg-2000')]);
    const span = await inTurn((context) => spans.spanOf(frame, context));
    if (!span) return undefined;
    this.start = span.start;
    const estimate = span.start + format.columns * format.rows;
    const total = (span.end ?? file.size ?? estimate) - span.start;
    const halvings = Math.max(LEAST_HALVINGS, Math.round(-Math.log2(scale)));
    for (let length = Math.max(LEAST_BYTES, (SHARE * total) / 4 ** halvings); length <= total / 2; length *= 2) {
      const [from, to] = [this.bytes.length, Math.ceil(length)].map((offset) => span.start + offset);
      if (to > from) this.bytes = concatenate([this.bytes, await inTurn((context) => file.read(from, to, context))]);
      const preview = await this.decode(halvings);
      if (preview !== 'too short') return preview;
    }
    return undefined;
  }

  private async decode(halvings: number): Promise<Preview | 'too short' | undefined> {
    const { format, syntax, engine } = this.source;
    const { fragments, partial } = itemsIn(this.bytes);
    const reduced = reduceCodestream(concatenate(partial ? [...fragments, partial] : fragments), halvings);
    if (!reduced) return undefined;
    const { bytes, columns, rows } = reduced;
    const step = 2 ** reduced.halvings;
    if (columns !== Math.ceil(format.columns / step) || rows !== Math.ceil(format.rows / step)) return undefined;
    const smaller = { ...format, columns, rows, frames: 1 };
    const decode = frameDecoder(engine, { fragments: [bytes], format: smaller, syntax, truncated: false });
    try {
      return { frame: await decode(0, new AbortController().signal), columns, rows, step };
    } catch (error) {
      throwIfFault(error);
      return (error as Error).name === 'DicomError' ? undefined : 'too short';
    }
  }
}

/** Lets those who wait for a frame show a preview. Resolves to the file with the bytes that have been read for that. */
export async function showPreviews(gates: Iterable<PreviewGate>, source: FrameInFile): Promise<FileBytes> {
  const opening = new FrameOpening(source);
  for (const gate of gates) await gate((scale) => opening.preview(scale));
  return withHeld(source.file, opening.bytes, opening.start);
}
