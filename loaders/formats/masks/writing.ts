import type { Code } from '../../../core/image/codes.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import type { OpenImage } from '../../../core/series/frame-of-reference.js';
import type { Attributes } from '../../dicom/dcmjs.js';
import { codeSequence, groupedBy, longText } from '../../dicom/new-instance.js';
import type { WriteOptions } from './exchange.js';

/** The first frame of each file. */
export const instancesOf = (images: OpenImage[]): OpenImage[] =>
  groupedBy(images, 'sopInstanceUid').map(([first]) => first);

/** Text for an ST, which has at most 1,024 bytes. */
export function descriptionText(description: string): string {
  const text = longText(description);
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(1024)).read).trim();
}

/** A property type with its modifiers (PS3.3 C.8.20.4). */
export const typeSequence = (type: Code, modifiers: Code[] = []): Attributes[] =>
  codeSequence(type).map((item) => ({
    ...item,
    SegmentedPropertyTypeModifierCodeSequence: modifiers.length ? modifiers.flatMap(codeSequence) : undefined,
  }));

/** The number of each segment in a SEG. Only a label map may skip numbers (PS3.3 C.8.20.2.4). */
export function segNumbers(segments: Segment[], { type }: WriteOptions): number[] {
  const indices = segments.map(({ index }) => index);
  if (type === 'labelmap' && indices.every((index) => index < 2 ** 16)) return indices;
  const sorted = [...indices].sort((a, b) => a - b);
  return indices.map((index) => sorted.indexOf(index) + 1);
}
