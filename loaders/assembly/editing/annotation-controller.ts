import { nothing } from 'lit';
import { DicomError, type Warning } from '../../../core/base/problem.js';
import { showShape } from '../../../core/editing/annotations/annotation-commands.js';
import { toAnnotation, type Annotation } from '../../../core/editing/annotations/annotation.js';
import { shapeFrom, type AnnotationInput } from '../../../core/editing/annotations/checked-input.js';
import { measurerOf } from '../../../core/editing/annotations/measurer.js';
import { liesIn } from '../../../core/editing/annotations/own-series.js';
import type { Shape } from '../../../core/editing/annotations/shape.js';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import type { ListChange } from '../../../core/editing/undoable-list.js';
import { viewPlaneOf } from '../../../core/editing/view-plane.js';
import { geometryOf } from '../../../core/viewport/shown-series.js';
import type { View } from '../../../core/viewport/view.js';
import type { FileInput } from '../../sources/read-bytes.js';
import { AttachedFiles } from './attached-files.js';
import type { EditBody } from '../../../components/shared/edits/edit-element.js';
import { FormValue } from '../../../components/shared/edits/form-value.js';
import { emit } from '../../../components/shared/events.js';
import { warn } from '../../../components/shared/warnings.js';
import type { AnnotationElement } from '../../../components/shared/edits/annotation-element.js';
import { exportAnnotations, FILE_NAMES, jsonOf, partNamed, partShown } from './annotation-export.js';
import { AnnotationImport } from './annotation-import.js';
import { optionsOf, type ElementOptions } from '../../../core/editing/annotations/options.js';
import type { Member } from '../../../core/editing/annotations/members.js';
import { overlayStyles } from '../../../core/editing/annotations/display/overlay.styles.js';
import { presenterOf, type Presenter } from '../../../core/editing/annotations/display/annotation-presenter.js';

/** What a `<measure-tool>` with several types makes of points that come without one, by their number. */
const TYPE_BY_COUNT = [undefined, 'point', 'length', 'angle', 'axes'] as const;

/** The workings of `<freehand-roi>` and `<measure-tool>`. */
export class AnnotationBody implements EditBody, Member {
  readonly styles = overlayStyles;
  options: ElementOptions;

  private readonly area = document.createElement('div');
  private readonly files: AttachedFiles;
  private readonly formValue: FormValue;
  private presenter?: Presenter;
  private markExported?: () => void;
  /** Calls that came before there were images to place points on. */
  private readonly queued: ((view: View) => void)[] = [];

  constructor(readonly host: AnnotationElement) {
    this.options = { ...optionsOf(host), complaints: [] };
    this.files = new AttachedFiles(
      host,
      new AnnotationImport(
        () => this.view,
        () => String(this.host.src).trim(),
      ),
    );
    this.formValue = new FormValue(host, () => this.asFile());
  }

  get surface(): HTMLElement | undefined {
    return this.host.for ? undefined : this.area;
  }

  get problems(): Warning[] {
    return this.files.problems;
  }

  get annotations(): Annotation[] {
    const { kinds } = optionsOf(this.host);
    const shapes = this.view ? ensureScope(this.view).shapes : [];
    return shapes.filter(({ type }) => kinds.includes(type)).map((shape) => this.toAnnotation(shape));
  }

  get modified(): boolean {
    const saved = this.view && ensureScope(this.view).saved;
    return Boolean(saved && (saved.unsaved.some(this.isOwn) || saved.unsavedCalibrations.length > 0));
  }

  private get view(): View | undefined {
    return this.host.link.viewport?.view;
  }

  private get inputs(): FileInput[] {
    const src = String(this.host.src ?? '').trim();
    return src ? [src] : [];
  }

  hostConnected(): void {
    this.hostUpdate();
  }

  hostUpdate(): void {
    const { host } = this;
    const known = this.options.complaints;
    this.options = optionsOf(host);
    for (const message of this.options.complaints.filter((each) => !known.includes(each)))
      warn(host, { code: 'invalid-attribute', message, source: '' });
    const presenter = host.link.viewport && presenterOf(host.link.viewport);
    if (presenter !== this.presenter) {
      this.presenter?.leave(this);
      this.files.again();
    }
    this.presenter = presenter;
    presenter?.join(this);
    this.formValue.update();
    this.viewChanged();
  }

  viewChanged(): void {
    const { view } = this;
    this.files.update(this.inputs);
    this.host.toggleAttribute('modified', this.modified);
    if (!view || view.load?.reading !== false || !geometryOf(view)) return;
    for (const act of this.queued.splice(0)) {
      try {
        act(view);
      } catch (error) {
        this.refuse(error);
      }
    }
  }

