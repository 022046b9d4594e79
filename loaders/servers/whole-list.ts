import { DicomError, type Warning } from '../../core/base/problem.js';
import type { Call } from './connection.js';

/** A list that a server may cut short without a word, as Orthanc does at `LimitFindResults` and `LimitFindInstances`. */
export interface Listing<Row> {
  /** The instances of a series, or the series of a study. */
  of: 'series' | 'study';
  list: () => Promise<Row[]>;
  /** How many rows the server says there are. Null if it does not say. */
  count: (call: Call) => Promise<number | null>;
  /** Other ways to the rows, which are tried in turn while some are missing. */
  others: ((call: Call) => Promise<Row[]> | undefined)[];
  /** `list` is a search, which is the kind of request that servers cap. Without a count, the other ways are tried too. */
  doubtful?: boolean;
  uidOf: (row: Row) => string;
}

/** A question that the work can do without. Its bytes are no part of the progress. */
export const aside = ({ signal, study, timeout }: Call): Call => ({ signal, study, timeout, optional: true });

/** The failures that may be over once the list has come, such as a token that was being replaced. */
const PASSING = ['unauthorized', 'http-error', 'network', 'truncated'];

function shortfall(of: Listing<unknown>['of'], found: number, count: number): Warning {
  const what = of === 'series' ? 'instances of this series' : 'series of this study';
  const message = `The server lists only ${found} of the ${count} ${what}. Ask for its limit on results to be raised.`;
  return { code: `partial-${of}`, message, source: '', misleading: true };
}

/** Every row. If some cannot be had, `call.onPartial` hears of it, and without that listener it rejects. */
export async function wholeList<Row>(listing: Listing<Row>, call: Call): Promise<Row[]> {
  const { of, uidOf } = listing;
  const askCount = (): Promise<number | null> => listing.count({ ...aside(call), once: true });
  const early = askCount().catch((error: unknown) => (PASSING.includes((error as DicomError).code) ? undefined : null));
  let rows = await listing.list();
  if (rows.length === 0) return rows;
  const stated = await early;
  const count = stated === undefined ? await askCount().catch(() => null) : stated;

  for (const other of listing.others) {
    if (count === null ? !listing.doubtful || rows.length === 1 : rows.length >= count) break;
    const known = new Set(rows.map(uidOf));
    const found = (await other(aside(call))?.catch(() => undefined)) ?? [];
    rows = [...rows, ...found.filter((row) => !known.has(uidOf(row)))];
  }
  call.signal?.throwIfAborted();
  if (count !== null && rows.length < count) {
    const warning = shortfall(of, rows.length, count);
    if (!call.onPartial) throw new DicomError(warning.code, warning.message);
    call.onPartial(warning);
  }
  return rows;
}

/** The companion says this when Orthanc's limit has ended a search that it made for the caller. */
export const saysCapped = (headers: Headers): boolean => /limit on results/i.test(headers.get('Warning') ?? '');
