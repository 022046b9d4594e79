import type { OrthancGateway } from './orthanc-gateway.js';

/** The gateway's URL, absolute. Undefined if it has none that can be used. */
export function urlOf({ url, baseURI }: OrthancGateway): URL | undefined {
  const parsed = url?.trim() && URL.canParse(url.trim(), baseURI) ? new URL(url.trim(), baseURI) : undefined;
  return parsed && /^https?:$/.test(parsed.protocol) ? parsed : undefined;
}

export function rootOf(gateway: OrthancGateway): string | undefined {
  const url = urlOf(gateway);
  return url && url.origin + url.pathname.replace(/\/+$/, '');
}

/** All that decides who the gateway's user is. */
export const userOf = (gateway: OrthancGateway | undefined): unknown[] =>
  gateway
    ? [
        gateway.token,
        gateway.tokenProvider,
        gateway.tokenHeader,
        gateway.tokenQuery,
        gateway.username,
        gateway.password,
        gateway.crossOrigin,
        gateway.linkAccess,
      ]
    : [];
