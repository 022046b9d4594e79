import type { Vec2 } from '../../../core/geometry/vector.js';
import type { Bitmap, ImageMetadata, Shutter } from '../../../core/image/image-metadata.js';
import { paintGraphics } from '../../../core/rendering/masks.js';
import { withSign, type DataSet } from '../data-set.js';
import * as Tag from '../tags.js';
import type { FrameGroups } from './frame-groups.js';
import type { PixelFormat } from './pixel-format.js';

const FIRST_GROUP = 0x6000;
const GROUPS = Array.from({ length: 16 }, (_, index) => FIRST_GROUP + 2 * index);

/** An overlay in an unused bit of the pixels: retired, but still in archives. */
function embeddedBits(top: DataSet, format: PixelFormat, position: number): Uint8Array | undefined {
  const { bitsAllocated, bitsStored, highBit } = format;
  const unused = position < bitsAllocated && (position > highBit || position <= highBit - bitsStored);
  const pixels = unused && !top.elements.get(Tag.PixelData)?.fragments && top.bytes(Tag.PixelData);
  if (!pixels) return undefined;
  const size = bitsAllocated / 8;
  const bits = new Uint8Array(Math.ceil(pixels.length / size / 8));
  for (let i = 0; i * size < pixels.length; i++) {
    bits[i >>> 3] |= ((pixels[i * size + (position >> 3)] >> (position & 7)) & 1) << (i & 7);
  }
  return bits;
}

/** One overlay group (PS3.3 C.9.2), as a function from a frame to its plane. */
function readOverlay(top: DataSet, format: PixelFormat, group: number): (frame: number) => Bitmap | undefined {
  const shift = (group - FIRST_GROUP) * 0x10000;
  const number = (tag: number, vr: string = 'US'): number | undefined => top.number(tag + shift, vr);
  const rows = number(Tag.OverlayRows);
  const columns = number(Tag.OverlayColumns);
  if (!rows || !columns) return () => undefined;
  const separate = top.bytes(Tag.OverlayData + shift)?.slice();
  const bits = separate ?? embeddedBits(top, format, number(Tag.OverlayBitPosition) ?? Infinity);
  const [row = 1, column = 1] = top.numbers(Tag.OverlayOrigin + shift, 'SS').map((value) => withSign(value, true));
  const count = number(Tag.NumberOfFramesInOverlay, 'IS');
  const origin = number(Tag.ImageFrameOrigin);
  // An overlay that says nothing of frames applies to all of them (PS3.3 C.9.2.1.4).
  const onEveryFrame = separate && count === undefined && origin === undefined;
  return (frame) => {
    const plane = onEveryFrame ? 0 : frame - ((origin ?? 1) - 1);
    if (!bits || plane < 0 || plane >= (count ?? (separate ? 1 : Infinity))) return undefined;
    return { columns, rows, left: column - 1, top: row - 1, bits, firstBit: plane * rows * columns };
  };
}

/** Pairs of one-based row and column, as zero-based column and row. */
function pointsOf(values: number[]): Vec2[] {
  return values.flatMap((value, index): Vec2[] => (index % 2 ? [[value - 1, values[index - 1] - 1]] : []));
}

/** A shape that is stated only in part is left out, which hides less. */
function readShutter(holder: DataSet, bitmap: Bitmap | undefined): Shutter | undefined {
  const shapes = holder.texts(Tag.ShutterShape);
  const [left, right, top, bottom] = [
    Tag.ShutterLeftVerticalEdge,
    Tag.ShutterRightVerticalEdge,
    Tag.ShutterUpperHorizontalEdge,
    Tag.ShutterLowerHorizontalEdge,
  ].map((tag) => (holder.number(tag) ?? NaN) - 1);
  const [center] = pointsOf(holder.numbers(Tag.CenterOfCircularShutter));
  const radius = holder.number(Tag.RadiusOfCircularShutter) ?? 0;
  const polygon = pointsOf(holder.numbers(Tag.VerticesOfThePolygonalShutter));
  const whole = (points: Vec2[]): boolean => points.flat().every(Number.isFinite);

  const shutter: Shutter = { level: (holder.number(Tag.ShutterPresentationValue, 'US') ?? 0) >> 8, bitmap };
  if (shapes.includes('RECTANGULAR') && left < right && top < bottom) shutter.rectangle = { left, right, top, bottom };
  if (shapes.includes('CIRCULAR') && radius > 0 && whole([center])) shutter.circle = { center, radius };
  if (shapes.includes('POLYGONAL') && polygon.length > 2 && whole(polygon)) shutter.polygon = polygon;
  return shutter.rectangle || shutter.circle || shutter.polygon || bitmap ? shutter : undefined;
}

/** Reads a file's overlay planes once, and returns the function that gives each frame its overlays and shutter. */
export function graphicsReader(
  top: DataSet,
  format: PixelFormat,
): (groups: FrameGroups) => Pick<ImageMetadata, 'overlays' | 'shutter' | 'paintGraphics'> {
  const planes = GROUPS.map((group) => ({ group, of: readOverlay(top, format, group) }));
  return (groups) => {
    const holder = groups.find(Tag.FrameDisplayShutterSequence, Tag.ShutterShape);
    const shutterGroup = holder.code(Tag.ShutterShape) === 'BITMAP' && holder.number(Tag.ShutterOverlayGroup, 'US');
    return {
      overlays: planes.flatMap(({ group, of }) => (group === shutterGroup ? [] : (of(groups.frame) ?? []))),
      shutter: readShutter(holder, planes.find(({ group }) => group === shutterGroup)?.of(groups.frame)),
      paintGraphics,
    };
  };
}
