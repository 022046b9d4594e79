// `<orthanc-gateway>`: keeps one session with a server, and follows changes of its URL and credentials. This folder also has
// what other elements use to find their gateway, to open a study through it, and to store files on it.

import { onDemand } from '../../core/base/lazy.js';
import { sameItems } from '../../core/base/lists.js';
import { DicomError } from '../../core/base/problem.js';
import { pageViews } from '../../core/viewport/page-views.js';
import type { InstanceAddress } from '../../loaders/servers/archive.js';
import { Connection, type LinkAccess } from '../../loaders/servers/connection.js';
import { SETTING_NAMES, type GatewaySettings } from '../../loaders/servers/credentials.js';
import { Session } from '../../loaders/servers/session.js';
import type { StoreOptions } from '../../loaders/servers/store.js';
import { noGateway } from '../../loaders/sources/server-sources.js';
import { emit } from '../shared/events.js';
import type { Body } from '../shared/lazy/lazy-element.js';
import { checkKeyword } from '../shared/warnings.js';
import { AccessCheck, REFUSALS } from './access-check.js';
import { gatewayOf, gatewayUsers } from './gateway-link.js';
import { gatewayStyles } from './gateway.styles.js';
import { rootOf, urlOf, userOf } from './link-access.js';
import type { OrthancGateway } from './orthanc-gateway.js';

/** Milliseconds that refused requests wait for the page to set another token. */
const GRACE = 2000;

const hasCredentials = ({ token, tokenProvider, username }: OrthancGateway): boolean =>
  Boolean(token?.trim() || tokenProvider || username);

export class GatewayBody implements Body {
  readonly styles = [gatewayStyles];

  private current?: { key: string; session?: Session };
  private readonly accessCheck: AccessCheck;
  private user: unknown[];
  private signedIn: boolean;
  private checkedProtocol?: string | null;
  private onNewUser?: () => void;

  constructor(private readonly host: OrthancGateway) {
    this.accessCheck = new AccessCheck(host);
    this.user = userOf(host);
    this.signedIn = hasCredentials(host);
  }

  /** Undefined while there is no URL. */
  get session(): Session | undefined {
    const { host } = this;
    this.checkUser();
    const { key } = host.access;
    if (this.current?.key !== key) this.current = { key, session: host.url?.trim() ? this.connect(key) : undefined };
    return this.current.session;
  }

  /** The session. It throws if there is no URL. */
  get server(): Session {
    const { session } = this;
    if (session) return session;
    throw noGateway();
  }

  async store(file: Blob | ArrayBuffer | ArrayBufferView, options?: StoreOptions): Promise<InstanceAddress> {
    const { server } = this;
    const { store } = await onDemand(() => import('../../loaders/servers/store.js'), 'uploads');
    const address = await store(server, file, options);
    emit(this.host, 'store', address);
    return address;
  }

  hostConnected(): void {
    this.hostUpdated();
  }

  hostUpdated(): void {
    const { protocol } = this.host;
    if (protocol !== this.checkedProtocol)
      checkKeyword(this.host, 'protocol', protocol, ['auto', 'dicomweb', 'orthanc']);
    this.checkedProtocol = protocol;
    this.checkUser();
    for (const user of gatewayUsers().keys()) user.requestUpdate();
  }

  render(): undefined {
    return undefined;
  }

  private connect(key: string): Session {
    const { host } = this;
    const url = urlOf(host);
    const root = rootOf(host);
    if (!url) throw new DicomError('invalid-source', "The gateway's url is not an http or https address. Correct it.");
    // A request that is still going to the old server must not get the new server's token.
    const isCurrent = (): boolean => host.access.key === key;
    const settings = (): GatewaySettings =>
      isCurrent() ? Object.fromEntries(SETTING_NAMES.map((name) => [name, host[name]])) : {};
    const link = async (): Promise<LinkAccess | undefined> => {
      await pageViews().gate;
      const access = host.linkAccess;
      return access?.root === root ? access : undefined;
    };
    const onRefused = (stale?: string): Promise<unknown> | void => (isCurrent() ? this.askForToken(stale) : undefined);
    const onDenied = (): void => {
      if (isCurrent()) void this.accessCheck.run(session);
    };
    const session: Session = new Session(new Connection(url.href, { settings, link, onRefused, onDenied }));
    return session;
  }

  private askForToken(stale: string | undefined): Promise<unknown> | void {
    const { host } = this;
    const replaced = (): boolean => !host.tokenProvider && (host.token?.trim() || undefined) !== stale;
    if (!replaced()) emit(host, 'auth-required', { url: rootOf(host) ?? '' });
    if (host.tokenProvider || replaced()) return undefined;
    return new Promise<void>((resolve) => {
      this.onNewUser = resolve;
      setTimeout(resolve, GRACE);
    });
  }

  /** After a change of credentials, retries what was refused, and checks that the user may still see what is on screen. */
  private checkUser(): void {
    const { host, current } = this;
    const user = userOf(host);
    if (sameItems(user, this.user)) return;
    this.user = user;
    const signedOut = this.signedIn && !hasCredentials(host);
    this.signedIn = hasCredentials(host);
    current?.session?.forgetUser();
    this.onNewUser?.();
    if (signedOut) return host.startAfresh();
    if (current?.session && current.key === host.access.key) this.accessCheck.userChanged(current.session);
    for (const [element, view] of [...gatewayUsers()]) {
      const refused = view && [view.error, ...view.notices].some((problem) => REFUSALS.includes(problem?.code ?? ''));
      if (refused && gatewayOf(element) === host) view.retry();
    }
  }
}
