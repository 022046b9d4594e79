import { t } from '../../../core/base/text/translate.js';
import type { Code } from '../../../core/image/codes.js';
import { readCode } from '../../dicom/codes.js';
import type { DataSet } from '../../dicom/data-set.js';
import * as Tag from '../../dicom/tags.js';
import { dateText, dateTimeText, nameText, timeText } from './display-text.js';

/** The value of a content item, for reading. */
export interface ItemValue {
  text: string;
  /** Small print: a code, a UID or coordinates. */
  detail?: string;
}

const MAX_LISTED = 8;

export const codeText = ({ scheme, value }: Code): string => `${scheme} ${value}`.trim();

const listed = (items: unknown[]): string =>
  items.slice(0, MAX_LISTED).join(', ') + (items.length > MAX_LISTED ? ', …' : '');

const grouped = <Item>(items: Item[], size: number): Item[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));

/** The symbol where UCUM's is the one people write, and else the file's own words. */
function unitText({ scheme, value, meaning }: Code): string {
  if (scheme !== 'UCUM') return value === meaning ? value : `${meaning} (${value})`;
  if (value === "[hnsf'U]") return 'HU';
  const suv = /^(?:g\/ml\{(SUV\w+)\}|\{(SUV\w+)\}g\/ml)$/.exec(value);
  if (suv) return `g/ml (${suv[1] ?? suv[2]})`;
  if (value === '1') return /^(1|no units?|unary|unitless)$/i.test(meaning) ? '' : meaning;
  if (!/^(%|([mcdku]?[mlLgs]|[kM]?Bq|[mc]?Gy|min|Hz)[23]?)(\/[a-zA-Z]+[23]?)*$/.test(value)) return meaning;
  return value
    .replaceAll('2', '²')
    .replaceAll('3', '³')
    .replace(/\bu(?=[mlLgs])/g, 'µ');
}

/** With the digits that the file has: none is rounded away (PS3.3 C.18.1). */
function numberOf(item: DataSet): ItemValue {
  const measured = item.item(Tag.MeasuredValueSequence);
  const digits =
    measured?.texts(Tag.NumericValue).join('; ') || measured?.numbers(Tag.FloatingPointValue, 'FD').join('; ');
  const unit = readCode(measured?.item(Tag.MeasurementUnitsCodeSequence));
  const qualifier = readCode(item.item(Tag.NumericValueQualifierCodeSequence))?.meaning;
  if (!digits) return { text: qualifier ?? '' };
  return { text: [digits, unit && unitText(unit), qualifier && `(${qualifier})`].filter(Boolean).join(' ') };
}

function referenceOf(kind: string, item: DataSet): ItemValue {
  const reference = item.item(Tag.ReferencedSOPSequence);
  const frames = reference?.numbers(Tag.ReferencedFrameNumber).join(', ');
  const segments = reference?.numbers(Tag.ReferencedSegmentNumber, 'US').join(', ');
  const channels = grouped(reference?.numbers(Tag.ReferencedWaveformChannels, 'US') ?? [], 2).map((pair) =>
    pair.join('/'),
  );
  const parts = [
    kind,
    frames && t('frame {frames}', { frames }),
    segments && t('segment {segments}', { segments }),
    channels.length > 0 && t('channel {channels}', { channels: channels.join(', ') }),
  ];
  return { text: parts.filter(Boolean).join(', '), detail: reference?.text(Tag.ReferencedSOPInstanceUID) };
}

function regionOf(item: DataSet, dimensions: 2 | 3): ItemValue {
  const shapes: Record<string, string | undefined> = {
    POINT: t('Point'),
    MULTIPOINT: t('Points'),
    POLYLINE: t('Line'),
    POLYGON: t('Polygon'),
    CIRCLE: t('Circle'),
    ELLIPSE: t('Ellipse'),
    ELLIPSOID: t('Ellipsoid'),
  };
  const type = item.code(Tag.GraphicType) ?? '';
  // Seven figures are all that 32 bits hold.
  const numbers = item
    .numbers(Tag.GraphicData, 'FL')
    .slice(0, (MAX_LISTED + 1) * dimensions)
    .map((value) => Number(value.toPrecision(7)));
  const points = listed(grouped(numbers, dimensions).map((point) => `(${point.join(', ')})`));
  return { text: shapes[type] ?? type, detail: `${points} ${dimensions === 2 ? 'px' : 'mm'}` };
}

function timesOf(item: DataSet): ItemValue {
  const samples = item.numbers(Tag.ReferencedSamplePositions, 'UL').map((number) => t('sample {number}', { number }));
  const offsets = item.texts(Tag.ReferencedTimeOffsets).map((offset) => `${offset} s`);
  const moments = item.texts(Tag.ReferencedDateTime).map((moment) => dateTimeText(moment));
  return { text: listed([...samples, ...offsets, ...moments]), detail: item.code(Tag.TemporalRangeType) };
}

/** By Value Type (PS3.3 C.17.3). Undefined for a type that we cannot show. */
export function valueOf(type: string | undefined, item: DataSet): ItemValue | undefined {
  switch (type) {
    case 'CONTAINER':
      return { text: '' };
    case 'TEXT':
      return { text: item.text(Tag.TextValue, 'UT')?.replace(/\r\n|\n\r|[\r\f]/g, '\n') ?? '' };
    case 'CODE': {
      const code = readCode(item.item(Tag.ConceptCodeSequence));
      return { text: code?.meaning ?? '', detail: code && codeText(code) };
    }
    case 'NUM':
      return numberOf(item);
    case 'DATE':
      return { text: dateText(item.text(Tag.Date)) };
    case 'TIME':
      return { text: timeText(item.text(Tag.Time)) };
    case 'DATETIME':
      return { text: dateTimeText(item.text(Tag.DateTime)) };
    case 'PNAME':
      return { text: nameText(item.text(Tag.PersonName, 'PN')) };
    case 'UIDREF':
      return { text: item.text(Tag.UID) ?? '' };
    case 'IMAGE':
      return referenceOf(t('Image'), item);
    case 'WAVEFORM':
      return referenceOf(t('Waveform'), item);
    case 'COMPOSITE':
      return referenceOf(t('DICOM object'), item);
    case 'SCOORD':
      return regionOf(item, 2);
    case 'SCOORD3D':
      return regionOf(item, 3);
    case 'TCOORD':
      return timesOf(item);
    default:
      return undefined;
  }
}
