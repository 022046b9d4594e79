const NAME = 'dicom-view';

const OWN_PART = new RegExp(`[#&?]${NAME}=([^&]*)`);

/** Our part of a URL's `hash`. */
export const payloadIn = (hash: string): string | undefined => OWN_PART.exec(hash)?.[1];

/** The page's own part of a `hash`, without the `#`. */
export const hostPartOf = (hash: string): string =>
  hash.replace(new RegExp(`${OWN_PART.source}(&?)`), (whole, _, more) => (more ? whole[0] : '')).replace(/^#/, '');

/** Adds our part after the page's own. A router's path gets it as a query, which routers leave out of the route. */
export function withPayload(hash: string, payload: string): string {
  const own = hostPartOf(hash);
  const joint = !own ? '' : /^[/!][^?]*$/.test(own) ? '?' : '&';
  return `#${own}${joint}${NAME}=${payload}`;
}

const TOKEN_NAMES = /^((access_|id_|refresh_|auth_?)?token|authorization|jwt|password)$/i;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A short password may be part of any address by chance, so it counts only as a whole value. */
export const holdsSecret = (text: string, secrets: string[]): boolean =>
  secrets.some((secret) =>
    secret.length < 12 ? decoded(text) === secret : [text, decoded(text)].some((form) => form.includes(secret)),
  );

/** A page's address without its credentials, nor the arguments of its query and fragment that hold any. */
export function withoutSecrets(address: URL, secrets: string[]): URL {
  const isClean = (argument: string): boolean => {
    const [, name = '', value = argument] = /^([^=]*)=(.*)$/.exec(argument) ?? [];
    return !TOKEN_NAMES.test(name) && !holdsSecret(value, secrets);
  };
  const clean = (query: string): string => query.split('&').filter(isClean).join('&');
  const url = new URL(address);
  url.username = url.password = '';
  url.search = clean(url.search.slice(1));
  url.hash = hostPartOf(url.hash).split('?').map(clean).filter(Boolean).join('?');
  return url;
}
