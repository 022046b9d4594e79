import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { demandAccount, seesEverything } from '../callers/caller.js';
import { declaredLength, readBody } from '../http/body.js';
import { publicUrl } from '../http/browser-headers.js';
import { Refusal } from '../http/refusal.js';
import { parseAnswer } from '../orthanc/client.js';
import type { Call, Handler } from '../proxy/call.js';
import { forward } from '../proxy/forward.js';
import { identify } from './identify.js';
import { dicomParts } from './multipart.js';
import { demandWritable, store, type Stored } from './store.js';

/** How many uploads of the greatest size may be in memory at once. */
const HELD_UPLOADS = 4;

/** PS3.18 10.5.3 */
const FAILURE = { processing: 0x0110, notAuthorized: 0x0124, notUnderstood: 0xc000 };

async function withBody({ companion, c }: Call, use: (body: Buffer) => Promise<Response>): Promise<Response> {
  const limit = companion.config.limits.uploadBytes;
  let held = 0;
  const hold = (bytes: number): void => {
    held += bytes;
    if ((companion.heldBytes += bytes) > HELD_UPLOADS * limit)
      throw new Refusal(503, 'Too much is being uploaded at once. Try again.', { 'Retry-After': '5' });
  };
  try {
    return await use(await readBody(c.env.incoming, limit, hold));
  } finally {
    companion.heldBytes -= held;
  }
}

/** Undefined where the files have to be looked at, to check their study or to record its owner or labels. */
function passUnread(call: Call): Promise<Response> | undefined {
  const { companion, c, caller, target } = call;
  const { ownership, limits } = companion.config;
  if (ownership || !seesEverything(caller) || demandAccount(caller).uploadLabels.length > 0) return undefined;
  const { incoming } = c.env;
  const headers = { 'content-type': incoming.headers['content-type'] ?? 'application/dicom' };
  const length = declaredLength(incoming, limits.uploadBytes);
  if (length === undefined) return withBody(call, (body) => forward(companion, c, target, { headers, body }));
  return forward(companion, c, target, { headers: { ...headers, 'content-length': length }, body: incoming });
}

export const uploadByRest: Handler = (call) =>
  passUnread(call) ??
  withBody(call, async (file) => {
    const identity = identify(file);
    call.c.var.audit.note({ studies: [identity.study] });
    const { status, text } = await store(call.companion, demandAccount(call.caller), file, identity);
    return call.c.body(text, status as ContentfulStatusCode, { 'Content-Type': 'application/json' });
  });

/** Each file goes to Orthanc by itself, so that it stores exactly the parts that were checked. */
export const uploadByStow: Handler = (call) =>
  passUnread(call) ??
  withBody(call, async (body) => {
    const { companion, c, caller, parts } = call;
    const account = demandAccount(caller);
    const files = dicomParts(body, c.req.header('content-type') ?? '').map((file) => ({ file, ...identify(file) }));
    const studies = [...new Set(files.map(({ study }) => study))];
    c.var.audit.note({ studies });
    for (const study of studies) await demandWritable(companion, account, study);
    if (parts.study && studies.some((study) => study !== parts.study))
      throw new Refusal(409, 'A file belongs to another study than the path names.');

    const root = `${publicUrl(companion.config, c.env.incoming)}/dicom-web/studies`;
    const stored: object[] = [];
    const failed: object[] = [];
    for (const { file, ...identity } of files) {
      const { sopClass, study, series, instance } = identity;
      const answer = await store(companion, account, file, identity);
      const status = answer.status === 200 ? parseAnswer<Stored>(answer).Status : undefined;
      const item = { '00081150': { vr: 'UI', Value: [sopClass] }, '00081155': { vr: 'UI', Value: [instance] } };
      if (status === 'Success' || status === 'AlreadyStored') {
        stored.push({
          ...item,
          '00081190': { vr: 'UR', Value: [`${root}/${study}/series/${series}/instances/${instance}`] },
        });
      } else {
        const reason =
          status === 'FilteredOut' ? 'notAuthorized' : answer.status === 400 ? 'notUnderstood' : 'processing';
        failed.push({ ...item, '00081197': { vr: 'US', Value: [FAILURE[reason]] } });
      }
    }
    const reply = { '00081198': { vr: 'SQ', Value: failed }, '00081199': { vr: 'SQ', Value: stored } };
    const status = failed.length === 0 ? 200 : stored.length ? 202 : 409;
    return c.body(JSON.stringify(reply), status, { 'Content-Type': 'application/dicom+json' });
  });
