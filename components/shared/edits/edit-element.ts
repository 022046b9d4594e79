// What the editing elements and their panels share. Their workings are in loaders/assembly/editing, and what they show is in
// core/editing. Here are only attributes, events, forms and the parts of panels.

import { property } from 'lit/decorators.js';
import type { Layer } from '../../../core/viewport/layer.js';
import type { FileInput } from '../../../loaders/sources/read-bytes.js';
import { LazyElement } from '../lazy/lazy-element.js';
import { ViewportLink } from '../viewport/viewport-link.js';
import type { EditBody } from './edit-body.js';

/** What the children of a viewport that hold annotations or masks share. */
export abstract class EditElement<Own extends EditBody> extends LazyElement<Own> {
  /** @internal */
  static formAssociated = true;

  /** The URL of a file to show. */
  @property() src = '';

  /** With `series`, the UIDs of a file to fetch through the gateway, unless there is a `src`. */
  @property() study?: string;

  /** The UID of the file's own series, not that of the images. */
  @property() series?: string;

  /** The id of an `<orthanc-gateway>` elsewhere in the same root, in place of the one that it is in. */
  @property() gateway?: string;

  /** The id of a viewport elsewhere in the same root, in place of the one that it is in. */
  @property({ reflect: true, useDefault: true }) for = '';

  /** Shows, and lets the user change nothing. */
  @property({ type: Boolean, reflect: true, attribute: 'readonly' }) readOnly = false;

  /** Keeps the scope's unsaved edits in this browser, and offers them again after a reload or a crash. That leaves patient data there. */
  @property({ type: Boolean, reflect: true }) drafts = false;

  /** The name under which a form that it is in submits its content, as a file. */
  @property({ reflect: true, useDefault: true }) name = '';

  private readonly layer: Layer = {
    status: { ...this.codeStatus, loaded: () => this.withBody().then((body) => body.controller.loaded()) },
  };

  /** @internal */
  readonly link: ViewportLink = new ViewportLink(this, (previous) => {
    previous?.view.layers.delete(this.layer);
    this.link.viewport?.view.layers.add(this.layer);
    for (const viewport of [previous, this.link.viewport]) viewport?.view.requestUpdate();
    this.requestUpdate();
  });

  /** @internal */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'hidden'];
  }

  override attributeChangedCallback(attribute: string, old: string | null, value: string | null): void {
    super.attributeChangedCallback(attribute, old, value);
    this.requestUpdate();
  }

  /** Resolves once its source is read, its statistics are computed and all is painted. Rejects if the source cannot be shown. */
  async settled(): Promise<void> {
    await (await this.withBody()).controller.settled();
  }

  /** Adds what is in a file, given as a URL, `Blob` or `ArrayBuffer`, as one step of the history. */
  async import(file: FileInput): Promise<void> {
    await (await this.withBody()).controller.import(file);
  }

  /**
   * The same for a file that is stored with the study, and so leaves nothing to be saved.
   * @internal
   */
  async showStored(file: FileInput): Promise<void> {
    await (await this.withBody()).controller.import(file, true);
  }

  /** Takes back the last edit of the scope. */
  undo(): void {
    this.whenLoaded((body) => body.controller.undo());
  }

  /** Makes again the last edit that was taken back. */
  redo(): void {
    this.whenLoaded((body) => body.controller.redo());
  }

  /**
   * Its viewport shows the failure.
   * @internal
   */
  protected override failureChanged(): void {
    this.link.viewport?.view.requestUpdate();
  }
}
