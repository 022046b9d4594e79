import { normalOf, pixelToWorld } from '../../../../core/geometry/plane.js';
import type { Vec2, Vec3 } from '../../../../core/geometry/vector.js';
import { planeOf } from '../../../../core/image/image-plane.js';
import {
  frameOfReferenceKeyOfUid,
  frameOfReferenceKeyOf,
  referenceTo,
  type ImageReference,
  type OpenImage,
} from '../../../../core/series/frame-of-reference.js';
import * as Tag from '../../../dicom/tags.js';
import { isCoordinate, type SizeCounter } from '../limits.js';
import type { OpenImages } from '../open-images.js';
import type { ContentItem } from './content-tree.js';

/** A SCOORD or SCOORD3D in the coordinates that shapes are stored in. A circle has become an ellipse. */
export interface Graphic {
  graphicType: string;
  points: Vec3[];
  frameOfReference: string;
  /** Those of its image, for a SCOORD. */
  normal?: Vec3;
  image?: ImageReference;
}

/** The least and most points of each graphic type (PS3.3 C.18.6.1.2, C.18.9.1.2). Cornerstone's arrow is a POINT of two. */
const COUNTS = new Map([
  ['POINT', [1, Infinity]],
  ['MULTIPOINT', [1, Infinity]],
  ['POLYLINE', [1, Infinity]],
  ['POLYGON', [3, Infinity]],
  ['CIRCLE', [2, 2]],
  ['ELLIPSE', [4, 4]],
  ['ELLIPSOID', [6, 6]],
]);

/** Cornerstone names coordinates in its private scheme for how it draws, such as the place of a text box. They mark nothing. */
export const isGraphic = ({ type, name }: ContentItem): boolean =>
  (type === 'SCOORD' || type === 'SCOORD3D') && name?.scheme !== '99CS3D';

/** The open frames that an IMAGE item means. Without frame numbers, that is all of its file's. */
export function framesOf(item: ContentItem, open: OpenImages): OpenImage[] {
  const reference = item.data.item(Tag.ReferencedSOPSequence);
  const numbers = reference?.numbers(Tag.ReferencedFrameNumber) ?? [];
  const frames = open.byInstance.get(reference?.text(Tag.ReferencedSOPInstanceUID) ?? '') ?? [];
  const meant = frames.filter(
    ({ frame, frameCount, metadata }) =>
      frameCount === 1 || metadata.tile !== undefined || !numbers.length || numbers.includes(frame + 1),
  );
  // Several viewports may show one frame.
  return [...new Map(meant.map((image) => [image.frame, image])).values()];
}

/** A graphic on a mosaic is in the pixels of the whole mosaic. It belongs to the tile that its middle is in. */
function holds({ metadata: { tile, columns, rows } }: OpenImage, [x, y]: number[]): boolean {
  return !tile || (x >= tile.left && x < tile.left + columns && y >= tile.top && y < tile.top + rows);
}

function circleAxes([[x, y], [edgeX, edgeY]]: number[][]): number[][] {
  const radius = Math.hypot(edgeX - x, edgeY - y);
  return [
    [x - radius, y],
    [x + radius, y],
    [x, y - radius],
    [x, y + radius],
  ];
}

/** One graphic for each image that the item is on, or the reason that there is none. */
export function readGraphics(item: ContentItem, open: OpenImages, counter: SizeCounter): Graphic[] | string {
  const size = item.type === 'SCOORD3D' ? 3 : 2;
  const graphicType = item.data.code(Tag.GraphicType) ?? '';
  const counts = COUNTS.get(graphicType);
  if (!counts || graphicType === (size === 3 ? 'CIRCLE' : 'ELLIPSOID')) {
    return `its graphic type, "${graphicType.slice(0, 16)}", is not one of ${item.type}`;
  }
  counter.addPoints((item.data.elements.get(Tag.GraphicData)?.bytes.length ?? 0) / 4 / size);
  const numbers = item.data.numbers(Tag.GraphicData, 'FL');
  const count = numbers.length / size;
  if (!Number.isInteger(count) || count < counts[0] || count > counts[1] || !numbers.every(isCoordinate)) {
    return `its coordinates do not make a ${graphicType}`;
  }
  const tuples = Array.from({ length: count }, (_, at) => numbers.slice(size * at, size * (at + 1)));

  if (size === 3) {
    const uid = item.data.text(Tag.ReferencedFrameOfReferenceUID);
    if (!uid) return 'it names no frame of reference';
    return [{ graphicType, points: tuples as Vec3[], frameOfReference: frameOfReferenceKeyOfUid(uid) }];
  }
  const sources = item.targets.filter(({ type }) => type === 'IMAGE');
  if (sources.length === 0) return 'it names no image';
  const frames = sources.flatMap((source) => framesOf(source, open));
  if (frames.length === 0) return 'the image that it is drawn on is not open';
  const isCircle = graphicType === 'CIRCLE';
  const middle = isCircle ? tuples[0] : [0, 1].map((axis) => tuples.reduce((sum, each) => sum + each[axis], 0) / count);
  const images = frames.filter((image) => holds(image, middle));
  if (images.length === 0) return 'it is on no slice of its mosaic';
  counter.addPoints(count * (images.length - 1));
  // SCOORD counts from the corner of the top-left pixel, and we from its centre.
  const pixels = (isCircle ? circleAxes(tuples) : tuples).map(([x, y]): Vec2 => [x - 0.5, y - 0.5]);
  return images.map((image) => {
    const plane = planeOf(image.metadata);
    const { left, top } = image.metadata.tile ?? { left: 0, top: 0 };
    return {
      graphicType: isCircle ? 'ELLIPSE' : graphicType,
      points: pixels.map(([x, y]) => pixelToWorld(plane, [x - left, y - top])),
      frameOfReference: frameOfReferenceKeyOf(image),
      normal: normalOf(plane),
      image: referenceTo(image),
    };
  });
}
