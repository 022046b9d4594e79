import { z } from 'zod';
import { seesEverything, type Caller } from '../callers/caller.js';
import { readJson } from '../http/body.js';
import { notYours, Refusal } from '../http/refusal.js';
import { encodeTarget } from '../http/target.js';
import { parseAnswer, unexpected, type Answer } from '../orthanc/client.js';
import { isUid, LEVELS } from '../orthanc/levels.js';
import type { Call, Handler } from './call.js';
import { forward, forwardedHeader } from './forward.js';

const DICOM_JSON = 'application/dicom+json';

/** Rows asked of Orthanc at a time, rows looked at for one search, and rows judged at once. */
const PAGE = 200;
const MAX_SCANNED = 10_000;
const AT_ONCE = 8;

const STUDY_UID_KEY = /^(StudyInstanceUID|0020[,-]?000d)$/i;

/** Counts of a patient's studies, series and instances, which tell of those that the caller does not see. */
const PATIENT_COUNTS = ['00201200', '00201202', '00201204'];

interface Search<Row> {
  /** A limit of 0 is none. */
  ask: (offset: number, limit: number) => Promise<Answer>;
  visible: (row: Row) => Promise<boolean>;
  offset: number;
  limit: number;
  /** It is within one study that the caller sees whole, so Orthanc's paging is right as it is. */
  confined: boolean;
  /** Hears how many rows Orthanc gave in all, if the search read them to their end. */
  onEnd?: (scanned: number) => Promise<void>;
}

async function rowsOf<Row>(answer: Promise<Answer>): Promise<Row[]> {
  const { status } = await answer;
  if (status === 204) return [];
  if (status === 400 || status === 404) throw new Refusal(status, `Orthanc cannot make this search (HTTP ${status}).`);
  const rows = status === 200 && parseAnswer<Row[]>(await answer);
  if (!Array.isArray(rows)) throw unexpected(status);
  return rows;
}

/** Every row is judged, whatever the query said, so no way of writing a query can widen it. */
async function visibleRows<Row>({ ask, visible, offset, limit, confined, onEnd }: Search<Row>): Promise<Row[]> {
  const wanted = limit && !confined ? offset + limit : Infinity;
  const found: Row[] = [];
  for (let scanned = 0; found.length < wanted;) {
    const rows = await rowsOf<Row>(confined ? ask(offset, limit) : ask(scanned, Math.max(PAGE, scanned)));
    if (rows.length === 0) {
      if (scanned > 0) await onEnd?.(scanned);
      break;
    }
    if (scanned >= MAX_SCANNED) throw new Refusal(400, 'The search matches too much to look through. Narrow it.');
    for (let at = 0; at < rows.length && found.length < wanted; at += AT_ONCE) {
      const some = rows.slice(at, at + AT_ONCE);
      const verdicts = await Promise.all(some.map(visible));
      found.push(...some.filter((_, index) => verdicts[index]));
    }
    if (confined) return found;
    scanned += rows.length;
  }
  return found.slice(offset, wanted);
}

/**
 * Orthanc ends a search at `LimitFindResults` without a word, and the caller's studies may lie beyond that. A search
 * that matches every study shows where the limit is.
 */
async function warnIfCapped({ companion: { orthanc }, c }: Call, scanned: number): Promise<void> {
  const body = JSON.stringify({ Level: 'Study', Query: {}, Since: scanned, Limit: 1 });
  if ((await orthanc.json<string[]>('POST', '/tools/find', body))?.length !== 0) return;
  const statistics = await orthanc.json<{ CountStudies: number }>('GET', '/statistics');
  if (statistics && statistics.CountStudies > scanned)
    c.header('Warning', '299 - "The search stopped at the limit on results."');
}

/** The UIDs of the studies in which a link opens something. */
async function linkedStudies({ companion: { catalog } }: Call, caller: Caller & { kind: 'link' }): Promise<string[]> {
  const uids = new Set<string>();
  for (const { lineage } of caller.openings) {
    const studies = lineage.study ? [lineage.study] : (await catalog.resource('patient', lineage.patient!))?.Studies;
    for (const id of studies ?? [])
      uids.add((await catalog.resource('study', id))?.MainDicomTags.StudyInstanceUID ?? '');
  }
  return [...uids].filter(isUid);
}

/** The studies to search: those named, or else a link's own. A link that names another is refused. */
async function narrow(call: Call, named: string[]): Promise<{ studies: string[]; confined: boolean }> {
  const { companion, caller } = call;
  let studies = [...new Set(named.flatMap((list) => list.split(/[,\\]/)))].filter((uid) => uid && uid !== '*');
  if (caller.kind === 'link') {
    const own = await linkedStudies(call, caller);
    if (own.length === 0 || !studies.every((uid) => own.includes(uid))) throw notYours();
    if (studies.length === 0) studies = own;
  }
  return {
    studies,
    confined: studies.length === 1 && (await companion.access.seesAllNamed(caller, 'study', studies[0])),
  };
}

