import { property } from 'lit/decorators.js';
import type { Vec3 } from '../../core/geometry/vector.js';
import { LazyElement } from '../shared/lazy/lazy-element.js';
import type { MarkerBody } from './marker-body.js';

/**
 * Pins any HTML to a position in the patient, in the viewport or `<study-viewer>` that it is in.
 *
 * @tagname image-marker
 *
 * @slot - What to show, centred on the position. The default is a ring.
 *
 * @fires dicom-warning - An attribute is invalid: `{ code, message, source }`.
 *
 * @csspart ring - What shows if the marker has no content.
 */
export class ImageMarker extends LazyElement<MarkerBody> {
  /** The position: x, y and z in LPS millimetres. */
  @property() at?: string | Vec3 | null;

  /** It shows while the plane is within this many millimetres of the position. The default is on the position's own slice. */
  @property() within?: number | string | null;

  /** The UID of the one series that it shows on. The default is any. */
  @property() series?: string | null;

  /** The id of a viewport or viewer elsewhere in the same root, in place of the one that it is in. */
  @property({ reflect: true, useDefault: true }) for = '';

  /** Resolves once it is in its place, or hidden. */
  async settled(): Promise<void> {
    await (await this.withBody()).settled();
  }

  /** @internal */
  protected async createBody(): Promise<MarkerBody> {
    return new (await import('./marker-body.js')).MarkerBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'image-marker': ImageMarker;
  }
}
