// slides/ reads DICOM whole-slide images: the levels of the pyramid, where each tile lies, and the tiles' pixels.

import { DicomError, toDicomError, type Warning } from '../../../core/base/problem.js';
import { t } from '../../../core/base/text/translate.js';
import type { Vec2 } from '../../../core/geometry/vector.js';
import type { Frame } from '../../../core/image/frame.js';
import type { PyramidLevel, Slide, Tile } from '../../../core/slides/slide.js';
import { readIdentity } from '../../dicom/image/dicom-image.js';
import * as Tag from '../../dicom/tags.js';
import { fromLab } from '../masks/colors.js';
import { GreyWindow } from './grey-window.js';
import { factorOf } from './level-scale.js';
import type { OpenImage } from './slide-image.js';
import { toRgba } from './tile-colors.js';
import { frameOffsetOf, layoutOf } from './tile-layout.js';

const slideOf = ({ dataSet }: OpenImage): string =>
  [Tag.PatientID, Tag.StudyInstanceUID, Tag.ContainerIdentifier]
    .map((tag) => dataSet.text(tag))
    .concat(dataSet.text(Tag.FrameOfReferenceUID) ?? dataSet.text(Tag.SeriesInstanceUID))
    .join('\\');

const instanceOf = ({ dataSet, name }: OpenImage): string =>
  dataSet.text(Tag.ConcatenationUID) ?? dataSet.text(Tag.SOPInstanceUID) ?? name;

const numberOf = ({ dataSet }: OpenImage): number => dataSet.number(Tag.InstanceNumber) ?? 0;

/** `parts` has one image, or those of a concatenation. */
async function readTile(parts: OpenImage[], tile: Tile, signal: AbortSignal): Promise<Frame> {
  const [image] = parts;
  const { format } = image;
  const part = parts.find(
    (each) => tile.frame >= frameOffsetOf(each) && tile.frame < frameOffsetOf(each) + each.frames,
  );
  try {
    if (!part) throw new DicomError('truncated', 'The slide lacks some of its tiles. Give all of its files.');
    if (
      part.format.columns !== format.columns ||
      part.format.rows !== format.rows ||
      part.format.samples !== format.samples
    )
      throw new DicomError('damaged', 'The files of this level have tiles of different kinds. Export it again.');
    return await part.readFrame(tile.frame - frameOffsetOf(part), signal, { columns: tile.width, rows: tile.height });
  } catch (error) {
    throw toDicomError(error, (part ?? image).name, 'decode-failed', 'A tile is damaged and cannot be decoded');
  }
}

function levelOf(parts: OpenImage[], factor: Vec2, window: GreyWindow): PyramidLevel & { layered: boolean } {
  const [image] = parts;
  const { columns, rows, format } = image;
  const layout = layoutOf(parts);
  window.add({ ...layout, image, readStored: (tile, signal) => readTile(parts, tile, signal) });
  return {
    ...layout,
    columns,
    rows,
    factor,
    tileColumns: format.columns,
    tileRows: format.rows,
    read: async (tile, signal) => toRgba(await readTile(parts, tile, signal), format, tile, await window.of(image)),
  };
}

/** The largest slide among some images, as its levels. `warnings` is added to. `lifetime` ends the slide's own requests. */
export function buildSlide(images: OpenImage[], warnings: Warning[], lifetime: AbortSignal): Slide {
  const tissue = images.filter(({ flavor }) => flavor === 'VOLUME' || flavor === 'THUMBNAIL');
  const bySize = (a: OpenImage, b: OpenImage): number =>
    b.columns * b.rows - a.columns * a.rows || numberOf(a) - numberOf(b);
  // A label or an overview is shown only if it is all there is.
  const candidates = tissue.length ? tissue.sort(bySize) : [...images].sort(bySize).slice(0, 1);
  const [base] = candidates;
  const own = candidates.filter((image) => slideOf(image) === slideOf(base));
  if (own.length < candidates.length)
    warnings.push({
      code: 'several-series',
      source: '',
      message: t('The source holds several slides. The largest is shown.'),
    });

  const levels: PyramidLevel[] = [];
  const window = new GreyWindow(base, lifetime);
  const seen = new Set<string>();
  let layered = false;
  for (const image of own) {
    if (seen.has(instanceOf(image))) continue;
    seen.add(instanceOf(image));
    if (
      image.opticalPath !== base.opticalPath ||
      levels.some(({ columns, rows }) => columns === image.columns && rows === image.rows)
    ) {
      layered ||= image.flavor === 'VOLUME';
      continue;
    }
    try {
      const factor: Vec2 | undefined = image === base ? [1, 1] : factorOf(image, base);
      if (!factor && image.flavor !== 'VOLUME') continue;
      if (!factor)
        throw new DicomError('skipped-file', t('An image that does not line up with the slide is left out.'));
      const parts = own.filter((part) => instanceOf(part) === instanceOf(image));
      const level = levelOf(parts, factor, window);
      levels.push(level);
      layered ||= level.layered;
      // A sparse level has no other way of telling a lost part from empty glass.
      if (parts.length < (image.dataSet.number(Tag.InConcatenationTotalNumber, 'US') ?? 0))
        warnings.push({
          code: 'truncated',
          source: image.name,
          misleading: true,
          message: t('Some files of this slide are missing, and so is part of its picture.'),
        });
    } catch (thrown) {
      const error = toDicomError(thrown, image.name, 'damaged', 'The slide is damaged');
      if (image === base) throw error;
      warnings.push({ code: error.code, message: error.message, source: error.source });
    }
  }
  if (layered) {
    const message = t('This slide has several focal planes or optical paths. Only the first is shown.');
    warnings.push({ code: 'partial-slide', source: '', message, badge: t('First plane and channel only') });
  }

  const { dataSet, format, spacing } = base;
  const dark = format.photometric === 'MONOCHROME2';
  return {
    levels: levels.sort((a, b) => a.factor[0] - b.factor[0]),
    spacing,
    background: fromLab(dataSet.numbers(Tag.RecommendedAbsentPixelCIELabValue, 'US')) ?? (dark ? '#000' : '#fff'),
    header: dataSet,
    identity: {
      ...readIdentity(dataSet),
      container: dataSet.text(Tag.ContainerIdentifier),
      lossy: own.some((image) => image.lossy || image.dataSet.code(Tag.LossyImageCompression) === '01'),
    },
    warnings,
  };
}
