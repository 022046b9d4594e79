import { property } from 'lit/decorators.js';
import { MEASURE_TOOLS } from '../../core/viewport/tools/tools.js';
import { AnnotationElement } from '../shared/edits/annotation-element.js';

/**
 * Measures lengths, angles, axes, regions, boxes and points, and adds arrows and text, in the viewport that it is in.
 *
 * @tagname measure-tool
 */
export class MeasureTool extends AnnotationElement {
  /**
   * The tools to offer, of `length`, `angle`, `axes`, `ellipse`, `rectangle`, `point`, `arrow`, `text`, `cobb`, `box` and
   * `calibrate`. The first is the viewport's default tool. Empty offers all.
   */
  @property({ reflect: true, useDefault: true }) type = '';

  /** @internal */
  protected readonly availableTools = MEASURE_TOOLS;
}

declare global {
  interface HTMLElementTagNameMap {
    'measure-tool': MeasureTool;
  }
}