  shapesChanged({ cause, ...lists }: ListChange<Shape>): void {
    const { modified } = this;
    this.host.toggleAttribute('modified', modified);
    const [added, changed, removed] = [lists.added, lists.changed, lists.removed].map((shapes) =>
      shapes.filter(this.isOwn).map((shape) => this.toAnnotation(shape)),
    );
    if (cause !== 'load' && added.length + changed.length + removed.length > 0)
      emit(this.host, 'annotation-change', { cause, added, changed, removed, modified });
  }

  async loaded(): Promise<void> {
    this.host.link.find();
    this.hostUpdate();
    try {
      await this.files.settled(() => this.inputs);
    } finally {
      this.viewChanged();
      const views = this.view ? [this.view, ...ensureScope(this.view).views] : [];
      await Promise.all(views.map((view) => measurerOf(view).settled()));
      if (this.host.isConnected) await this.host.updateComplete;
      this.presenter?.finishDrawing();
    }
  }

  add(id: string, given: AnnotationInput): void {
    const { kinds } = optionsOf(this.host);
    const byCount = given?.closed ? 'rectangle' : TYPE_BY_COUNT[given?.points?.length];
    const type = given?.type ?? (kinds.length > 1 && byCount && kinds.includes(byCount) ? byCount : kinds[0]);
    const input = { ...given, type } as Parameters<typeof shapeFrom>[1];
    this.whenRead((view) => {
      const seriesGeometry = geometryOf(view)!;
      const referenceVolume = viewPlaneOf(view) ?? {
        seriesGeometry,
        frameOfReference: [...seriesGeometry.stacks.keys()][0],
      };
      ensureScope(view).shapeList.edit([shapeFrom(id, input, referenceVolume)]);
    });
  }

  change(id: string, changes: object): void {
    this.inTurn((view) => view.run('update-annotation', { ...changes, id: String(id) }));
  }

  remove(id: string): void {
    this.inTurn((view) => ensureScope(view).shapeList.edit([], [id]));
  }

  async show(id: string): Promise<boolean> {
    await this.host.settled().catch(() => undefined);
    const shape = this.view && ensureScope(this.view).shapeList.get(id);
    if (!shape) throw new DicomError('invalid-command', `There is no annotation with the id "${id}".`);
    return showShape(this.view, shape);
  }

  /** For a call that was made before this code had come, and so cannot throw. */
  refuse(thrown: unknown): void {
    this.files.fail(thrown, '', '');
  }

  run(command: string): void {
    this.view?.run(command);
  }

  async import(files: FileInput[], stored?: boolean): Promise<void> {
    await this.started();
    await this.files.import(files, stored);
  }

  async export(format: string, ids: string[] | undefined): Promise<Blob> {
    await this.started();
    await this.loaded().catch(() => undefined);
    const { blob, warnings, markSaved } = await exportAnnotations(this.view, format, (view) => partNamed(view, ids));
    if (warnings.length > 0) this.files.report(warnings);
    this.markExported = markSaved;
    return blob;
  }

  markSaved(): void {
    const { view, markExported } = this;
    this.markExported = undefined;
    if (markExported) markExported();
    else if (view) ensureScope(view).saved.mark(partShown(view, this.isOwn));
    this.host.toggleAttribute('modified', this.modified);
  }

  render(): unknown {
    return this.surface ?? nothing;
  }

  private async started(): Promise<void> {
    this.host.link.find();
    await this.host.link.viewport?.element.started();
  }

  private asFile(): File | undefined {
    const { view } = this;
    return view && new File([jsonOf(view, ensureScope(view))], FILE_NAMES.json, { type: 'application/json' });
  }

  private toAnnotation(shape: Shape): Annotation {
    const view = this.view!;
    const measurer = measurerOf(view);
    return toAnnotation(
      shape,
      (liesIn(shape, geometryOf(view)) ? measurer.read(shape) : measurer.readOwn(shape)).stats,
    );
  }

  /** Kinds that no element of the viewport has are the first one's. */
  private readonly isOwn = ({ type }: Shape): boolean =>
    this.options.kinds.includes(type) || this.presenter?.members.ownerOf(type) === this;

  private whenRead(act: (view: View) => void): void {
    const { view } = this;
    this.hostUpdate();
    if (view?.load?.reading === false && geometryOf(view)) act(view);
    else this.queued.push(act);
  }

  /** After the calls that are still waiting, if there are any. */
  private inTurn(act: (view: View) => void): void {
    if (this.view && this.queued.length === 0) act(this.view);
    else this.whenRead(act);
  }
}
