import { DicomError, type ProblemCode, type Warning } from '../../core/base/problem.js';
import { toCredentials } from '../../core/base/text/typed-values.js';
import { getEngine } from '../../core/engine/engine.js';
import { decodeTextFile } from '../bytes/text.js';
import { displayUrl } from '../bytes/urls.js';
import { attach, hasExpired, ownToken, type GatewaySettings } from './credentials.js';
import { addToQuery } from './query.js';
import { Retries } from './retries.js';
import { TokenRefresh } from './token-refresh.js';
import type { Reply, Transfer } from './transfer.js';

export interface Call extends Partial<Pick<Transfer, 'method' | 'body' | 'timeout'>> {
  signal?: AbortSignal;
  onProgress?: Transfer['onProgress'];
  onUpload?: Transfer['onUpload'];
  accept?: string;
  type?: string;
  /** The value of a Range header. */
  range?: string;
  /** The UID of the study that the request reads, which decides whether a link's token is for it. */
  study?: string;
  /** No retries: it is a guess, or must not happen twice. */
  once?: boolean;
  /** The work can do without the answer, so a refusal is no reason to ask for another token. */
  optional?: boolean;
  /** Hears that a list lacks rows which the server has. Without it, such a list is an error. */
  onPartial?: (warning: Warning) => void;
}

/** What a share link has brought. A damaged link has a problem and nothing else. */
export interface LinkAccess {
  study?: string;
  token?: string;
  /** What to tell the reader when the server refuses. */
  problem(): DicomError;
}

export interface ConnectionHooks {
  /** Asked anew for each request. The answer must not change afterwards. */
  settings(): GatewaySettings;
  /** Resolves, with what a link has brought, when requests may start. */
  link?(): Promise<LinkAccess | undefined>;
  /** The server has refused the token. It may resolve once the page has had time to set another. */
  onRefused?(stale: string | undefined): Promise<unknown> | void;
  /** A request has been refused for good. */
  onDenied?(): void;
}

export function statusError(status: number, url: string): DicomError {
  const source = displayUrl(url);
  const problem = (code: ProblemCode, message: string): DicomError => new DicomError(code, message, source);
  if (status === 401) return problem('unauthorized', 'The server wants you to sign in (HTTP 401).');
  if (status === 403) return problem('unauthorized', 'The server refused access (HTTP 403). Ask for permission.');
  if (status === 404 || status === 410)
    return problem('not-found', `The server does not have this (HTTP ${status}). Check the address and UIDs.`);
  if (status === 413) return problem('too-large', 'The file is larger than the server takes (HTTP 413).');
  if (status === 429) return problem('http-error', 'The server has had too many requests (HTTP 429). Try again later.');
  if (status > 501)
    return problem('http-error', `The image server is not answering (HTTP ${status}). Try again later.`);
  return problem('http-error', `The server answered with an error (HTTP ${status}). Try again later.`);
}

export const isOk = ({ status }: Reply): boolean => status >= 200 && status < 300;

const wantsToken = ({ status }: Reply, token: string | undefined): boolean =>
  status === 401 || (status === 403 && hasExpired(token));

/** Undefined if the body is not JSON. */
export function jsonOf({ bytes }: Pick<Reply, 'bytes'>): unknown {
  try {
    return JSON.parse(decodeTextFile(bytes));
  } catch {
    return undefined;
  }
}

export const unexpected = (what: string, url: string): DicomError =>
  new DicomError('invalid-response', `The server's answer is not ${what}. Check its address.`, displayUrl(url));

/** Requests to one server, with its credentials and with retries. No URL outside its root gets the credentials. */
export class Connection {
  /** Without a final slash. */
  readonly root: string;
  /** The UIDs of the studies that the server has given something of. */
  readonly studiesRead = new Set<string>();

  private readonly search: URLSearchParams;
  private readonly refresh: TokenRefresh;
  private readonly retries = new Retries();

  /** A query in `url` goes with every request. */
  constructor(
    url: string,
    private readonly hooks: ConnectionHooks,
  ) {
    const { origin, pathname, searchParams } = new URL(url);
    this.root = origin + pathname.replace(/\/+$/, '');
    this.search = searchParams;
    this.refresh = new TokenRefresh(async (stale) => {
      await hooks.onRefused?.(stale);
      return ownToken(this.settings, this.root, true);
    });
  }

