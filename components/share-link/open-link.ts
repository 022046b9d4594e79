import { DicomError, isFault, toDicomError, type Warning } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import { hostPartOf, payloadIn } from '../../loaders/servers/share/fragment.js';
import {
  damagedLink,
  decodeLink,
  digestOf,
  type Link,
  type SharedView,
} from '../../loaders/servers/share/link-format.js';
import { gatewayOf } from '../orthanc-gateway/gateway-link.js';
import { rootOf } from '../orthanc-gateway/link-access.js';
import type { OrthancGateway } from '../orthanc-gateway/orthanc-gateway.js';
import { emit } from '../shared/events.js';
import type { NamedViewport } from '../shared/viewport/named-viewports.js';
import { viewports, viewportWatchers, type Viewport } from '../shared/viewport/viewport-context.js';
import { placeOf } from './places.js';
import { Restoration } from './restore.js';

function refusalOf({ token, expires = Infinity }: Link): DicomError {
  if (!token)
    return new DicomError('unauthorized', t('This link gives no access of its own. Sign in, and open it again.'));
  return Date.now() >= 1000 * expires
    ? new DicomError('link-expired', t('This link has expired. Ask the sender for a new one.'))
    : new DicomError('invalid-link', t('This link is no longer valid. Ask the sender for a new one.'));
}

/** The link in the page's address, which waits for its viewports and their gateway for as long as it is there. */
class OpenLink {
  private readonly restored = new Map<SharedView, Restoration>();
  private readonly refused = new Map<Viewport, { message: string; clear(): void }>();
  private readonly gateways = new Set<OrthancGateway>();
  private closed = false;

  constructor(public link: Link | DicomError) {
    viewportWatchers.add(this.onViewport);
    this.check();
  }

  close(): void {
    this.closed = true;
    viewportWatchers.delete(this.onViewport);
    for (const restoration of this.restored.values()) restoration.withdraw();
    for (const refusal of this.refused.values()) refusal.clear();
    for (const gateway of this.gateways) gateway.linkAccess = undefined;
  }

  // Later, since a viewport's children are not yet upgraded when it reports.
  private readonly onViewport = (): void => queueMicrotask(() => this.check());

  private check(): void {
    const { link } = this;
    const present = [...viewports] as NamedViewport[];
    if (this.closed) return;
    if (link instanceof DicomError) return present.forEach((viewport) => this.refuse(viewport, link));
    for (const restoration of this.restored.values()) restoration.follow();
    for (const shared of link.views.filter((each) => !this.restored.has(each))) {
      const alike = present.filter(({ element }) => element.localName === shared.tag);
      // A page made for opening links need not name its one viewport as the sender's page did.
      const alone = link.views.length === 1 && present.length === 1 && document.readyState !== 'loading';
      const viewport = alike.find(({ element }) => placeOf(element) === shared.at) ?? (alone ? alike[0] : undefined);
      if (viewport) this.open(link, shared, viewport);
      else if (alone) this.refuse(present[0], new DicomError('invalid-link', t('This link is for another page.')));
    }
  }

  private open(link: Link, shared: SharedView, viewport: NamedViewport): void {
    const gateway = gatewayOf(viewport.element);
    const root = gateway && rootOf(gateway);
    const served = root && (link.server ?? digestOf(root)) === digestOf(root);
    if ((shared.series ?? (gateway && link.token)) && !served) {
      const message = t('This link is for a server that this page is not connected to.');
      return this.refuse(viewport, new DicomError('no-gateway', message));
    }
    let restoration;
    try {
      restoration = new Restoration(viewport, shared, link.study);
    } catch (error) {
      this.link = isFault(error)
        ? toDicomError(error, '', 'internal-error', '')
        : Object.assign(damagedLink(), { cause: error });
      return this.check();
    }
    this.refused.get(viewport)?.clear();
    if (served && link.study) this.give(gateway, link, () => refusalOf(link));
    this.restored.set(shared, restoration);
    restoration.apply();
  }

  private give(gateway: OrthancGateway, { study, token }: Partial<Link>, problem: () => DicomError): void {
    if (this.gateways.has(gateway)) return;
    this.gateways.add(gateway);
    gateway.linkAccess = { root: rootOf(gateway) ?? '', study, token, problem };
    gateway.requestUpdate();
  }

  /** An empty viewport shows the error in place of a picture. One with a source of its own shows it as a notice. */
  private refuse(viewport: NamedViewport, error: DicomError): void {
    const { element, view } = viewport;
    const { code, message, source } = error;
    const empty = !element.src && !element.sources?.length && !element.study;
    const gateway = gatewayOf(element);
    if (gateway && error === this.link) this.give(gateway, {}, () => error);
    if (empty && !view.error) view.open(error);
    if (this.refused.get(viewport)?.message === message) return;
    this.refused.get(viewport)?.clear();
    const layer = { status: { problems: (): Warning[] => [{ code, message, source, misleading: true }] } };
    const clear = (): void => {
      this.refused.delete(viewport);
      view.layers.delete(layer);
      if (view.error?.message === message && !view.scene) view.open();
      view.layers.changed();
    };
    this.refused.set(viewport, { message, clear });
    view.layers.add(layer);
    view.layers.changed();
    if (!empty) emit(element, 'warning', { code, message, source });
  }
}

/** The link in the page's address. `link` is undefined until the payload has been decoded. */
interface PageLink {
  payload?: string;
  opening?: Promise<void>;
  link?: OpenLink;
}

// Not on the engine: two copies of the script on one page each open the link in their own viewports.
const page: PageLink = {};

/** Our part of the fragment keeps the browser from finding the page's own anchor. */
function scrollToAnchor(): void {
  const id = hostPartOf(location.hash);
  if (id && scrollY === 0) document.getElementById(id)?.scrollIntoView();
}

/** The valid link that has been opened, if any. */
export function currentLink(): Link | undefined {
  const link = page.link?.link;
  return link instanceof Error ? undefined : link;
}

/** Applies the link again, for viewports that have only now got their sources. */
export function restartLink(): void {
  const link = currentLink();
  if (!link) return;
  page.link?.close();
  page.link = new OpenLink(link);
}

export function openLink(): Promise<void> | undefined {
  const payload = payloadIn(location.hash);
  if (payload === undefined || payload === page.payload) return page.opening;
  page.link?.close();
  const open = (link: Link | DicomError): void => {
    if (page.opening !== opening) return;
    page.link = new OpenLink(link);
    scrollToAnchor();
  };
  const opening = decodeLink(payload).then(open, open);
  Object.assign(page, { payload, opening, link: undefined });
  return opening;
}
