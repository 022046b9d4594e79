import { property } from 'lit/decorators.js';
import type { SlideState } from '../../core/slides/slide-camera.js';
import { FileElement } from '../shared/lazy/file-element.js';
import type { LoadingBody } from '../shared/lazy/server-panel.js';
import type { SlideBody } from './slide-body.js';

/**
 * Shows whole-slide microscopy, fetching only the tiles in view, from the level that suits the zoom.
 *
 * @tagname slide-viewport
 *
 * @slot - Any content to lay over the picture.
 *
 * @fires dicom-progress - Tiles in view arrived: `{ loaded, total, fraction }`.
 * @fires dicom-load - The first view of a slide is whole: `{ series, sliceCount }`, where `sliceCount` is 1.
 * @fires dicom-render - A picture was painted: `{ slice, renderer }`.
 * @fires dicom-view-change - The camera moved: `{ zoom, state }`, where `state` has `zoom`, `rotation` and `imagePoint`.
 * @fires dicom-command - A control asked for a command: `{ command, options }`.
 * @fires dicom-warning - Something is wrong, but a picture can be shown: `{ code, message, source }`.
 * @fires dicom-error - The slide cannot be shown: `{ code, message, source }`.
 *
 * @csspart stage - The area of the picture, which takes focus and input.
 * @csspart info - Corner text and scale.
 * @csspart badge - The few words that say when a picture is not all there is.
 * @csspart progress - The progress bar.
 * @csspart warning - The notice of a warning.
 * @csspart error - The message that takes the picture's place.
 * @csspart controls - The control bar.
 */
export class SlideViewport extends FileElement {
  /** @internal */
  static override shadowRootOptions: ShadowRootInit = { mode: 'open', delegatesFocus: true };

  /** What the picture shows, for those who cannot see it. */
  @property({ reflect: true, useDefault: true }) alt = '';

  /** Shows the built-in controls under the picture. */
  @property({ type: Boolean, reflect: true }) controls = false;

  /** Shows corner text and a scale. */
  @property({ type: Boolean, reflect: true }) info = false;

  /**
   * Boxed, so that setting the same state again restores it again.
   * @internal
   */
  asked?: { state?: SlideState };

  /** The view, as versioned JSON. Setting it restores the view. It is undefined until there is a slide or it is set. */
  @property({ attribute: false })
  set state(state: SlideState | undefined) {
    this.asked = { state };
    this.requestUpdate();
  }
  get state(): SlideState | undefined {
    return (this.body as SlideBody | undefined)?.state ?? this.asked?.state;
  }

  /** @internal */
  protected async createBody(): Promise<LoadingBody> {
    return new (await import('./slide-body.js')).SlideBody(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'slide-viewport': SlideViewport;
  }
}
