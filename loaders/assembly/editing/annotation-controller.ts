import { DicomError } from '../../../core/base/problem.js';
import { addShape, showShape } from '../../../core/editing/annotations/annotation-commands.js';
import { toAnnotation, type Annotation } from '../../../core/editing/annotations/annotation.js';
import type { AnnotationInput, TypedInput } from '../../../core/editing/annotations/checked-input.js';
import {
  annotationPresenterOf,
  type AnnotationPresenter,
} from '../../../core/editing/annotations/display/annotation-presenter.js';
import { measurerOf } from '../../../core/editing/annotations/measurer.js';
import type { AnnotationMember } from '../../../core/editing/annotations/members.js';
import { parseOptions, type AnnotationOptions, type GivenOptions } from '../../../core/editing/annotations/options.js';
import { liesIn } from '../../../core/editing/annotations/own-series.js';
import type { AnnotationType, Shape } from '../../../core/editing/annotations/shape.js';
import type { SavedPart } from '../../../core/editing/saved-shapes.js';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import type { ListChange } from '../../../core/editing/undoable-list.js';
import { geometryOf } from '../../../core/viewport/shown-series.js';
import type { View } from '../../../core/viewport/view.js';
import type { FileInput } from '../../sources/read-bytes.js';
import { exportAnnotations, FILE_NAMES, jsonOf, partNamed, partShown } from './annotation-export.js';
import type { AnnotationExportOptions } from './annotation-export.js';
import { AnnotationImport } from './annotation-import.js';
import { AttachedFiles } from './attached-files.js';
import { EditController } from './edit-controller.js';
import type { EditHost, EditProperties } from './edit-host.js';

export interface AnnotationProperties extends EditProperties, GivenOptions {
  undoView: boolean;
}

/** A call that needs images to place its points on. */
type Call = (view: View) => void;

const TYPE_BY_COUNT = [undefined, 'point', 'length', 'angle', 'axes'] as const;

/** The type for points that come without one: the one of `types` that their number suggests, or else the first. */
function typeFor(given: AnnotationInput | undefined, types: AnnotationType[]): AnnotationType {
  const count = given?.points?.length ?? 0;
  const closedType = count !== 4 && types.includes('freehand') ? 'freehand' : 'rectangle';
  const suggested = given?.closed ? closedType : TYPE_BY_COUNT[count];
  return suggested && types.includes(suggested) ? suggested : types[0];
}

/** The numbers are those of the series shown if the shape lies in it, and else of the series that it was drawn on. */
function annotationIn(view: View, shape: Shape): Annotation {
  const measurer = measurerOf(view);
  const { stats } = liesIn(shape, geometryOf(view)) ? measurer.read(shape) : measurer.readOwn(shape);
  return toAnnotation(shape, stats);
}

/** The workings of `<freehand-roi>`, `<measure-tool>` and `viewport.annotations()`. */
export class AnnotationController extends EditController<AnnotationProperties> implements AnnotationMember {
  options: AnnotationOptions;

  protected readonly files: AttachedFiles;

  private presenter?: AnnotationPresenter;
  private markExported?: () => void;
  /** Calls that came before there were images. */
  private readonly queued: Call[] = [];

  /** `available` are the tools that the `type` property chooses among. */
  constructor(
    host: EditHost<AnnotationProperties>,
    private readonly available: readonly string[],
  ) {
    super(host);
    this.options = { ...this.optionsNow, complaints: [] };
    const consumer = new AnnotationImport(
      () => host.view,
      () => host.inputs[0],
    );
    this.files = new AttachedFiles(host, consumer);
  }

  get properties(): AnnotationProperties {
    return this.host.properties;
  }

  get annotations(): Annotation[] {
    const { view } = this.host;
    if (!view) return [];
    const { types } = this.optionsNow;
    const shapes = ensureScope(view).shapes.filter(({ type }) => types.includes(type));
    return shapes.map((shape) => annotationIn(view, shape));
  }

  get modified(): boolean {
    const saved = this.host.view && ensureScope(this.host.view).saved;
    return Boolean(saved && (saved.unsaved.some(this.isOwn) || saved.unsavedCalibrations.length > 0));
  }

  /** An element calls `update` only a moment after a property has been set. */
  private get optionsNow(): AnnotationOptions {
    return parseOptions(this.host.properties, this.available);
  }

