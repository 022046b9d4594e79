import type { LongWork, Steps } from '../../../core/base/long-work.js';
import { boundsOf } from '../../../core/labelmap/extent.js';
import { overlappingInSteps } from '../../../core/labelmap/overlap.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { isUnoriented } from '../../../core/labelmap/target.js';
import type { MaskTarget, WriteOptions } from './exchange.js';
import { labelArrayFor, labelPainter, sliceStream, stepsOf } from './label-planes.js';
import { slicerLines } from './slicer-segments.js';

/** By the bytes of a label. */
const TYPES: Record<number, string> = { 1: 'unsigned char', 2: 'unsigned short', 4: 'int' };

/** Each segment goes in the first layer where it overlaps no other. */
function* layersOf(segments: Segment[]): Steps<Segment[][]> {
  const crowded = new Set(yield* overlappingInSteps(segments));
  const layers: Segment[][] = [[]];
  function* isFree(layer: Segment[], segment: Segment): Steps<boolean> {
    for (const other of crowded.has(segment) ? layer : [])
      if (crowded.has(other) && (yield* overlappingInSteps([other, segment])).length > 0) return false;
    return true;
  }
  for (const segment of segments) {
    let at = 0;
    while (at < layers.length && !(yield* isFree(layers[at], segment))) at++;
    (layers[at] ??= []).push(segment);
  }
  return layers;
}

function extentOf({ mask }: Segment, reversed: boolean): number[] {
  const bounds = boundsOf(mask);
  // Slicer writes an empty segment as 0 to -1.
  if (!bounds) return [0, -1, 0, -1, 0, -1];
  const { min, max } = bounds;
  const slices = reversed ? [mask.planes - 1 - max[2], mask.planes - 1 - min[2]] : [min[2], max[2]];
  return [min[0], max[0], min[1], max[1], ...slices];
}

/** A .seg.nrrd of 3D Slicer, of segments that are on one even grid. Segments that overlap go in separate layers. */
export async function writeNrrd(
  segments: Segment[],
  target: MaskTarget,
  { gzip = true }: WriteOptions,
  work: LongWork,
): Promise<Blob> {
  const [{ grid }] = segments;
  const { steps, origin, reversed } = stepsOf(grid, target);
  const layers = await work.run(layersOf(segments));
  const Labels = labelArrayFor(segments);
  const ifLayered = (text: string | number): string => (layers.length > 1 ? `${text} ` : '');
  const vector = (parts: number[]): string => `(${parts.join()})`;
  const place = isUnoriented(target)
    ? [`spacings: ${ifLayered('nan')}${steps.map((step) => Math.hypot(...step)).join(' ')}`]
    : [
        'space: left-posterior-superior',
        `space directions: ${ifLayered('none')}${steps.map(vector).join(' ')}`,
        `space origin: ${vector(origin)}`,
      ];
  const header = [
    'NRRD0004',
    `type: ${TYPES[new Labels(0).BYTES_PER_ELEMENT]}`,
    `dimension: ${layers.length > 1 ? 4 : 3}`,
    `sizes: ${ifLayered(layers.length)}${grid.columns} ${grid.rows} ${grid.positions.length}`,
    ...place,
    `kinds: ${ifLayered('list')}domain domain domain`,
    'endian: little',
    `encoding: ${gzip ? 'gzip' : 'raw'}`,
    ...segments.flatMap((segment, order) => {
      const layer = layers.findIndex((each) => each.includes(segment));
      return slicerLines(segment, order, layer, extentOf(segment, reversed));
    }),
    'Segmentation_ContainedRepresentationNames:=Binary labelmap|',
    'Segmentation_MasterRepresentation:=Binary labelmap',
    'Segmentation_ReferenceImageExtentOffset:=0 0 0',
  ];
  const size = grid.columns * grid.rows;
  const painters = layers.map(labelPainter);
  const voxels = sliceStream(
    grid,
    reversed,
    (k) => {
      const all = new Labels(size * layers.length);
      for (const [layer, paint] of painters.entries()) {
        const labels = new Labels(size);
        paint(k, labels);
        for (let at = 0; at < size; at++) all[at * layers.length + layer] = labels[at];
      }
      return all;
    },
    work,
  );
  const data = await new Response(gzip ? voxels.pipeThrough(new CompressionStream('gzip')) : voxels).blob();
  return new Blob([`${header.join('\n')}\n\n`, data], { type: 'application/octet-stream' });
}
