import { property } from 'lit/decorators.js';
import type { SourceInput } from '../../core/data/volume-loader.js';
import { ServerPanel } from '../shared/lazy/server-panel.js';
import type { ListBody } from './list-body.js';
import type { SeriesItem } from './listing.js';

/**
 * The series of a study or of some files, with thumbnails, to click or to drag to a viewport.
 *
 * @tagname series-list
 *
 * @fires dicom-select - The user chose a series: `{ study, series, modality }`.
 * @fires dicom-error - The series cannot be listed: `{ code, message, source }`.
 */
export class SeriesList extends ServerPanel<ListBody> {
  /** The ids of viewports in the same root. A click opens the series in the one that last had focus. It may also name a `<slide-viewport>` and a `<dicom-report>`. */
  @property() for?: string;

  /** The UID of a study on the gateway. With no source of its own, it lists its viewport's. */
  @property() study?: string;

  /** One URL, as on a viewport. It takes the place of `study`. */
  @property() src?: string;

  /** URLs, `Blob`s or `ArrayBuffer`s, as on a viewport. They take the place of `src`. */
  @property({ attribute: false }) sources?: readonly SourceInput[] | FileList | null;

  /** Entries of your own, in place of any source. Choosing one then only sends `dicom-select`, with its `id`. */
  @property({ attribute: false }) items?: readonly SeriesItem[] | null;

  /** The id of the entry among `items` to mark. */
  @property() current?: string | null;

  /** @internal */
  protected async createBody(): Promise<ListBody> {
    return new (await import('./list-body.js')).ListBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'series-list': SeriesList;
  }
}
