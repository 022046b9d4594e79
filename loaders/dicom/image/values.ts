import type { Vec2 } from '../../../core/geometry/vector.js';
import type { FileWindow, ImageMetadata } from '../../../core/image/image-metadata.js';
import { withSign, type DataSet } from '../data-set.js';
import * as Tag from '../tags.js';
import type { FrameGroups } from './frame-groups.js';
import type { OptionalReaders } from './optional-readers.js';
import type { PixelFormat } from './pixel-format.js';

/** How DICOM's terms for units are usually written. */
const UNIT_NAMES = new Map(
  Object.entries({
    BQML: 'Bq/ml',
    CNTS: 'counts',
    CPS: 'counts/s',
    GML: 'g/ml',
    CM2ML: 'cm²/ml',
    MGML: 'mg/ml',
    PCT: '%',
    GY: 'Gy',
    RELATIVE: 'relative',
    NONE: '',
    NORMALIZED: '',
    "[HNSF'U]": 'HU',
    '1': '',
  }),
);

type Rescale = Pick<ImageMetadata, 'slope' | 'intercept' | 'modalityLut' | 'unit' | 'warnings'> & {
  /** The values are those of a Real World Value Mapping. */
  mapped?: boolean;
};

const unitName = (term: string | undefined): string | undefined =>
  term && (UNIT_NAMES.get(term.toUpperCase()) ?? (/^(hu|hounsfield.*)$/i.test(term) ? 'HU' : term));

function readRescale(groups: FrameGroups, format: PixelFormat, { tables, mapping }: OptionalReaders): Rescale {
  const { top } = groups;
  const holder = (tag: number): DataSet => groups.find(Tag.PixelValueTransformationSequence, tag);
  const modality = top.code(Tag.Modality);
  const lutItem = tables?.modalityLutItem(top);
  const doseScaling = top.number(Tag.DoseGridScaling) || 1;
  const slope = (holder(Tag.RescaleSlope).number(Tag.RescaleSlope) || 1) * doseScaling;
  const intercept = (holder(Tag.RescaleIntercept).number(Tag.RescaleIntercept) ?? 0) * doseScaling;

  const unreadable = [Tag.RescaleSlope, Tag.RescaleIntercept, Tag.DoseGridScaling].some(
    (tag) => holder(tag).code(tag) && holder(tag).number(tag) === undefined,
  );
  if (unreadable) {
    const message =
      "The file's rescale slope or intercept is not a number, so stored values are shown, without a unit.";
    return { warnings: [{ code: 'invalid-metadata', message, misleading: true }] };
  }

  const stated = doseScaling !== 1 || [Tag.RescaleSlope, Tag.RescaleIntercept].some((tag) => holder(tag).has(tag));
  const realWorld = mapping?.readMapping(groups, format);
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-5 * Math.abs(a);
  const sameMapping = realWorld?.slope && near(realWorld.slope, slope) && near(realWorld.intercept!, intercept);
  // "US" means unspecified.
  const type = (lutItem?.text(Tag.ModalityLUTType) ?? holder(Tag.RescaleType).text(Tag.RescaleType))?.replace(
    /^US$/,
    '',
  );
  const named =
    (modality === 'RTDOSE' && top.code(Tag.DoseUnits)) || (modality === 'PT' && top.code(Tag.Units)) || type;
  // Some kinds of file must have a rescale, and write one that changes nothing and has no unit.
  const isRescaled = lutItem ?? (stated && (slope !== 1 || intercept !== 0 || named || modality === 'CT'));
  if (realWorld && !isRescaled) return { ...realWorld, unit: unitName(realWorld.unit), mapped: true };
  const unit = unitName(
    named ||
      (sameMapping && realWorld.unit) ||
      // Eight bits without a rescale are a screen capture's grey levels.
      (modality === 'CT' && (stated || format.bitsAllocated > 8) ? 'HU' : undefined),
  );
  if (lutItem) return { modalityLut: tables!.readLookupTable(lutItem, format.signed), unit };
  // Left undefined where the file is silent, so that a metadata provider of low priority can fill them in.
  return stated ? { slope, intercept, unit } : { unit };
}

function readWindows(holder: DataSet): FileWindow[] | undefined {
  const widths = holder.numbers(Tag.WindowWidth);
  const labels = holder.texts(Tag.WindowCenterWidthExplanation);
  const windows = holder
    .numbers(Tag.WindowCenter)
    .map((center, index) => ({ center, width: widths[index], label: labels[index] }))
    .filter(({ center, width }) => Number.isFinite(center + width) && width > 0);
  return windows.length ? windows : undefined;
}

function readPadding(top: DataSet, { signed, float, bitsAllocated }: PixelFormat): Vec2 | undefined {
  const [vr, valueTag, limitTag] = !float
    ? ['US', Tag.PixelPaddingValue, Tag.PixelPaddingRangeLimit]
    : bitsAllocated === 32
      ? ['FL', Tag.FloatPixelPaddingValue, Tag.FloatPixelPaddingRangeLimit]
      : ['FD', Tag.DoubleFloatPixelPaddingValue, Tag.DoubleFloatPixelPaddingRangeLimit];
  const value = top.number(valueTag, vr);
  if (value === undefined) return undefined;
  const ends = [value, top.number(limitTag, vr) ?? value].map((end) => withSign(end, signed && !float));
  return [Math.min(...ends), Math.max(...ends)];
}

/** The grey pipeline of one frame (PS3.3 C.11). */
export function readValues(groups: FrameGroups, format: PixelFormat, readers: OptionalReaders): Partial<ImageMetadata> {
  const { top } = groups;
  const { mapped, ...rescale } = readRescale(groups, format, readers);
  const voi = groups.find(Tag.FrameVOILUTSequence, Tag.WindowCenter, Tag.VOILUTSequence);
  const voiFunction = voi.code(Tag.VOILUTFunction);
  const { slope = 1, intercept = 0, modalityLut } = mapped ? {} : rescale;
  const negativeValues = !modalityLut && (format.signed || intercept < 0 || slope < 0);
  const warnings = rescale.warnings ?? [];
  const voiLuts = readers.tables?.readVoiLuts(voi, negativeValues, warnings) ?? [];
  const values: Partial<ImageMetadata> = {
    ...rescale,
    windows: readWindows(voi),
    voiLuts,
    voiFunction: voiFunction === 'SIGMOID' || voiFunction === 'LINEAR_EXACT' ? voiFunction : undefined,
    // The two say the same thing, and together still invert once (PS3.3 C.8.11.3.1.2).
    inverted: format.photometric === 'MONOCHROME1' || top.code(Tag.PresentationLUTShape) === 'INVERSE',
    padding: readPadding(top, format),
    pet: rescale.warnings ? undefined : readers.pet?.readPet(groups, rescale.unit, mapped),
    warnings,
  };
  return mapped ? { ...values, ...readers.mapping!.displayFor(rescale, values) } : values;
}