  get settings(): GatewaySettings {
    return this.hooks.settings();
  }

  async link(): Promise<LinkAccess | undefined> {
    return this.hooks.link?.();
  }

  /** Whether the page has credentials of its own. */
  async signedIn(): Promise<boolean> {
    const { settings } = this;
    return Boolean((await ownToken(settings, this.root)) ?? settings.username);
  }

  /** Whatever lets the page's own user in. None of it may be passed on. */
  async secrets(): Promise<string[]> {
    const { settings } = this;
    const tokens = [await ownToken(settings, this.root), settings.token, settings.password, (await this.link())?.token];
    const keys = [...this.search.values()].filter(({ length }) => length >= 8);
    return [...tokens, ...keys].flatMap((secret) => secret?.trim().replace(/^Bearer /i, '') || []);
  }

  covers(url: string): boolean {
    const { origin, pathname } = new URL(url);
    // A server may decode these, and so leave the root.
    return `${origin}${pathname}/`.startsWith(`${this.root}/`) && !/(\.|%2e){2}(%2f|%5c|;)/i.test(pathname);
  }

  /** The last answer, whatever its status. It throws if there was none, or if a link has been refused. */
  async send(url: string, call: Call = {}): Promise<Reply> {
    if (!this.covers(url)) return this.sendAs({}, undefined, url, call);
    const reply = await this.sendAsUser(url, call);
    if (isOk(reply) && call.study && !call.once) this.studiesRead.add(call.study);
    if (reply.status === 401 || reply.status === 403) this.noteDenial(call);
    return reply;
  }

  /** As `send`, but a status other than 2xx is thrown. */
  async request(url: string, call?: Call): Promise<Reply> {
    const reply = await this.send(url, call);
    if (!isOk(reply)) throw statusError(reply.status, url);
    return reply;
  }

  /** A refusal of a guess or of a side question says nothing about the user. */
  private noteDenial({ once, optional }: Call): void {
    if (!once && !optional) this.hooks.onDenied?.();
  }

  private async sendAsUser(url: string, call: Call): Promise<Reply> {
    const link = await this.link();
    await this.refresh.idle;
    const { settings } = this;
    const own = await ownToken(settings, this.root);
    const signedIn = Boolean(own ?? settings.username);
    const linked = call.study !== undefined && call.study === (link?.study ?? call.study);
    if (link && (signedIn ? linked && link.token : true)) {
      const reply = await this.sendAs(settings, link.token, url, call);
      const refused = reply.status === 401 || (reply.status === 403 && linked && (signedIn || !call.once));
      if (!refused) return reply;
      if (!signedIn) {
        this.noteDenial(call);
        throw link.problem();
      }
    }

    const sentAt = performance.now();
    const reply = await this.sendAs(settings, own, url, call);
    if (!wantsToken(reply, own)) {
      this.refresh.accepted(own);
      return reply;
    }
    if (call.optional) return reply;
    const fresh = await this.refresh.replace(own, sentAt);
    if (!fresh) return reply;
    const second = await this.sendAs(this.settings, fresh, url, call);
    if (wantsToken(second, fresh)) this.refresh.failed();
    else this.refresh.accepted(fresh);
    return second;
  }

  private sendAs(settings: GatewaySettings, token: string | undefined, url: string, call: Call): Promise<Reply> {
    const { method = 'GET', accept, type, timeout = getEngine().timeout } = call;
    const target = new URL(url);
    const headers = new Headers({ ...(accept && { Accept: accept }), ...(type && { 'Content-Type': type }) });
    if (call.range) headers.set('Range', call.range);
    attach(settings, token, target, headers);
    if (this.covers(url)) addToQuery(target, this.search);
    const credentials = toCredentials(settings.crossOrigin);
    // Browsers drop Authorization on a redirect to another origin, but no other header.
    const followRedirects = [...headers.keys()].every((name) =>
      /^(accept|content-type|range|authorization)$/.test(name),
    );
    const request = { ...call, method, headers, credentials, followRedirects, timeout } satisfies Transfer;
    return this.retries.run(target, request, displayUrl(url), call.once);
  }
}
