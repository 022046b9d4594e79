import { property } from 'lit/decorators.js';
import { idOf } from '../../../core/editing/annotations/annotation-id.js';
import type { Annotation } from '../../../core/editing/annotations/annotation.js';
import type { AnnotationInput } from '../../../core/editing/annotations/checked-input.js';
import { loadFeatureOf } from '../../../loaders/assembly/built-in-features.js';
import type { AnnotationController } from '../../../loaders/assembly/editing/annotation-controller.js';
import type { AnnotationBody } from './annotation-body.js';
import { EditElement } from './edit-element.js';
import type { AnnotationExportOptions, AnnotationFormat } from '../../../loaders/assembly/editing/annotation-export.js';

/**
 * What `<freehand-roi>` and `<measure-tool>` share.
 *
 * @fires dicom-annotation-change - An edit was committed, undone or redone: `{ cause, added, changed, removed, modified }`.
 * @fires dicom-load - The file in `src` has been read.
 * @fires dicom-warning - Part of a file was left out: `{ code, message, source }`.
 * @fires dicom-error - A file or an annotation was refused: `{ code, message, source }`.
 *
 * @csspart shape - The lines of one annotation.
 * @csspart text - Its text box.
 * @csspart bar - The buttons for the selected annotation, and the calibration form.
 * @csspart hint - What to do next, or why a stroke did nothing.
 *
 * @cssprop [--dicom-annotation-color=#ffe14d] - Lines and text of annotations that have no colour of their own.
 * @cssprop [--dicom-annotation-hover-color=#fff6bf] - The same, under the pointer.
 * @cssprop [--dicom-annotation-selected-color=#5dfc8d] - The same, when selected.
 * @cssprop [--dicom-annotation-width=1.5px] - The width of lines.
 * @cssprop [--dicom-annotation-fill-opacity=0] - How much of its colour fills a region.
 * @cssprop [--dicom-annotation-font-size=12px] - The size of text boxes.
 * @cssprop [--dicom-annotation-text-background=#000b] - Behind text boxes.
 */
export abstract class AnnotationElement extends EditElement<AnnotationBody> {
  /** What becomes of its shapes while its tool is bound to no button: `editable`, `visible` or `hidden`. */
  @property({ reflect: true, useDefault: true }) unbound: 'editable' | 'visible' | 'hidden' = 'editable';

  /** Puts the user's zooming, panning and turning in the undo history too. */
  @property({ type: Boolean, reflect: true, attribute: 'undo-view' }) undoView = false;

  /** @internal */
  protected abstract readonly availableTools: readonly string[];

  /** The scope's annotations of this element's kinds, each `{ id, type, points, closed, label, stats }` and more. */
  get annotations(): Annotation[] {
    return this.body?.controller.annotations ?? [];
  }

  /** Whether any of them, on any study, has been added, changed or deleted since it was read or saved. */
  get modified(): boolean {
    return this.body?.controller.modified ?? false;
  }

  /** Says that the last export has been stored. Without one: that its annotations on the study shown have been. */
  markSaved(): void {
    this.body?.controller.markSaved();
  }

  /** Adds an annotation from points in LPS millimetres, and returns its id. Before the series is read, it waits for that. */
  addAnnotation(annotation: AnnotationInput): string {
    const id = idOf(annotation);
    this.later((controller) => controller.add(id, annotation));
    return id;
  }

  /** Changes the label, colour, lock, visibility, points, data or finding of an annotation. */
  updateAnnotation(id: string, changes: Partial<Omit<AnnotationInput, 'type'>>): void {
    this.later((controller) => controller.change(id, changes));
  }

  /** Removes an annotation, if there is one with this id. */
  removeAnnotation(id: string): void {
    this.later((controller) => controller.remove(id));
  }

  /** Selects an annotation and takes the scope's viewports to it. Resolves to whether one of them can show it. */
  async showAnnotation(id: string): Promise<boolean> {
    return (await this.withBody()).controller.show(id);
  }

  /** Every annotation of the scope, or those in `ids`, as `json`, `csv` or `sr`. */
  async export(format: AnnotationFormat = 'json', options: AnnotationExportOptions = {}): Promise<Blob> {
    return (await this.withBody()).controller.export(format, options);
  }

  /** @internal */
  protected async createBody(): Promise<AnnotationBody> {
    const [code] = await Promise.all([import('./annotation-body.js'), loadFeatureOf('annotations')]);
    return new code.AnnotationBody(this, this.availableTools);
  }

  private later(act: (controller: AnnotationController) => void): void {
    if (this.body) return act(this.body.controller);
    const attempt = ({ controller }: AnnotationBody): void => {
      try {
        act(controller);
      } catch (thrown) {
        controller.refuse(thrown);
      }
    };
    // If the code cannot be loaded, that has been sent as an event.
    this.withBody().then(attempt, () => undefined);
  }
}
