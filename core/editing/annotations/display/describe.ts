import { formatDate } from '../../../base/text/dicom-values.js';
import { t } from '../../../base/text/translate.js';
import type { ShapeMeasurement } from '../measurer.js';
import { provenanceOf, type PlaneName } from '../provenance.js';
import type { AnnotationType, ReportedValue, Shape, Stats } from '../shape.js';
import { SPACING_NOTES } from '../../../image/spacing-notes.js';
import { formatNumber } from '../../../viewport/frame/format.js';

const TYPE_NAMES: Record<AnnotationType, () => string> = {
  freehand: () => t('Contour'),
  length: () => t('Length'),
  angle: () => t('Angle'),
  axes: () => t('Long and short axis'),
  ellipse: () => t('Ellipse'),
  rectangle: () => t('Rectangle'),
  point: () => t('Point'),
  arrow: () => t('Arrow'),
  text: () => t('Text'),
  cobb: () => t('Cobb angle'),
  box: () => t('Box'),
  ellipsoid: () => t('Ellipsoid'),
  finding: () => t('Finding'),
};

const FLAWS = {
  missing: () => t('No values: slices are missing'),
  outside: () => t('Values only where there is image'),
  'not-open': () => t('No values: its series is not open'),
  'too-large': () => t('No values: too large'),
};

/** UCUM codes that read badly as they are. */
const UNITS: Record<string, string | undefined> = {
  mm2: 'mm²',
  cm2: 'cm²',
  mm3: 'mm³',
  cm3: 'cm³',
  deg: '°',
  "[hnsf'U]": 'HU',
  '{SUVbw}g/ml': 'g/ml',
  'g/ml{SUVbw}': 'g/ml',
  '1': '',
};

export const typeName = (type: AnnotationType): string => TYPE_NAMES[type]();

export const withUnit = (value: number, unit: string = ''): string =>
  `${formatNumber(value)} ${unit}`.replace(/ (°|$)/, '$1');

/** Degrees from which a Cobb angle also shows its supplement, since a severe curve passes 90°. */
const STEEP = 60;

function sizeLines(type: AnnotationType, stats: Stats): string[] {
  const { length, width, depth, perimeter, area, angle, lengthUnit, areaUnit, spacingSource } = stats;
  if (type === 'cobb' && angle !== undefined && angle >= STEEP)
    return [withUnit(angle, '°'), t('Other side {value}', { value: withUnit(180 - angle, '°') })];
  if (angle !== undefined) return [withUnit(angle, '°')];
  if (length === undefined) return [];
  const note = spacingSource && SPACING_NOTES[spacingSource] ? ` (${t(SPACING_NOTES[spacingSource])})` : '';
  if (width !== undefined && depth !== undefined)
    return [`${formatNumber(length)} × ${formatNumber(width)} × ${withUnit(depth, lengthUnit)}${note}`];
  if (width !== undefined) return [`${formatNumber(length)} × ${withUnit(width, lengthUnit)}${note}`];
  if (perimeter === undefined) return [withUnit(length, lengthUnit) + note];
  const around = t('Perimeter {value}', { value: withUnit(perimeter, lengthUnit) });
  return area === undefined ? [around + note] : [t('Area {value}', { value: withUnit(area, areaUnit) }) + note, around];
}

export function valueLines({ mean, stdDev, min, max, unit }: Stats): string[] {
  if (mean === undefined || stdDev === undefined || min === undefined || max === undefined) return [];
  return [
    t('Mean {mean}, SD {deviation}', { mean: withUnit(mean, unit), deviation: formatNumber(stdDev) }),
    t('Min {min}, max {max}', { min: formatNumber(min), max: withUnit(max, unit) }),
  ];
}

function reportedLine({ name, value, unit }: ReportedValue): string {
  const shown =
    (Object.hasOwn(UNITS, unit.value) ? UNITS[unit.value] : undefined) ??
    (/[{[]/.test(unit.value) ? unit.meaning : unit.value);
  return t('Reported {name}: {value}', { name: name.meaning, value: withUnit(value, shown) });
}

export interface Description {
  /** What the user or a report called it. */
  names: string[];
  /** Its numbers, the main one first. */
  numbers: string[];
  /** What must be said for the numbers not to mislead. */
  cautions: string[];
  reported: string[];
}

export function describe(shape: Shape, { stats, pending, flaw }: ShapeMeasurement): Description {
  const codes = [shape.finding, ...(shape.sites ?? [])].flatMap((code) => code?.meaning || []).join(', ');
  const isSpot = shape.type === 'point';
  const values = isSpot ? (stats.mean === undefined ? [] : [withUnit(stats.mean, stats.unit)]) : valueLines(stats);
  const none = stats.count === 0 && !flaw && t('No pixel centre inside');
  const outside = flaw === 'outside' && !stats.count;
  return {
    names: [shape.label, codes === shape.label ? '' : codes].filter(Boolean),
    numbers: [...sizeLines(shape.type, stats), ...(pending ? ['…'] : values)],
    cautions: [outside ? t('Outside the image') : flaw && FLAWS[flaw](), none].filter(
      (line) => typeof line === 'string',
    ),
    reported: (shape.reported ?? []).map(reportedLine),
  };
}

const PLANE_NAMES: Record<PlaneName, () => string> = {
  axial: () => t('Axial'),
  coronal: () => t('Coronal'),
  sagittal: () => t('Sagittal'),
  oblique: () => t('Oblique'),
};

/** The series and date that a shape's numbers are from, and its place there. */
export function describeSource(shape: Shape, reading: ShapeMeasurement): { series: string[]; place: string[] } {
  const { series, file, plane, slice, timePoint } = provenanceOf(shape, reading);
  const { modality, seriesNumber, seriesDescription, studyDate } = series ?? {};
  const number = seriesNumber !== undefined && t('Series {number}', { number: seriesNumber });
  const isText = (part: unknown): part is string => Boolean(part);
  return {
    series: [modality, number, seriesDescription ?? file, formatDate(studyDate)].filter(isText),
    place: [
      plane && PLANE_NAMES[plane](),
      timePoint !== undefined && t('Time {position}', { position: timePoint + 1 }),
      slice !== undefined &&
        (reading.seriesGeometry?.stackOrder.length ?? 0) > 1 &&
        t('Slice {number}', { number: slice + 1 }),
    ].filter(isText),
  };
}

/** In one sentence, for a screen reader. */
export function spoken(shape: Shape, reading: ShapeMeasurement): string {
  const { names, numbers, cautions } = describe(shape, reading);
  return [typeName(shape.type), ...names, ...numbers, ...cautions].join(', ');
}
