import type { Measured } from './exchange.js';

type Cell = string | number | undefined;

const COLUMNS: [heading: string, read: (item: Measured) => Cell][] = [
  ['Label', ({ shape }) => shape.label],
  ['Type', ({ shape }) => shape.type],
  ['Slice', ({ slice }) => (slice === undefined ? undefined : slice + 1)],
  ['Length', ({ stats }) => stats.length],
  ['Width', ({ stats }) => stats.width],
  ['Perimeter', ({ stats }) => stats.perimeter],
  ['Length unit', ({ stats }) => stats.lengthUnit],
  ['Area', ({ stats }) => stats.area],
  ['Area unit', ({ stats }) => stats.areaUnit],
  ['Spacing source', ({ stats }) => stats.spacingSource],
  ['Angle (degrees)', ({ stats }) => stats.angle],
  ['Count', ({ stats }) => stats.count],
  ['Mean', ({ stats }) => stats.mean],
  ['Standard deviation', ({ stats }) => stats.stdDev],
  ['Minimum', ({ stats }) => stats.min],
  ['Maximum', ({ stats }) => stats.max],
  ['Unit', ({ stats }) => stats.unit],
  ['Finding', ({ shape }) => shape.finding?.meaning],
  ['Sites', ({ shape }) => shape.sites?.map((site) => site.meaning).join(' | ')],
  [
    'Reported',
    ({ shape }) =>
      shape.reported?.map(({ name, value, unit }) => `${name.meaning}: ${value} ${unit.value}`).join(' | '),
  ],
  ['Series UID', ({ shape, image, series = image?.metadata }) => series?.seriesUid ?? shape.image?.seriesUid],
  ['SOP Instance UID', ({ shape, image }) => image?.metadata.sopInstanceUid ?? shape.image?.sopInstanceUid],
  ['ID', ({ shape }) => shape.id],
  ['Series', ({ series, file }) => series?.seriesDescription ?? file],
  ['Series number', ({ series }) => series?.seriesNumber],
  ['Modality', ({ series }) => series?.modality],
  ['Date', ({ series }) => series?.studyDate?.replace(/^(\d{4})\.?(\d\d)\.?(\d\d)$/, '$1-$2-$3')],
  ['Plane', ({ plane }) => plane],
  ['Time point', ({ timePoint }) => (timePoint === undefined ? undefined : timePoint + 1)],
  ['Study UID', ({ shape, series }) => series?.studyUid ?? shape.image?.studyUid],
  ['Depth', ({ stats }) => stats.depth],
  ['Volume (mm³)', ({ stats }) => stats.volume],
  ['Finding code', ({ shape }) => shape.finding && `${shape.finding.scheme}:${shape.finding.value}`],
  ['Data', ({ shape }) => (typeof shape.data === 'number' ? shape.data : JSON.stringify(shape.data))],
];

/**
 * Where a spreadsheet would start a formula, full-width signs included. One that is set to split at semicolons or tabs
 * ignores our quotes, so a cell may also start after those, and after a line break.
 */
const FORMULA = /(^|[;\t\r\n])(?=[ "\u00a0\u3000\ufeff]*[=+\-@＝＋－＠])/g;

function cell(value: Cell): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : '';
  const text = (value ?? '').replace(FORMULA, "$1'").replace(/^[\t\r\n]/, "'$&");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180, after the byte-order mark by which Excel knows UTF-8. */
export function writeCsv(items: Measured[]): string {
  const rows = [COLUMNS.map(([heading]) => heading), ...items.map((item) => COLUMNS.map(([, read]) => read(item)))];
  return `\ufeff${rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
}
