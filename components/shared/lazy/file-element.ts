import { property } from 'lit/decorators.js';
import type { Engine } from '../../../core/engine/engine.js';
import type { FileInput } from '../../../loaders/sources/read-bytes.js';
import { ServerPanel, type LoadingBody } from './server-panel.js';

/** An element that shows files of its own, other than as a stack or a volume. */
export abstract class FileElement extends ServerPanel<LoadingBody> {
  /** One URL: a file, a numbered range such as `slide/{0..4}.dcm`, a DICOMweb series or instance, or a registered scheme. */
  @property() src?: string | null;

  /** URLs, `Blob`s or `ArrayBuffer`s. Unless it is empty, it takes the place of `src`. */
  @property({ attribute: false }) sources?: Iterable<FileInput> | null;

  /** The UID of a study to fetch through the gateway, unless there is a `src` or `sources`. */
  @property() study?: string | null;

  /** The UID of the series in that study. */
  @property() series?: string | null;

  /** With `use-credentials`, requests to another origin carry its cookies. */
  @property({ attribute: 'crossorigin' }) crossOrigin?: string | null;

  /** An engine of your own, in place of the page's. */
  @property({ attribute: false }) engine?: Engine;
}
