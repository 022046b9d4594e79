import { DicomError } from '../../core/base/problem.js';
import { addToQuery } from './query.js';

/** Asked before each request to the server at `url`. `refresh` says that it has refused the last token. */
export type TokenProvider = (request: {
  url: string;
  refresh: boolean;
}) => string | null | undefined | Promise<string | null | undefined>;

/** The properties of `<orthanc-gateway>` that say which server to use, and how. */
export interface GatewaySettings {
  url?: string | null;
  protocol?: 'auto' | 'dicomweb' | 'orthanc' | null;
  wadoUri?: string | null;
  token?: string | null;
  tokenProvider?: TokenProvider | null;
  tokenHeader?: string | null;
  tokenQuery?: string | null;
  username?: string | null;
  password?: string | null;
  crossOrigin?: string | null;
}

export const SETTING_NAMES = [
  'url',
  'protocol',
  'wadoUri',
  'token',
  'tokenProvider',
  'tokenHeader',
  'tokenQuery',
  'username',
  'password',
  'crossOrigin',
] as const satisfies (keyof GatewaySettings)[];

function basicToken({ username, password }: GatewaySettings): string | undefined {
  if (!username) return undefined;
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:${password ?? ''}`)))}`;
}

/** The page's own token, if it has one. */
export async function ownToken(
  settings: GatewaySettings,
  url: string,
  refresh: boolean = false,
): Promise<string | undefined> {
  let provided;
  try {
    provided = await settings.tokenProvider?.({ url, refresh });
  } catch {
    // What it threw may quote a token.
    throw new DicomError('unauthorized', 'The page could not get a token for the server. Sign in again.');
  }
  return provided?.trim() || settings.token?.trim() || undefined;
}

/** Puts a token, and any user name and password, where the settings say. */
export function attach(settings: GatewaySettings, token: string | undefined, url: URL, headers: Headers): void {
  const basic = basicToken(settings);
  if (basic) headers.set('Authorization', basic);
  if (!token) return;
  if (settings.tokenQuery?.trim()) {
    addToQuery(url, [[settings.tokenQuery.trim(), token]]);
    return;
  }
  const name = settings.tokenHeader?.trim() || 'Authorization';
  const bare = name.toLowerCase() === 'authorization' && !/^(Bearer|Basic) /i.test(token);
  try {
    headers.set(name, bare ? `Bearer ${token}` : token);
  } catch {
    // The browser's own message quotes the value.
    throw new DicomError('unauthorized', 'The token, or the name of its header, has characters that HTTP forbids.');
  }
}

/** Whether a token is a JWT whose time is up. Orthanc's authorization plugin answers those with 403, not 401. */
export function hasExpired(token: string | undefined): boolean {
  try {
    const { exp } = JSON.parse(atob(token!.split('.')[1].replaceAll('-', '+').replaceAll('_', '/'))) as { exp: number };
    return 1000 * exp <= Date.now();
  } catch {
    return false;
  }
}
