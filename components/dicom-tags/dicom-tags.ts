import { property } from 'lit/decorators.js';
import { FileElement } from '../shared/lazy/file-element.js';
import type { LoadingBody } from '../shared/lazy/server-panel.js';

/**
 * A searchable tree of the attributes of a file, or of the image that a viewport shows.
 *
 * @tagname dicom-tags
 *
 * @fires dicom-warning - The file is cut short: `{ code, message, source }`.
 * @fires dicom-error - The file cannot be read: `{ code, message, source }`.
 *
 * @csspart header - The title and the search field.
 * @csspart files - The menu of files, if there are several.
 * @csspart row - One attribute, or one item of a sequence.
 */
export class DicomTags extends FileElement {
  /** The id of a viewport in the same root, whose image it follows unless it has a source of its own. */
  @property() for?: string;

  /** @internal */
  protected async createBody(): Promise<LoadingBody> {
    return new (await import('./tags-body.js')).TagsBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'dicom-tags': DicomTags;
  }
}
