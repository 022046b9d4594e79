import { z } from 'zod';
import { may, type Account } from '../callers/caller.js';
import type { Companion } from '../companion.js';
import { InvalidBody } from '../http/body.js';
import { publicUrl } from '../http/browser-headers.js';
import type { Exchange } from '../http/exchange.js';
import { notYours, Refusal } from '../http/refusal.js';
import { isUid } from '../orthanc/levels.js';
import { anchorOf, randomId } from './links.js';
import { TOKEN_TYPES, type SharedResource, type TokenType } from './share-token.js';
import { assertViewable, medDreamToken, viewerUrl } from './viewers.js';

/** Seconds: of a link that asks for no expiry, and the most for one made without the "share" permission. */
const DEFAULT_LIFE = 7 * 86_400;
const INSTANT_LIFE = 600;

/** Seconds by which a browser's clock may be ahead when it names a date. */
const CLOCK_SKEW = 60;

/** A token has to fit in a request's headers. */
export const MAX_RESOURCES = 25;

export const identifier = z
  .string()
  .max(128)
  .nullish()
  .transform((text) => text || undefined);
export const duration = z.int().min(-1e10).max(1e10).nullish();
export const date = z.iso.datetime({ offset: true, error: 'must be a date and time with a time zone' }).nullish();

export interface LinkRequest {
  type: string;
  resources: SharedResource[];
  /** It beats `duration`, which is in seconds. */
  date?: string | null;
  duration?: number | null;
}

export interface Link {
  type: TokenType;
  token: string;
  url: string | null;
  expires: Date;
}

function demandLife(maker: Account, type: TokenType, seconds: number, longest: number): void {
  if (maker.kind === 'service') return;
  const instant = type.endsWith('instant-link') && may(maker, type === 'download-instant-link' ? 'download' : 'view');
  if (!(may(maker, 'share') && may(maker, 'view')) && !(instant && seconds <= INSTANT_LIFE))
    throw new Refusal(403, 'This link needs the "share" and "view" permissions.');
  if (seconds > longest) throw new Refusal(400, `A link may last ${longest} seconds at most.`);
}

/** Ties a resource to what is stored now. Only a service user may name one that is still to come. */
async function pin(
  { links, access, records }: Companion,
  maker: Account,
  asked: SharedResource,
): Promise<SharedResource> {
  const found = await links.find(asked);
  async function demandSight(): Promise<void> {
    if (maker.kind === 'service') return;
    if (found.length === 0) throw notYours();
    for (const opening of found) {
      // Fresh, so that a right just taken away cannot be made to last.
      await records.read(anchorOf(opening), true);
      if (!(await access.sees(maker, opening.level, opening.id))) throw notYours();
    }
  }
  await demandSight();
  if (found.length === 0) return asked;
  if (found.length > 1) throw new Refusal(409, `More than one ${asked.level} has this UID. Give its Orthanc ID too.`);
  const [opening] = found;
  const key = await links.keyFor(anchorOf(opening), maker.id);
  // A grant that was removed meanwhile may have missed this key.
  await demandSight();
  // Anyone with the link can read its token, so it gets no patient ID.
  return {
    level: opening.level,
    orthanc_id: opening.id,
    dicom_uid: opening.level === 'patient' ? undefined : opening.uid,
    key,
  };
}

/** MedDream reads from Orthanc by itself, by UID alone, so no other study may have that UID. */
export async function exchangeWithMedDream(
  { config, catalog }: Companion,
  resources: SharedResource[],
): Promise<string> {
  assertViewable(config.viewers, 'meddream-instant-link', resources);
  const uids = resources.map(({ dicom_uid }) => dicom_uid!);
  for (const uid of uids) {
    if (!isUid(uid) || (await catalog.idsOf('study', uid, true)).length > 1)
      throw new Refusal(409, 'MedDream could not tell this study from another by its UID.');
  }
  return medDreamToken(config.viewers, uids);
}

export async function mint(companion: Companion, c: Exchange, maker: Account, request: LinkRequest): Promise<Link> {
  const { config, links, minting } = companion;
  const type = TOKEN_TYPES.find((known) => known === request.type);
  if (!type) throw new InvalidBody(`The type of token must be one of ${TOKEN_TYPES.join(', ')}.`);
  if (!request.resources.every(({ dicom_uid, orthanc_id }) => dicom_uid ?? orthanc_id))
    throw new InvalidBody('Each resource needs a DICOM UID or an Orthanc ID.');
  if (!request.resources.every((resource) => links.counts(resource)))
    throw new Refusal(400, `This server shares only at the ${config.checkedLevel} level.`);

  const iat = Math.floor(Date.now() / 1000);
  const usual = Math.min(
    maker.kind === 'service' || may(maker, 'share') ? DEFAULT_LIFE : INSTANT_LIFE,
    config.limits.linkSeconds,
  );
  const exp = request.date ? Math.floor(Date.parse(request.date) / 1000) : iat + (request.duration ?? usual);
  demandLife(maker, type, exp - iat - (request.date ? CLOCK_SKEW : 0), config.limits.linkSeconds);
  minting.spend(maker.id);

  const resources: SharedResource[] = [];
  for (const asked of request.resources) resources.push(await pin(companion, maker, asked));
  assertViewable(config.viewers, type, resources);

  const jti = randomId();
  const foreign = type === 'meddream-instant-link';
  const token = foreign
    ? await exchangeWithMedDream(companion, resources)
    : await links.tokens.sign({ jti, sub: maker.id, iat, exp, type, resources });
  const root = publicUrl(config, c.env.incoming);
  const direct = viewerUrl(config.viewers, root, type, resources, token);
  const expires = new Date(1000 * exp);
  const shared = resources.map(({ level, orthanc_id, dicom_uid }) => ({
    level,
    id: orthanc_id,
    uid: level === 'patient' ? undefined : dicom_uid,
  }));
  c.var.audit.note({ link: `link:${jti}`, type, expires, resources: shared }, 'share');
  return { type, token, expires, url: direct && !foreign ? `${root}/auth/landing?token=${token}` : direct };
}
