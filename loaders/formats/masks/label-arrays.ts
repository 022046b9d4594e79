// Masks as typed arrays, such as a model's input and output.

import { DicomError } from '../../../core/base/problem.js';
import type { RawVolume } from '../../../core/data/volume-loader.js';
import { checkArraySize, type VolumeGeometry } from '../../../core/editing/segmentation/series-voxels.js';
import { LongWork } from '../../../core/base/long-work.js';
import { overlappingInSteps } from '../../../core/labelmap/overlap.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { isUnoriented } from '../../../core/labelmap/target.js';
import { sameGrid, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { flawOf, rawVolumeFile } from '../raw-images.js';
import { checkPatient, otherFrame, whyElsewhere } from './belonging.js';
import type { LabelVolume, MaskTarget } from './exchange.js';
import { labelArrayFor, labelPainter } from './label-planes.js';
import { readLabels, type DescribedLabel } from './label-volumes.js';
import { onGrid } from './export-plan.js';
import { namesOf, type Found, type MaskReadContext } from './reading.js';

const refused = (why: string): DicomError => new DicomError('invalid-mask', `This array cannot be a mask: ${why}.`);

/** Any CSS colour, as `#rrggbb`. */
function hexOf(color: unknown, value: string): string | undefined {
  if (color === undefined || color === null) return undefined;
  if (typeof color === 'string' && /^#[\da-f]{6}$/i.test(color)) return color.toLowerCase();
  const isColor = typeof color === 'string' && globalThis.CSS?.supports('color', color);
  const context = isColor && new OffscreenCanvas(1, 1).getContext('2d');
  if (!context) throw refused(`the color of its segment ${value} is no CSS colour`);
  context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  const channels = [...context.getImageData(0, 0, 1, 1).data.subarray(0, 3)];
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

function describedBy(segments: unknown): DescribedLabel[] {
  type Entry = [value: unknown, looks: { label?: string; color?: unknown } | undefined];
  const entries = (segments instanceof Map ? [...segments] : Object.entries(segments ?? {})) as Entry[];
  return entries.flatMap(([key, looks]) => {
    const value = Number(key);
    if (!Number.isInteger(value) || value < 0) throw refused(`"${String(key)}" in its "segments" is no label value`);
    if (value === 0 || !looks) return [];
    if (typeof looks !== 'object') throw refused(`its segment ${value} must be an object, such as { label: "Liver" }`);
    const label = looks.label === undefined ? undefined : String(looks.label);
    return { volume: 0, value, index: value, label, color: hexOf(looks.color, String(value)) };
  });
}

export function readLabelArray(given: LabelVolume, reading: MaskReadContext): Promise<Found[]> {
  const { target } = reading;
  const { columns = 0, rows = 0, positions = [] } = target?.grid ?? {};
  const onTarget =
    !given.orientation && Boolean(target && (isUnoriented(target) || !(given.position ?? given.positions)));
  // Its labels are its values, whatever the volume that it was copied from says of a rescale.
  const volume = { dimensions: [columns, rows, positions.length], ...given, slope: 1, intercept: 0 } as RawVolume;
  if (onTarget) volume.spacing = [1, 1, 1];
  const flaw = flawOf(volume);
  if (flaw) throw refused(flaw);
  const { dimensions, voxels, frameOfReferenceUid } = volume;
  const size = dimensions[0] * dimensions[1] * dimensions[2];
  if (voxels.length !== size)
    throw refused(
      `its "voxels" have the length ${voxels.length}, but its dimensions of ${dimensions.join(' × ')} need ${size}`,
    );
  checkPatient(volume, target);
  const namesFrames = target?.images.some(({ metadata }) => metadata.frameOfReferenceUid);
  const elsewhere =
    target && namesFrames && frameOfReferenceUid && whyElsewhere(frameOfReferenceUid, new Set(), target);
  if (elsewhere) throw otherFrame(elsewhere);
  const open = (): ReturnType<typeof rawVolumeFile> => rawVolumeFile(volume, 'invalid-mask');
  return readLabels({ size: [...dimensions, 1], open, onTarget, described: describedBy(given.segments) }, reading);
}

/** Segments as one label for each voxel of the images, and a sentence for each thing that this does not hold. */
export async function toLabelArray(
  segments: Segment[],
  { grid }: MaskTarget,
  geometry: VolumeGeometry,
): Promise<{ volume: Required<Pick<LabelVolume, 'segments'>> & RawVolume; losses: string[] }> {
  const work = new LongWork();
  const placed = await work.run(onGrid(segments, grid));
  const changed = segments.filter(
    (segment, at) => !sameGrid(segment.grid, grid) && voxelCount(segment.mask) !== voxelCount(placed[at].mask),
  );
  const crowded = await work.run(overlappingInSteps(placed));
  const losses = [
    changed.length > 0 && `The voxels of ${namesOf(changed)} are resampled onto the images' and cut to them.`,
    crowded.length > 0 && `A voxel can have one label: where ${namesOf(crowded)} overlap, the smaller keeps it.`,
  ].filter((loss) => typeof loss === 'string');
  const Labels = labelArrayFor(segments);
  const size = grid.columns * grid.rows;
  checkArraySize(size * grid.positions.length * new Labels(0).BYTES_PER_ELEMENT);
  const voxels = new Labels(size * grid.positions.length);
  const paint = labelPainter(placed);
  for (const k of grid.positions.keys()) {
    paint(k, voxels, k * size);
    await work.pause();
  }
  const names = Object.fromEntries(segments.map(({ index, label, color }) => [index, { label, color }]));
  return { volume: { ...geometry, voxels, segments: names }, losses };
}