  update(): void {
    const { host } = this;
    const known = this.options.complaints;
    this.options = this.optionsNow;
    for (const message of this.options.complaints.filter((each) => !known.includes(each)))
      host.warn({ code: 'invalid-attribute', message, source: '' });
    if (this.followView()) {
      this.presenter?.leave(this);
      this.presenter = host.view && annotationPresenterOf(host.view);
      this.files.again();
    }
    this.presenter?.join(this);
    this.viewChanged();
  }

  viewChanged(): void {
    const { view } = this.host;
    this.files.update();
    this.followDrafts();
    this.host.editsChanged?.();
    if (view?.load?.reading !== false || !geometryOf(view)) return;
    for (const call of this.queued.splice(0)) {
      try {
        call(view);
      } catch (error) {
        this.refuse(error);
      }
    }
  }

  shapesChanged({ cause, ...lists }: ListChange<Shape>): void {
    const { view } = this.host;
    this.host.editsChanged?.();
    if (!view) return;
    const [added, changed, removed] = [lists.added, lists.changed, lists.removed].map((shapes) =>
      shapes.filter(this.isOwn).map((shape) => annotationIn(view, shape)),
    );
    if (cause !== 'load' && added.length + changed.length + removed.length > 0)
      this.host.emit('annotation-change', { cause, added, changed, removed, modified: this.modified });
  }

  add(id: string, given: AnnotationInput): void {
    const input = { ...given, type: given?.type ?? typeFor(given, this.optionsNow.types) } as TypedInput;
    this.whenRead((view) => addShape(view, id, input));
  }

  change(id: string, changes: object): void {
    this.inTurn((view) => view.run('update-annotation', { ...changes, id: String(id) }));
  }

  remove(id: string): void {
    this.inTurn((view) => ensureScope(view).shapeList.edit([], [id]));
  }

  async show(id: string): Promise<boolean> {
    await this.settled().catch(() => undefined);
    const { view } = this.host;
    const shape = view && ensureScope(view).shapeList.get(id);
    if (!shape) throw new DicomError('invalid-command', `There is no annotation with the id "${id}".`);
    return showShape(view, shape);
  }

  /** Reports the failure of a call that had to wait, and so cannot throw. */
  refuse(thrown: unknown): void {
    this.files.fail(thrown, '', '');
  }

  async import(file: FileInput, stored?: boolean): Promise<void> {
    await this.started();
    await this.files.import(file, stored);
  }

  async export(format: string, { ids, ohif }: AnnotationExportOptions): Promise<Blob> {
    await this.ready();
    const choose = (view: View): SavedPart => partNamed(view, ids);
    const { blob, warnings, markSaved } = await exportAnnotations(this.host.view, format, choose, ohif);
    if (warnings.length > 0) this.files.report(warnings);
    this.markExported = markSaved;
    return blob;
  }

  markSaved(): void {
    const { markExported } = this;
    const { view } = this.host;
    this.markExported = undefined;
    if (markExported) markExported();
    else if (view) ensureScope(view).saved.mark(partShown(view, this.isOwn));
    this.host.editsChanged?.();
  }

  /** The scope's annotations as JSON, at once, for a form that is being submitted. */
  asFile(): File | undefined {
    const { view } = this.host;
    return view && new File([jsonOf(view, ensureScope(view))], FILE_NAMES.json, { type: 'application/json' });
  }

  protected async finishWork(): Promise<void> {
    const { view } = this.host;
    this.viewChanged();
    const views = view ? [view, ...ensureScope(view).views] : [];
    await Promise.all(views.map((each) => measurerOf(each).settled()));
    await this.host.updated?.();
    this.presenter?.finishDrawing();
  }

  /** Types that no member of the viewport has belong to the first member. */
  private readonly isOwn = ({ type }: Shape): boolean =>
    this.options.types.includes(type) || this.presenter?.policy.ownerOf(type) === this;

  private whenRead(call: Call): void {
    const { view } = this.host;
    this.update();
    if (view?.load?.reading === false && geometryOf(view)) call(view);
    else this.queued.push(call);
  }

  /** After the calls that are still waiting, if there are any. */
  private inTurn(call: (view: View) => void): void {
    const { view } = this.host;
    if (view && this.queued.length === 0) call(view);
    else this.whenRead(call);
  }
}
