import { DicomError } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import { secondsOf } from '../../loaders/servers/share/duration.js';
import { holdsSecret, withoutSecrets, withPayload } from '../../loaders/servers/share/fragment.js';
import { digestOf, encodeLink, MAX_LENGTH, tooLong, type Link } from '../../loaders/servers/share/link-format.js';
import { mint, TOKEN_TYPES, type LinkType } from '../../loaders/servers/share/mint.js';
import { gatewayOf } from '../orthanc-gateway/gateway-link.js';
import { namedViewports, type NamedViewport } from '../shared/viewport/named-viewports.js';
import { viewports } from '../shared/viewport/viewport-context.js';
import { noGateway } from '../../loaders/sources/server-sources.js';
import { type ServerStudy, Capture } from './capture.js';
import type { ShareLink, ShareOptions } from './share-link.js';

export const DEFAULT_EXPIRY = '7d';

export interface MadeLink {
  url: string;
  /** Undefined if the link gives no access. */
  expires?: Date;
  omissions: string[];
}

const refuse = (message: string): never => {
  throw new DicomError('cannot-share', message);
};

export function viewportsOf(host: ShareLink): NamedViewport[] {
  const named = namedViewports(host);
  const beside = ([...viewports] as NamedViewport[]).filter(
    ({ element }) => element.getRootNode() === host.getRootNode(),
  );
  return named.length === 0 && !host.for?.trim() && beside.length === 1 ? beside : named;
}

export function typeOf(given: string | null | undefined): LinkType {
  const type = given?.trim().toLowerCase() || 'page';
  if (type === 'view' || Object.hasOwn(TOKEN_TYPES, type)) return type as LinkType;
  return refuse(`There is no link of type "${given}". Use ${Object.keys(TOKEN_TYPES).join(', ')} or view.`);
}

function addressOf(given: string, base: string): URL {
  const url = URL.canParse(given, base) ? new URL(given, base) : undefined;
  return url && /^https?:$/.test(url.protocol)
    ? url
    : refuse('A link needs an http or https address. Set page to one.');
}

/** A link can be made while the rest of a series is still on its way, but not before its order is known. */
async function placed(targets: NamedViewport[]): Promise<void> {
  for (const { element, view } of targets) {
    await element.started();
    await view.until(({ reading }) => !reading && !view.waiting);
  }
}

export async function makeLink(host: ShareLink, options: ShareOptions): Promise<MadeLink> {
  const type = typeOf(options.type ?? host.type);
  const seconds = secondsOf(options.expiresIn ?? (String(host.expiresIn ?? '').trim() || DEFAULT_EXPIRY));
  const targets = viewportsOf(host);
  if (targets.length === 0) refuse('There is no viewport to share. Name one in "for".');
  await placed(targets);
  const { serverStudy, views, viewer, omissions } = new Capture(targets, options.annotations ?? true);
  const connection = (await serverStudy?.gateway.access.session())?.connection;
  const service = host.service?.trim() ? addressOf(host.service.trim(), host.baseURI).href : undefined;
  const grant = (as: keyof typeof TOKEN_TYPES, { study }: ServerStudy): Promise<string> => {
    if (!connection) throw noGateway();
    return mint(connection, { type: as, study, seconds, service });
  };
  const expires = new Date(Date.now() + 1000 * seconds);
  if (type !== 'page' && type !== 'view') {
    if (!serverStudy) return refuse(t('Another viewer can open only a study that is on the server.'));
    return { url: await grant(type, serverStudy), expires, omissions: [] };
  }

  const own = connection ?? (await (gatewayOf(host) ?? gatewayOf(targets[0].element))?.access.session())?.connection;
  const secrets = (await own?.secrets()) ?? [];
  const page = host.page?.trim();
  const address = withoutSecrets(addressOf(page || host.ownerDocument.URL, host.baseURI), secrets);
  if (holdsSecret(address.href, secrets))
    refuse("This page's address holds your own token. Set page to one that does not.");
  const write = async (link: Link): Promise<string> => {
    const { href } = new URL(withPayload(address.hash, await encodeLink(link)), address);
    if (href.length > MAX_LENGTH) throw tooLong();
    return href;
  };
  // Another page may reach the same server by another address.
  const link = {
    study: serverStudy?.study,
    server: connection && !page ? digestOf(connection.root) : undefined,
    views,
    viewer,
  };
  // Check the length first, so that no token is made for a link that is too long.
  const url = await write(link);
  if (!serverStudy || type === 'view') return { url, omissions: [...omissions] };
  const access = { token: await grant(type, serverStudy), expires: Math.floor(expires.getTime() / 1000) };
  return { url: await write({ ...link, ...access }), expires, omissions: [...omissions] };
}
