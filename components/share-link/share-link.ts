import { property } from 'lit/decorators.js';
import type { LinkType } from '../../loaders/servers/share/mint.js';
import { LazyElement } from '../shared/lazy/lazy-element.js';
import type { ShareBody } from './share-body.js';

export type { LinkType };

/** What is left out comes from the element's attributes. */
export interface ShareOptions {
  expiresIn?: string | number;
  type?: LinkType;
  /** The default is to include them. */
  annotations?: boolean;
}

/**
 * A button and dialog that make a link to what a viewport shows.
 *
 * @tagname share-link
 *
 * @fires dicom-share - A link was made: `{ expires }`. The link is not in the event, since it holds a token.
 * @fires dicom-warning - The link lacks something that is on screen: `{ code, message, source }`.
 * @fires dicom-error - No link could be made: `{ code, message, source }`.
 *
 * @csspart button - The button that opens the dialog.
 * @csspart dialog - The dialog.
 */
export class ShareLink extends LazyElement<ShareBody> {
  /** The ids of the viewports to share, in the same root. The default is the one that it is in, or the only one. */
  @property() for?: string;

  /** How long the link gives access: a number with `s`, `m`, `h`, `d` or `w`. The default is `7d`. */
  @property({ attribute: 'expires-in' }) expiresIn?: string | number;

  /** `page`; `view`, which gives no access; or another viewer: `stone`, `ohif`, `meddream` or `meddream-instant`. */
  @property() type?: LinkType;

  /** The page that the link opens. The default is this one. */
  @property() page?: string;

  /** The root of a service that speaks orthanc-auth-service's protocol, to use in place of the plugin's routes. */
  @property() service?: string;

  /** Makes a link, and resolves to its URL. It rejects with a `DicomError`. */
  async create(options?: ShareOptions): Promise<string> {
    return (await this.withBody()).create(options);
  }

  /** @internal */
  protected async createBody(): Promise<ShareBody> {
    return new (await import('./share-body.js')).ShareBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'share-link': ShareLink;
  }
}
