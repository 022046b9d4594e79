import { ContextProvider } from '@lit/context';
import { html } from 'lit';
import { unsafeCSS } from 'lit';
import { property } from 'lit/decorators.js';
import type { InstanceAddress, SeriesRecord, StudyPage, StudyQuery } from '../../loaders/servers/archive.js';
import type { LinkAccess } from '../../loaders/servers/connection.js';
import type { TokenProvider } from '../../loaders/servers/credentials.js';
import type { Permissions } from '../../loaders/servers/session.js';
import type { StoreOptions } from '../../loaders/servers/store.js';
import type { SourceOptions } from '../../loaders/sources/sources.js';
import { LazyElement } from '../shared/lazy/lazy-element.js';
import { warn } from '../shared/warnings.js';
import type { GatewayBody } from './gateway-body.js';
import { gatewayContext } from './gateway-link.js';
import { gatewayStyles } from './gateway.styles.js';

/**
 * The server for all the elements below it: Orthanc, or any other that speaks DICOMweb.
 *
 * @tagname orthanc-gateway
 *
 * @slot - The elements that use the server.
 *
 * @fires dicom-auth-required - The server wants a new token: `{ url }`.
 * @fires dicom-warning - `listSeries()` could not get all of a study's series: `{ code, message, source }`.
 * @fires dicom-store - A file was stored, and found on the server afterwards: `{ study, series, instance }`.
 */
export class OrthancGateway extends LazyElement<GatewayBody> {
  /** @internal */
  static override styles = [unsafeCSS(gatewayStyles.cssText)];

  /** The root of Orthanc or of the companion, or any server's DICOMweb root. */
  @property() url?: string | null;

  /** `dicomweb` says that `url` is a DICOMweb root, and `orthanc` asks for Orthanc's own API. The default finds out. */
  @property() protocol?: 'auto' | 'dicomweb' | 'orthanc' | null;

  /** The path of a WADO-URI service below `url`, such as `wado`, to fetch whole files from in place of frames. */
  @property({ attribute: 'wado-uri' }) wadoUri?: string | null;

  /** Sent as `Authorization: Bearer`, unless `token-header` or `token-query` says otherwise. It is never reflected. */
  @property() token?: string | null;

  /** The name of a header that carries the bare token. */
  @property({ attribute: 'token-header' }) tokenHeader?: string | null;

  /** The name of a query argument that carries the token. */
  @property({ attribute: 'token-query' }) tokenQuery?: string | null;

  /** Asked for the token before each request. What it gives takes the place of `token`. */
  @property({ attribute: false }) tokenProvider?: TokenProvider | null;

  /** For Basic authentication. */
  @property() username?: string | null;

  /** For Basic authentication. It is never reflected. */
  @property() password?: string | null;

  /** With `use-credentials`, requests to another origin carry its cookies. */
  @property({ attribute: 'crossorigin' }) crossOrigin?: string | null;

  /**
   * What the link in the page's address has given it. That counts only while it is on the server at `root`.
   * @internal
   */
  linkAccess?: LinkAccess & { root: string };

  private serial = Math.random();

  constructor() {
    super();
    new ContextProvider(this, { context: gatewayContext, initialValue: this });
  }

  /** @internal */
  get access(): NonNullable<SourceOptions['gateway']> {
    return {
      key: [this.serial, this.url, this.protocol, this.wadoUri].join(),
      session: async () => (await this.withBody()).session,
    };
  }

  /**
   * Has every element drop what it has from the server, and ask for it again.
   * @internal
   */
  startAfresh(): void {
    this.serial = Math.random();
    this.requestUpdate();
  }

  /** One page of the studies that match. */
  async searchStudies(query?: StudyQuery): Promise<StudyPage> {
    return (await this.withBody()).server.searchStudies(query);
  }

  /** The series of a study, by series number. */
  async listSeries(study: string): Promise<SeriesRecord[]> {
    return (await this.withBody()).server.listSeries(study, { onPartial: (problem) => warn(this, problem) });
  }

  /** What the server says that the user may do. */
  async permissions(): Promise<Permissions> {
    return (await this.withBody()).server.permissions();
  }

  /** Uploads one DICOM file, and resolves once a search has found it on the server. */
  async store(file: Blob | ArrayBuffer | ArrayBufferView, options?: StoreOptions): Promise<InstanceAddress> {
    return (await this.withBody()).store(file, options);
  }

  /** @internal */
  protected async createBody(): Promise<GatewayBody> {
    return new (await import('./gateway-body.js')).GatewayBody(this);
  }

  /**
   * Each viewport or panel that needs the server shows the failure, with Try again.
   * @internal
   */
  protected override failureChanged(): void {}

  /** @internal */
  protected override render(): unknown {
    return html`${super.render()}<slot></slot>`;
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'orthanc-gateway': OrthancGateway;
  }
}
