import { maskSurfaceStyles } from '../../core/editing/segmentation/mask.styles.js';
import {
  SegmentationController,
  type SegmentationProperties,
} from '../../loaders/assembly/editing/segmentation-controller.js';
import { EditBody } from '../shared/edits/edit-body.js';
import { PreparedFormValue } from './prepared-form-value.js';
import type { SegmentationLayer } from './segmentation-layer.js';

/** The body of `<segmentation-layer>`. */
export class LayerBody extends EditBody<SegmentationProperties> {
  readonly styles = maskSurfaceStyles;
  readonly controller: SegmentationController = new SegmentationController(this);

  readonly formValue: PreparedFormValue;

  constructor(element: SegmentationLayer) {
    super(element, 'segmentation');
    this.formValue = new PreparedFormValue(element);
  }

  override editsChanged(): void {
    const { controller } = this;
    super.editsChanged();
    const content = this.element.name ? controller.content : [];
    this.formValue.update(content, (signal) => controller.asFile(signal));
  }

  prepareForm(): Promise<void> {
    return this.formValue.prepare();
  }
}
