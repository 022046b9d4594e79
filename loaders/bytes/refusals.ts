import { DicomError } from '../../core/base/problem.js';

/** Why the browser refused a request although the connection may be good. An http or https one was refused by CORS. */
export function refusalOf(scheme: string, credentials: RequestCredentials): DicomError {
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
