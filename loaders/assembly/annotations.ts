import type { Attachment } from '../../core/base/attachments.js';
import { idOf } from '../../core/editing/annotations/annotation-id.js';
import { annotationCommands } from '../../core/editing/annotations/annotation-commands.js';
import type { Annotation } from '../../core/editing/annotations/annotation.js';
import type { AnnotationInput } from '../../core/editing/annotations/checked-input.js';
import { annotationPresenterOf } from '../../core/editing/annotations/display/annotation-presenter.js';
import type { Feature } from '../../core/viewport/features.js';
import type { Layer } from '../../core/viewport/layer.js';
import { MEASURE_TOOLS } from '../../core/viewport/tools/tools.js';
import type { View } from '../../core/viewport/view.js';
import { AnnotationController } from './editing/annotation-controller.js';
import type { AnnotationExportOptions, AnnotationFormat } from './editing/annotation-export.js';
import type { EditEvents, EditProperties } from './editing/edit-host.js';
import { HandleHost, type EditHandle, type HandleOwner } from './editing/handle-host.js';
import { prefetchForSaving } from './editing/prefetch.js';

const TOOLS = ['freehand-roi', ...MEASURE_TOOLS];

export type AnnotationsEvents = Omit<EditEvents, 'segmentation-change'>;

interface Properties extends EditProperties {
  hidden: boolean;
  /** The tools to offer, such as `length angle freehand-roi`. Empty offers all. */
  type: string;
  /** How shapes behave while another tool than their own is selected. */
  unbound: 'editable' | 'visible' | 'hidden';
  /** Puts the user's zooming, panning and turning in the undo history too. */
  undoView: boolean;
  /** Smooths each new contour with a B-spline. */
  smoothDraw: boolean;
  /** Smooths the stretch of a contour that an edit changes. */
  smoothEdit: boolean;
  /** The percentage of a new contour's points that are knots of its spline. Fewer is smoother. */
  drawKnotRatio: number | string;
  /** The same for an edited stretch. */
  editKnotRatio: number | string;
  /** Closes every contour, wherever its stroke ends. */
  alwaysClose: boolean;
}

const DEFAULTS: Properties = {
  src: '',
  readOnly: false,
  hidden: false,
  drafts: false,
  type: '',
  unbound: 'editable',
  undoView: false,
  smoothDraw: false,
  smoothEdit: false,
  drawKnotRatio: 40,
  editKnotRatio: 40,
  alwaysClose: false,
};

interface Members {
  /** The scope's annotations, each `{ id, type, points, closed, label, stats }` and more. */
  readonly annotations: Annotation[];
  /** Adds an annotation from points in LPS millimetres, and returns its id. Before the series is read, it waits for that. */
  addAnnotation(annotation: AnnotationInput): string;
  /** Changes the label, colour, lock, visibility, points, data or finding of an annotation. */
  updateAnnotation(id: string, changes: Partial<Omit<AnnotationInput, 'type'>>): void;
  /** Removes an annotation, if there is one with this id. */
  removeAnnotation(id: string): void;
  /** Selects an annotation and takes the scope's viewports to it. Resolves to whether one of them can show it. */
  showAnnotation(id: string): Promise<boolean>;
  /** Every annotation of the scope, or those in `ids`, as `json`, `csv` or `sr`. */
  export(format?: AnnotationFormat, options?: AnnotationExportOptions): Promise<Blob>;
}

/** What `viewport.annotations()` gives: the members of `<measure-tool>` and `<freehand-roi>`. */
export interface AnnotationsHandle extends Properties, Members, EditHandle<AnnotationsEvents> {}

/** What a viewport of `createViewport` has in place of annotation elements. */
class BuiltInAnnotations {
  readonly controller: AnnotationController;

  private readonly host: HandleHost<Properties>;
  private handle?: AnnotationsHandle;

  constructor(view: View) {
    this.host = new HandleHost(view, { ...DEFAULTS });
    this.controller = new AnnotationController(this.host, [...TOOLS, 'livewire']);
  }

  handleFor(owner: HandleOwner): AnnotationsHandle {
    const { host, controller } = this;
    const members: Members = {
      get annotations() {
        return controller.annotations;
      },
      addAnnotation(annotation) {
        host.liveView();
        const id = idOf(annotation);
        controller.add(id, annotation);
        return id;
      },
      updateAnnotation: (id, changes) => controller.change(id, changes),
      removeAnnotation: (id) => controller.remove(id),
      showAnnotation: (id) => controller.show(id),
      export: (format = 'json', options = {}) => controller.export(format, options),
    };
    this.handle ??= host.createHandle(owner, controller, members);
    return this.handle;
  }
}

const BUILT_IN: Attachment<View, BuiltInAnnotations> = {
  name: 'built-in annotations',
  create: (view) => new BuiltInAnnotations(view),
};

export const annotationsHandleOf = (view: View, owner: HandleOwner): AnnotationsHandle =>
  view.attachments.get(BUILT_IN).handleFor(owner);

function annotationsLayer(view: View): Layer {
  view.events.on('update', () => prefetchForSaving(view));
  if (view.host.editsFreely) view.attachments.get(BUILT_IN).controller.update();
  return annotationPresenterOf(view);
}

/** Contours and measurements. Their tools' presses go to the layer. */
export const feature: Feature = {
  tools: Object.fromEntries(TOOLS.map((name) => [name, { layer: 'annotations' }])),
  commands: annotationCommands,
  layers: { annotations: annotationsLayer },
};
