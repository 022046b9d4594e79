import { overlayStyles } from '../../../core/editing/annotations/display/overlay.styles.js';
import {
  AnnotationController,
  type AnnotationProperties,
} from '../../../loaders/assembly/editing/annotation-controller.js';
import type { AnnotationElement } from './annotation-element.js';
import { EditBody } from './edit-body.js';
import { FormValue } from './form-value.js';

/** The body of `<freehand-roi>` and `<measure-tool>`. */
export class AnnotationBody extends EditBody<AnnotationProperties> {
  readonly styles = overlayStyles;
  readonly controller: AnnotationController;

  private readonly formValue: FormValue;

  constructor(element: AnnotationElement, tools: readonly string[]) {
    super(element, 'annotations');
    this.controller = new AnnotationController(this, tools);
    this.formValue = new FormValue(element, () => this.controller.asFile());
  }

  override hostUpdate(): void {
    super.hostUpdate();
    this.formValue.update();
  }

  async updated(): Promise<void> {
    if (this.element.isConnected) await this.element.updateComplete;
  }
}
