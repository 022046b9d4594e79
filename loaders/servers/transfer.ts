import { withIdleTimeout } from '../../core/base/idle-timeout.js';
import { DicomError } from '../../core/base/problem.js';
import { readResponse } from '../bytes/fetch-loader.js';
import { logRequest } from './request-log.js';

export interface Reply {
  status: number;
  headers: Headers;
  bytes: Uint8Array;
}

export interface Transfer {
  method: string;
  headers: Headers;
  body?: Blob | string;
  credentials: 'same-origin' | 'include';
  /** A header that a browser would pass on to wherever a redirect leads holds a secret. */
  followRedirects: boolean;
  /** Milliseconds without a byte. */
  timeout: number;
  signal?: AbortSignal;
  onProgress?: (loaded: number, total?: number) => void;
  onUpload?: (fraction: number) => void;
}

/** The browser could not make a request, or got no answer. Its own TypeError would pass for a fault in our code. */
export class NoAnswer extends Error {}

type Tick = (loaded: number, total?: number) => void;

async function byFetch(url: URL, request: Transfer, signal: AbortSignal, onProgress: Tick): Promise<Reply> {
  const { method, headers, body, credentials, followRedirects } = request;
  const redirect = followRedirects ? 'follow' : 'manual';
  // A browser's cache lets one range of a file through at a time.
  const cache = headers.has('Range') ? 'no-store' : 'default';
  const response = await fetch(url, { method, headers, body, credentials, redirect, cache, signal }).catch(
    (cause: unknown) => {
      signal.throwIfAborted();
      throw new NoAnswer('The request failed', { cause });
    },
  );
  if (!followRedirects && (response.type === 'opaqueredirect' || Math.floor(response.status / 100) === 3)) {
    const message = "The server redirects the request, and the token may not follow. Use the server's final address.";
    throw new DicomError('http-error', message);
  }
  // The body of a refusal counts too: STOW-RS lists its failures there.
  const bytes = await readResponse(new Response(response.body, { headers: response.headers }), { signal, onProgress });
  return { status: response.status, headers: response.headers, bytes };
}

/** `fetch` does not report how much of a body has left. */
function byXhr(url: URL, request: Transfer, signal: AbortSignal, tick: Tick): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest();
    xhr.open(request.method, url);
    xhr.responseType = 'arraybuffer';
    xhr.withCredentials = request.credentials === 'include';
    request.headers.forEach((value, name) => xhr.setRequestHeader(name, value));
    xhr.upload.onprogress = ({ loaded, total }) => {
      tick(0);
      request.onUpload!(loaded / total || 0);
    };
    xhr.onerror = xhr.onabort = () => reject(new NoAnswer('The upload failed'));
    xhr.onload = () => {
      const lines = [...xhr.getAllResponseHeaders().matchAll(/^([^:\r\n]+): (.*)$/gm)];
      const headers = new Headers(lines.map(([, name, value]): [string, string] => [name, value]));
      resolve({ status: xhr.status, headers, bytes: new Uint8Array(xhr.response as ArrayBuffer) });
    };
    signal.addEventListener('abort', () => xhr.abort());
    xhr.send(request.body);
  });
}

/** One request and its whole answer, whatever the status. It rejects with `NoAnswer` if none came. */
export async function transfer(url: URL, request: Transfer): Promise<Reply> {
  request.signal?.throwIfAborted();
  const watched = request.onUpload && request.followRedirects && typeof XMLHttpRequest === 'function';
  const send = (signal: AbortSignal, heard: () => void): Promise<Reply> => {
    request.onProgress?.(0);
    return (watched ? byXhr : byFetch)(url, request, signal, (loaded, total) => {
      heard();
      request.onProgress?.(loaded, total);
    });
  };
  const startedAt = performance.now();
  let reply: Reply | undefined;
  try {
    // Where the upload cannot be watched, a large one must not be taken for a stall.
    return (reply = await withIdleTimeout(request.timeout, request.signal, send, request.onUpload && !watched));
  } finally {
    logRequest(request.method, url, startedAt, reply?.status);
  }
}
