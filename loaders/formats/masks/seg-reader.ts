import type { Palette } from '../../../core/image/image-metadata.js';
import { NO_RUNS, sameRuns, type Rows } from '../../../core/labelmap/rows.js';
import { emptyMask } from '../../../core/labelmap/voxel-grid.js';
import { readCode } from '../../dicom/codes.js';
import type { DataSet } from '../../dicom/data-set.js';
import { readIdentity, readImageFile } from '../../dicom/image/dicom-image.js';
import { FrameGroups } from '../../dicom/image/frame-groups.js';
import { readPixelFormat } from '../../dicom/image/pixel-format.js';
import { cutShort } from '../../dicom/image/plain-frame.js';
import type { DicomFile } from '../../dicom/part10.js';
import * as Tag from '../../dicom/tags.js';
import { checkPatient } from './belonging.js';
import { fromLab, fromRgb } from './colors.js';
import { checkSegmentCount, checkSize, invalid } from './limits.js';
import { SegFile } from './mask-sources.js';
import { checkOverlap, movedOnto } from './onto-target.js';
import { algorithmOf, namesOf, type Description, type Found, type MaskReadContext } from './reading.js';
import { framePositionsOf, ownGrid, gridOnTarget, type FramePosition, type FrameGrid } from './seg-grid.js';
import { backgroundOf, checkLength, frameReader, isLabelMap } from './seg-pixels.js';
import { placeFrames, type FramePlace } from './seg-places.js';

/** A segment whose frames are not yet on a grid. Frames that are empty have no rows. */
interface Loose {
  description: Description;
  frames: Map<FramePlace, Rows | undefined>;
}

/** An item of the Segment Sequence (PS3.3 C.8.20.4). */
function describe(item: DataSet, at: number): Description {
  const type = item.item(Tag.SegmentedPropertyTypeCodeSequence);
  const modifiers = type?.items(Tag.SegmentedPropertyTypeModifierCodeSequence).flatMap((code) => readCode(code) ?? []);
  return {
    index: item.number(Tag.SegmentNumber, 'US') ?? at + 1,
    label: item.text(Tag.SegmentLabel) ?? readCode(type)?.meaning,
    color: fromLab(item.numbers(Tag.RecommendedDisplayCIELabValue, 'US')),
    description: item.text(Tag.SegmentDescription, 'ST'),
    category: readCode(item.item(Tag.SegmentedPropertyCategoryCodeSequence)),
    type: readCode(type),
    modifiers: modifiers?.length ? modifiers : undefined,
    region: readCode(item.item(Tag.AnatomicRegionSequence)),
    algorithm: algorithmOf(item.code(Tag.SegmentAlgorithmType), item.text(Tag.SegmentAlgorithmName)),
  };
}

function paletteColor(palette: Palette | undefined, label: number): string | undefined {
  const at = 3 * (label - (palette?.first ?? 0));
  return palette && at >= 0 ? fromRgb([...palette.colors.subarray(at, at + 3)]) : undefined;
}

function onStack({ description, frames }: Loose, { grid, slices }: FrameGrid): Found {
  const mask = emptyMask(grid);
  for (const [place, rows] of frames) {
    if (!rows) continue;
    const earlier = mask.planeRows(slices.get(place)!);
    if (earlier && Array.from(rows).some((row, j) => !sameRuns(row ?? NO_RUNS, earlier[j] ?? NO_RUNS))) {
      throw invalid(`${namesOf([description])} has different frames at one position, as of several time points`);
    }
    mask.setPlane(slices.get(place)!, rows);
  }
  return { ...description, grid, mask };
}

async function assemble(
  segments: Loose[],
  framePositions: FramePosition[],
  reading: MaskReadContext,
): Promise<Found[]> {
  const { target } = reading;
  const on = (stack: FrameGrid): Found[] => segments.map((segment) => onStack(segment, stack));
  const fitted = target && gridOnTarget(framePositions, target);
  const moved = fitted && (await movedOnto(target.grid, on(fitted), reading));
  if (moved) return moved;
  const own = on(ownGrid(framePositions));
  return (target && (await movedOnto(target.grid, own, reading))) ?? own;
}

/** All segments on one grid if their frames make one stack, else each on its own. */
async function onGrids(segments: Loose[], places: FramePlace[], reading: MaskReadContext): Promise<Found[]> {
  const framePositions = framePositionsOf(places);
  if (framePositions) return assemble(segments, framePositions, reading);
  const found: Found[] = [];
  for (const segment of segments) {
    const own = framePositionsOf(segment.frames.size ? [...segment.frames.keys()] : [places[0]]);
    if (!own) throw invalid(`the frames of ${namesOf([segment.description])} are not one stack of parallel slices`);
    found.push(...(await assemble([segment], own, reading)));
  }
  return found;
}

/** A binary, fractional or label map segmentation (PS3.3 A.51). */
export async function readSeg(dicom: DicomFile, reading: MaskReadContext): Promise<Found[]> {
  const top = dicom.dataSet;
  if (top.has(Tag.TotalPixelMatrixColumns)) throw invalid('it is a segmentation of a microscope slide');
  if (!top.has(Tag.PixelData)) throw cutShort();
  checkPatient(readIdentity(top), reading.target);
  const format = readPixelFormat(top);
  if (format.samples !== 1) throw invalid('its pixels are in colour');
  checkSize(format.columns, format.rows, format.frames);
  checkLength(top, format);
  const items = top.items(Tag.SegmentSequence);
  checkSegmentCount(items.length - Number(isLabelMap(top)));
  const file = await readImageFile(dicom, reading.engine);
  const places = placeFrames(top, file.images, reading.target);

  const segments = new Map<number, Loose>();
  for (const description of items.map(describe)) {
    if (segments.has(description.index)) throw invalid(`two of its segments have the number ${description.index}`);
    segments.set(description.index, { description, frames: new Map() });
  }
  if (isLabelMap(top)) segments.delete(backgroundOf(top));
  const add = (index: number, place: FramePlace, rows: Rows | undefined): void => {
    if (!segments.has(index))
      checkSegmentCount(segments.set(index, { description: { index }, frames: new Map() }).size);
    segments.get(index)!.frames.set(place, rows);
  };
  const numberOf = (frame: number): number => {
    const item = new FrameGroups(top, frame).find(Tag.SegmentIdentificationSequence, Tag.ReferencedSegmentNumber);
    const number = item.number(Tag.ReferencedSegmentNumber, 'US');
    if (number === undefined && items.length !== 1) throw invalid('its frames do not say which segment they are of');
    return number ?? [...segments.keys()][0];
  };

  const source = new SegFile(top);
  const rowsOf = frameReader(top, format, file, reading, () => (source.hadFractions = true));
  for (const [frame, place] of places.entries()) {
    if (!place) continue;
    const labels = await rowsOf(frame);
    if (isLabelMap(top)) labels.forEach((rows, label) => add(label, place, rows));
    else add(numberOf(frame), place, labels.get(1));
    await reading.budget.pause();
  }
  const placed = places.filter((place) => place !== undefined);
  if (placed.length < places.length) {
    source.lostFrames = true;
    const share = `${places.length - placed.length} of the mask's ${places.length} frames`;
    reading.warn('outside-images', `Left out: ${share}, since the images that they lie on are not open.`);
  }
  if (segments.size === 0) return [];

  const loose = [...segments].sort(([a], [b]) => a - b).map(([, segment]) => segment);
  for (const { description } of loose) description.color ??= paletteColor(file.images[0].palette, description.index);
  const found = await onGrids(loose, placed, reading);
  checkOverlap(found, reading);
  return found.map((each) => ({ ...each, source }));
}
