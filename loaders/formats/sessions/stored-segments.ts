// The segments of a session. Unlike a mask file, it holds all that is known of them.

import type { HeldSegment } from '../../../core/editing/segmentation/mask-store.js';
import type { ReferenceVolume } from '../../../core/editing/segmentation/reference-volume.js';
import { cross, dot, type Vec2, type Vec3 } from '../../../core/geometry/vector.js';
import type { Mask, Segment } from '../../../core/labelmap/segment.js';
import type { VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import { uidFrom } from '../../dicom/uids.js';
import { isCoordinate } from '../annotations/limits.js';
import * as Json from '../json-fields.js';
import { Budget, checkSegmentCount, checkSize, checkSliceCount } from '../masks/limits.js';
import { algorithmOf } from '../masks/reading.js';
import { readRuns, writeRuns } from './stored-runs.js';
import { readSource, writeSource, type StoredSource } from './stored-sources.js';

/** The images that a segment was made on. `digest` tells the time points of a series apart. */
export interface ImagesKey {
  series?: string;
  frameOfReference: string;
  digest: string;
}

/** A segment that has not been put on its images yet. */
export interface StoredSegment extends Omit<HeldSegment, 'referenceVolume' | 'source'> {
  images: ImagesKey;
  from?: StoredSource;
}

const imagesKeys = new WeakMap<ReferenceVolume, ImagesKey>();

export function imagesKeyOf(volume: ReferenceVolume): ImagesKey {
  const { slices, frameOfReference, key, placed } = volume;
  const known = imagesKeys.get(volume) ?? {
    series: slices[0].metadata.seriesUid,
    frameOfReference: placed ? frameOfReference : uidFrom(frameOfReference),
    digest: uidFrom(key),
  };
  imagesKeys.set(volume, known);
  return known;
}

/** Gives the place of an item in a list, and adds the item if it is new. */
const placeIn = <Item>(list: Item[], item: Item): number =>
  list.includes(item) ? list.indexOf(item) : list.push(item) - 1;

export function writeSegments(segments: readonly HeldSegment[]): object {
  const grids: VoxelGrid[] = [];
  const sources: NonNullable<Segment['source']>[] = [];
  const own = (segment: Segment, sameAs?: Mask): object => {
    const { index, label, color, description, category, type, modifiers, region, algorithm, interpretedType } = segment;
    const voxels = segment.mask === sameAs ? {} : { grid: placeIn(grids, segment.grid), runs: writeRuns(segment.mask) };
    return {
      index,
      label,
      color,
      description,
      category,
      type,
      modifiers,
      region,
      algorithm,
      interpretedType,
      ...voxels,
    };
  };
  const stored = segments.map((segment) => {
    const { id, group, visible, locked, overlaps, normal, source, asRead, traced, referenceVolume } = segment;
    return {
      ...{ id, group, visible, locked, overlaps, normal },
      ...own(segment),
      images: imagesKeyOf(referenceVolume),
      source: source && placeIn(sources, source),
      asRead: asRead && own(asRead, segment.mask),
      traced: traced && { runs: writeRuns(traced.mask), cleared: traced.cleared },
    };
  });
  return { grids, sources: sources.map(writeSource), segments: stored };
}

const count = Json.checked<number>(
  (value) => Number.isInteger(value) && (value as number) > 0,
  'a whole number from 1',
);
const reach = Json.checked<Vec2>(
  (value) => Array.isArray(value) && value.length === 2 && value.every((part) => isCoordinate(part) && part >= 0),
  'two numbers from 0',
);

const readGrid: Json.Reader<VoxelGrid> = (value, path) => {
  const { required } = Json.fieldsOf(value, path);
  const grid = {
    columns: required('columns', count),
    rows: required('rows', count),
    right: required('right', Json.vector),
    down: required('down', Json.vector),
    pixelWidth: required('pixelWidth', Json.factor),
    pixelHeight: required('pixelHeight', Json.factor),
    positions: required('positions', Json.listOf(Json.vector)),
    reaches: required('reaches', Json.listOf(reach)),
  };
  const { positions, reaches } = grid;
  checkSize(grid.columns, grid.rows, positions.length);
  checkSliceCount(positions.length);
  const normal = cross(grid.right, grid.down);
  const isUnit = (axis: Vec3): boolean => Math.abs(Math.hypot(...axis) - 1) < 0.01;
  const ascends = positions.every((each, k) => k === 0 || dot(each, normal) >= dot(positions[k - 1], normal) - 0.01);
  const hasAxes = isUnit(grid.right) && isUnit(grid.down) && Math.hypot(...normal) > 0.1;
  if (positions.length === 0 || reaches.length !== positions.length || !hasAxes || !ascends)
    throw new Json.FieldError(`${path} is no grid of voxels`);
  return grid;
};

const itemOf =
  <Item>(list: Item[]): Json.Reader<Item> =>
  (value, path) =>
    list[
      Json.checked<number>((at) => Number.isInteger(at) && (at as number) in list, 'the number of an item')(value, path)
    ];

const readAlgorithm: Json.Reader<Segment['algorithm']> = (value, path) => {
  const { optional } = Json.fieldsOf(value, path);
  return algorithmOf(optional('type', Json.text), optional('name', Json.text));
};

const readImagesKey: Json.Reader<ImagesKey> = (value, path) => {
  const { required, optional } = Json.fieldsOf(value, path);
  return {
    series: optional('series', Json.text),
    frameOfReference: required('frameOfReference', Json.name),
    digest: required('digest', Json.name),
  };
};

export async function readSegments(value: unknown, path: string): Promise<StoredSegment[]> {
  const { required } = Json.fieldsOf(value, path);
  const grids = required('grids', Json.listOf(readGrid));
  const listed = required('sources', Json.list);
  const sources = await Promise.all(listed.map((each, at) => readSource(each, `${path}.sources[${at}]`)));
  const budget = new Budget();

  const readOwn = (given: unknown, where: string, sameAs?: Segment): Segment => {
    const { required, optional } = Json.fieldsOf(given, where);
    const isSame = sameAs && optional('runs', Json.text) === undefined;
    const grid = isSame ? sameAs.grid : required('grid', itemOf(grids));
    return {
      index: required('index', sameAs ? Json.number : count),
      label: required('label', Json.text),
      color: required('color', Json.color),
      visible: optional('visible', Json.flag) ?? true,
      locked: optional('locked', Json.flag) ?? false,
      description: optional('description', Json.text),
      category: optional('category', Json.code),
      type: optional('type', Json.code),
      modifiers: optional('modifiers', Json.listOf(Json.code)),
      region: optional('region', Json.code),
      algorithm: optional('algorithm', readAlgorithm),
      interpretedType: optional('interpretedType', Json.text),
      grid,
      mask: isSame ? sameAs.mask : readRuns(required('runs', Json.text), `${where}.runs`, grid, budget),
    };
  };

  const readSegment = (given: unknown, where: string): StoredSegment => {
    const { required, optional } = Json.fieldsOf(given, where);
    const own = readOwn(given, where);
    const readTraced: Json.Reader<HeldSegment['traced']> = (traced, at) => {
      const fields = Json.fieldsOf(traced, at);
      const mask = readRuns(fields.required('runs', Json.text), `${at}.runs`, own.grid, budget);
      return { mask, cleared: fields.required('cleared', Json.flag) };
    };
    return {
      ...own,
      id: required('id', Json.name),
      group: required('group', Json.index),
      overlaps: optional('overlaps', Json.flag),
      normal: optional('normal', Json.vector),
      images: required('images', readImagesKey),
      from: optional('source', itemOf(sources)),
      asRead: optional('asRead', (each, at) => readOwn(each, at, own)),
      traced: optional('traced', readTraced),
    };
  };

  const given = required('segments', Json.list);
  checkSegmentCount(given.length);
  const segments: StoredSegment[] = [];
  for (const [at, each] of given.entries()) {
    segments.push(readSegment(each, `${path}.segments[${at}]`));
    await budget.pause();
  }
  if (new Set(segments.map(({ id }) => id)).size < segments.length)
    throw new Json.FieldError('two segments have one id');
  return segments;
}
