import { property } from 'lit/decorators.js';
import { AnnotationElement } from '../shared/edits/annotation-element.js';

/**
 * Draws, edits and measures open and closed contours in the viewport that it is in.
 *
 * @tagname freehand-roi
 */
export class FreehandRoi extends AnnotationElement {
  /** Smooths each new contour with a B-spline. */
  @property({ type: Boolean, reflect: true, attribute: 'smooth-draw' }) smoothDraw = false;

  /** Smooths the stretch that an edit changes. */
  @property({ type: Boolean, reflect: true, attribute: 'smooth-edit' }) smoothEdit = false;

  /** The percentage of a new contour's points that are knots of its spline. Fewer is smoother. */
  @property({ attribute: 'draw-knot-ratio' }) drawKnotRatio: number | string = 40;

  /** The same for an edited stretch. */
  @property({ attribute: 'edit-knot-ratio' }) editKnotRatio: number | string = 40;

  /** Closes every contour, wherever its stroke ends. */
  @property({ type: Boolean, reflect: true, attribute: 'always-close' }) alwaysClose = false;

  /** @internal */
  protected readonly availableTools = ['freehand-roi', 'livewire'];
}

declare global {
  interface HTMLElementTagNameMap {
    'freehand-roi': FreehandRoi;
  }
}
