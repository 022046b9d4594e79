import { DicomError } from '../../core/base/problem.js';
import type { ImageLoaderContext } from '../../core/data/image-loader.js';
import type { FetchFailure } from './fetch-loader.js';
import { schemeOf } from './urls.js';

/** Why the browser refused a request although the connection may be good. An http or https one was refused by CORS. */
function refusalOf(scheme: string, credentials: RequestCredentials): DicomError {
  if (scheme === 'file') {
    return new DicomError(
      'network',
      'A page may not read file: URLs. Serve the folder over HTTP, or pass the files as sources.',
    );
  }
  if (scheme === 'blob' || scheme === 'data') {
    return new DicomError(
      'network',
      `This ${scheme}: URL is invalid, revoked, or blocked by the page's connect-src policy.`,
    );
  }
  if (!/^https?$/.test(scheme)) {
    return new DicomError(
      'unknown-scheme',
      `No loader is registered for "${scheme}:" URLs. Register one, or use https.`,
    );
  }
  const more = credentials === 'include' ? ' and Access-Control-Allow-Credentials' : '';
  const fix = `It must send Access-Control-Allow-Origin${more} for this site.`;
  return new DicomError('cors', `The server does not let this page read the file (CORS). ${fix}`);
}

/**
 * The error for a request that got no answer. `cause` is what the browser threw. Browsers hide why a request failed: if
 * the server answers a request that needs no CORS, then CORS was why.
 */
export async function diagnose(
  url: string,
  { signal, credentials }: ImageLoaderContext,
  cause: unknown,
): Promise<DicomError> {
  const scheme = schemeOf(url) ?? '';
  const answers = (): Promise<boolean> =>
    fetch(url, { method: 'HEAD', mode: 'no-cors', signal }).then(
      ({ type }) => type === 'opaque',
      () => false,
    );
  if (!/^https?$/.test(scheme) || (await answers())) {
    const { code, message } = refusalOf(scheme, credentials);
    return new DicomError(code, message, '', { cause });
  }
  const insecure = scheme === 'http' && globalThis.location?.protocol === 'https:';
  const advice = insecure
    ? 'An https page may not load http files, so use an https URL.'
    : "Check the address and the connection, and that CORS and the page's connect-src policy allow it.";
  return new DicomError('network', `The server could not be reached. ${advice}`, '', { cause });
}

/** The same failure with its cause and what to do about it. */
export async function explain(failure: FetchFailure, url: string, context: ImageLoaderContext): Promise<DicomError> {
  const { code, status, message, cause } = failure;
  if (code === 'network') return diagnose(url, context, cause);
  if (code === 'not-found') return new DicomError(code, `The file was not found (HTTP ${status}). Check the address.`);
  if (code === 'unauthorized')
    return new DicomError(code, `The server refused access (HTTP ${status}). Sign in, or ask for permission.`);
  return code === 'http-error' ? new DicomError(code, `${message} Try again later.`) : failure;
}