function countIn(query: URLSearchParams, name: string): number {
  const text = query.getAll(name).at(-1) ?? '0';
  if (!/^\d{1,9}$/.test(text)) throw new Refusal(400, `"${name}" must be a whole number.`);
  return Number(text);
}

type DicomJson = Record<string, { Value?: unknown[] } | undefined>;

/** QIDO-RS (PS3.18 10.6). */
export const searchByQido: Handler = async (call) => {
  const { companion, c, caller, target, parts } = call;
  const { access, orthanc } = companion;
  if (seesEverything(caller)) return forward(companion, c, target);
  if (!/json|\*\/\*/.test(c.req.header('accept') ?? '*/*'))
    throw new Refusal(406, `Searches are answered as ${DICOM_JSON}.`);
  const query = new URLSearchParams([...target.query].filter(([name]) => !STUDY_UID_KEY.test(name)));
  const named = [...target.query].filter(([name]) => STUDY_UID_KEY.test(name)).map(([, value]) => value);
  const { studies, confined } = await narrow(call, parts.study ? [parts.study, ...named] : named);
  if (parts.study && caller.kind !== 'link' && !confined) throw notYours();
  if (!parts.study && studies.length) query.set('StudyInstanceUID', studies.join());

  const uidAt = (row: DicomJson, tag: string): string | undefined => row[tag]?.Value?.map(String).join('\\');
  const rows = await visibleRows<DicomJson>({
    confined,
    offset: countIn(query, 'offset'),
    limit: countIn(query, 'limit'),
    onEnd: parts.rows === 'studies' && !studies.length ? (scanned) => warnIfCapped(call, scanned) : undefined,
    ask(offset, limit) {
      query.set('offset', String(offset));
      query.set('limit', String(limit));
      const headers = { accept: DICOM_JSON, ...forwardedHeader(companion, c) };
      return orthanc.ask('GET', encodeTarget({ path: target.path, query }), { headers });
    },
    // A row of a higher level can be made to carry the UIDs of one of its children.
    visible: (row) =>
      access.seesUids(caller, {
        study: uidAt(row, '0020000D') ?? '',
        series: parts.rows === 'studies' ? undefined : uidAt(row, '0020000E'),
        instance: parts.rows === 'instances' ? uidAt(row, '00080018') : undefined,
      }),
  });
  for (const row of rows) for (const tag of PATIENT_COUNTS) delete row[tag];
  return c.body(JSON.stringify(rows), 200, { 'Content-Type': DICOM_JSON });
};

/** Orthanc 1.10 ignores members that it does not know, such as Labels, and returns too much. */
const findSchema = z.strictObject({
  Level: z.string().toLowerCase().pipe(z.enum(LEVELS)),
  Query: z.record(z.string(), z.string()),
  Expand: z.boolean().optional(),
  CaseSensitive: z.boolean().optional(),
  Short: z.boolean().optional(),
  Full: z.boolean().optional(),
  Limit: z.int().min(0).max(1e9).default(0),
  Since: z.int().min(0).max(1e9).default(0),
});

/** Orthanc's own search. */
export const searchByFind: Handler = async (call) => {
  const { companion, c, caller, target } = call;
  if (seesEverything(caller))
    return forward(companion, c, target, { body: JSON.stringify(await readJson(c.env.incoming, z.looseObject({}))) });
  const { Level: level, Query: given, Since, Limit, ...options } = await readJson(c.env.incoming, findSchema);
  const entries = Object.entries(given);
  const { studies, confined } = await narrow(
    call,
    entries.filter(([name]) => STUDY_UID_KEY.test(name)).map(([, value]) => value),
  );
  const Query = Object.fromEntries(entries.filter(([name]) => !STUDY_UID_KEY.test(name)));
  if (studies.length && level !== 'patient') Query.StudyInstanceUID = studies.join('\\');
  const Level = level[0].toUpperCase() + level.slice(1);
  const rows = await visibleRows<string | { ID: string }>({
    confined: confined && level !== 'patient',
    offset: Since,
    limit: Limit,
    onEnd: level === 'study' && !studies.length ? (scanned) => warnIfCapped(call, scanned) : undefined,
    ask: (Since, Limit) =>
      companion.orthanc.ask('POST', '/tools/find', {
        body: JSON.stringify({ ...options, Level, Query, Since, Limit }),
      }),
    visible: (row) => companion.access.sees(caller, level, typeof row === 'string' ? row : row.ID),
  });
  return c.json(rows);
};
