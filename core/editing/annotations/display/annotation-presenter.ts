import { html, nothing, render } from 'lit';
import type { Warning } from '../../../base/problem.js';
import { t } from '../../../base/text/translate.js';
import { Editor, isDrawingTool } from '../editor.js';
import { meanOf } from '../figures.js';
import type { Hit } from '../hits.js';
import { KeyboardEditing } from '../keyboard-editing.js';
import { measurerOf, seriesOfScope } from '../measurer.js';
import { giveContentKeys, hasNameKeys } from '../name-keys.js';
import { ownSeriesOf } from '../own-series.js';
import { PointerEditing } from '../pointer-editing.js';
import type { AnnotationType, Shape } from '../shape.js';
import { ensureScope } from '../../scope-membership.js';
import type { Scope } from '../../scope.js';
import type { ListChange } from '../../undoable-list.js';
import { ViewHistory } from '../../view-history.js';
import { viewPlaneOf, type ViewPlane } from '../../view-plane.js';
import { apart } from '../../../geometry/plane-basis.js';
import { subtract, type Vec2, type Vec3 } from '../../../geometry/vector.js';
import { calibrationKeyOf } from '../../../series/frame-of-reference.js';
import type { SeriesGeometry } from '../../../series/series-geometry.js';
import { geometryOf, imagesOfScope } from '../../../viewport/shown-series.js';
import type { Gesture } from '../../../viewport/tools/tools.js';
import type { View } from '../../../viewport/view.js';
import type { RequestCommand } from '../../../../components/shared/controls/widgets.js';
import { offerHistory } from '../../history-controls.js';
import { focusPicture, watchViewports } from '../../../../components/shared/edits/scope-members.js';
import { SpareSurface } from '../../dom/spare-surface.js';
import { emit } from '../../../../components/shared/events.js';
import type { Viewport } from '../../../../components/shared/viewport/viewport-link.js';
import { calibrationBar, selectionBar } from './bars.js';
import { lookOf, paintItems, paintLines, type Look } from './canvas-overlay.js';
import { spoken } from './describe.js';
import { drawingOf, type Item } from './drawing.js';
import { Members, type Member } from '../members.js';
import { renderItems } from './overlay.js';
import { overlayStyles } from './overlay.styles.js';
import type { Font } from './text-boxes.js';
import { toolButtons } from './tool-buttons.js';

/** Milliseconds between slices within which the reader is scrolling. Text then waits, as it could not be read anyway. */
const SCROLLING = 150;

/** CSS pixels. */
const GRIP_REACH = 12;
const BAR_HEIGHT = 44;

/** Shows the annotations of its scope in one viewport, and hands the reader's input to the editor. */
export class Presenter {
  readonly members: Members;

  private readonly view: View;
  private readonly editor: Editor;
  private readonly pointer: PointerEditing;
  private readonly keyboard: KeyboardEditing;
  private readonly viewHistory: ViewHistory;
  private readonly spare: SpareSurface;
  private looks = new WeakMap<HTMLElement, Look>();
  private readonly tied = new WeakMap<SeriesGeometry, readonly Shape[]>();
  private onCanvas = false;
  private scope?: Scope;
  private items: Item[] = [];
  private surfaces: HTMLElement[] = [];
  private pointedAt?: Vec2;
  private hit?: Hit;
  /** The shape whose bar the reader has opened in this viewport. */
  private opened?: string;
  private askedFor?: Shape;
  private lastSlice = { index: -1, time: -Infinity };
  private stopListening?: () => void;
  private blank = false;
  private scrollTimer?: ReturnType<typeof setTimeout>;

  constructor(private readonly viewport: Viewport) {
    const { element, view } = viewport;
    this.view = view;
    this.members = new Members(viewport);
    this.editor = new Editor(view, this.members);
    this.pointer = new PointerEditing(this.editor, (at) => this.partAt(at));
    this.keyboard = new KeyboardEditing(this.editor, (shape) => this.textOffsetOf(shape));
    this.viewHistory = new ViewHistory(view);
    this.spare = new SpareSurface(viewport, overlayStyles);
    element.addEventListener('focusout', () => this.keyboard.release());
    view.layers.add({ drawing: this, input: this, status: this, controls: this });
  }

  get tool(): string | undefined {
    return this.members.tools[0];
  }

  get cursor(): string | undefined {
    const { view, editor } = this;
    const hit = editor.edit ? undefined : this.hover();
    const movable = hit && hit.part !== 'inside' && (hit.part === 'text' || editor.canEdit(hit.shape));
    const redraws = hit?.shape.type === 'freehand' && hit.part === 'line' && view.tool === 'freehand-roi';
    if (movable && !redraws) return hit.part === 'handle' ? 'pointer' : 'move';
    return !view.is3d && isDrawingTool(view.tool) && this.members.offers(view.tool) ? 'crosshair' : undefined;
  }

  join(member: Member): void {
    this.members.add(member);
    this.looks = new WeakMap();
    this.listen();
    this.view.requestUpdate();
  }

  leave(member: Member): void {
    this.editor.finish();
    this.members.delete(member);
    this.view.requestUpdate();
  }

  grab(at: Vec2, tool: string, event: PointerEvent): Gesture | undefined {
    this.keyboard.release();
    if (this.scrollTimer) this.finishDrawing();
    const gesture = this.pointer.grab(at, tool, event);
    const { editor } = this;
    const before = editor.scope.shapes;
    const open = (): void => {
      // A click on a shape, as against drawing or dragging it.
      this.opened = editor.scope.shapes === before ? editor.scope.selected?.id : undefined;
      this.view.requestUpdate();
    };
    if (!gesture) {
      open();
      return undefined;
    }
    return {
      move: (move) => gesture.move(move),
      end: (cancelled) => {
        gesture.end?.(cancelled);
        return open();
      },
    };
  }

  key(event: KeyboardEvent): boolean {
    if (this.scrollTimer && !/^(Arrow|Page)/.test(event.key)) this.finishDrawing();
    return this.keyboard.handle(event);
  }

  controls(): unknown {
    return toolButtons(this.view, this.members.tools, this.request);
  }

  problems(): Warning[] {
    return this.members.all.flatMap(({ problems }) => problems);
  }

  async loaded(): Promise<void> {
    await measurerOf(this.view).settled();
    this.finishDrawing();
  }

  /** While the reader scrolls, lines go straight on the canvas, which is far cheaper than changing the page. */
  paint(context: CanvasRenderingContext2D): void {
    const viewPlane = this.scrollTimer && viewPlaneOf(this.view);
    this.onCanvas = Boolean(viewPlane);
    if (viewPlane)
      paintLines(context, drawingOf(this.editor, viewPlane, {}), (shape) => this.lookOf(this.surfaceOf(shape.type)));
  }

  paintOver(context: CanvasRenderingContext2D): void {
    this.finishDrawing();
    for (const surface of this.surfaces) paintItems(context, this.itemsOn(surface), this.lookOf(surface));
  }

  /** Shows the text that scrolling has held back. */
  finishDrawing(): void {
    clearTimeout(this.scrollTimer);
    this.scrollTimer = undefined;
    this.lastSlice.time = -Infinity;
    if (this.onCanvas) this.view.painter.invalidate();
    this.looks = new WeakMap();
    this.update();
  }

  /** Call it whenever the viewport has been updated, added or removed. */
  update(): void {
    const { view, editor, members, viewport } = this;
    this.listen();
    editor.watch();
    this.tieToImages();
    for (const member of members.all) member.viewChanged();
    offerHistory(viewport, this, members.tools.length > 0);
    this.viewHistory.watch(members.all.some(({ host }) => host.undoView));
    const viewPlane = viewport.element.isConnected ? viewPlaneOf(view) : undefined;
    const frameOfReference = viewPlane?.frameOfReference ?? geometryOf(view)?.stacks.keys().next().value;
    const calibration =
      frameOfReference === undefined ? undefined : editor.scope.calibrations[calibrationKeyOf(frameOfReference)];
    if (calibration !== view.calibration) {
      view.calibration = calibration;
      view.requestUpdate();
    }
    this.watchScrolling();
    this.draw(viewPlane);
  }

  /** Shapes that were read before their images learn which series they are on, while that is still shown. */
  private tieToImages(): void {
    const { view, editor } = this;
    const seriesGeometry = view.load?.reading === false ? geometryOf(view) : undefined;
    if (!seriesGeometry || this.tied.get(seriesGeometry) === editor.scope.shapes) return;
    if (hasNameKeys(editor.scope)) giveContentKeys(editor.scope, imagesOfScope([view]));
    const shown = seriesOfScope(view);
    for (const shape of editor.scope.shapes) ownSeriesOf(shape, shown);
    this.tied.set(seriesGeometry, editor.scope.shapes);
  }

  private listen(): void {
    const scope = this.viewport.element.isConnected ? ensureScope(this.view) : undefined;
    scope?.setAnnotationUser(this, this.members.all.length > 0);
    if (scope === this.scope) return;
    this.scope?.setAnnotationUser(this, false);
    this.stopListening?.();
    this.stopListening = scope?.events.on('shapes-change', this.onShapes);
    this.scope = scope;
  }

  private readonly onShapes = (change: ListChange<Shape>): void => {
    this.pointedAt = undefined;
    for (const member of this.members.all) member.shapesChanged(change);
  };

  private readonly request: RequestCommand = (command, options) =>
    emit(this.viewport.element, 'command', { command, options });

  private watchScrolling(): void {
    const index = this.view.scene?.shownSlice ?? -1;
    if (index === this.lastSlice.index) return;
    const time = performance.now();
    clearTimeout(this.scrollTimer);
    this.scrollTimer =
      time - this.lastSlice.time < SCROLLING ? setTimeout(() => this.finishDrawing(), SCROLLING) : undefined;
    this.lastSlice = { index, time };
    this.pointedAt = this.hit = undefined;
  }

  /** What is under the pointer. */
  private hover(): Hit | undefined {
    const { pointer, tool, painter } = this.view;
    if (pointer === this.pointedAt && pointer) return this.hit;
    this.pointedAt = pointer;
    this.pointer.hover(pointer);
    const idle = pointer && !this.scrollTimer && !painter.interacting && !this.editor.edit;
    return (this.hit = idle ? this.pointer.hit(pointer, tool) : undefined);
  }

  private partAt(at: Vec2): (Hit & { center: Vec2 }) | undefined {
    const gripped = this.items.find(({ grip }) => grip && apart(grip, at) <= GRIP_REACH);
    if (gripped) return { shape: gripped.shape, part: 'grip', index: 0, center: gripped.grip! };
    const within = ({ text }: Item): boolean =>
      Boolean(text && at.every((along, axis) => along >= text.box[axis] && along <= text.box[axis + 2]));
    const item = this.items.findLast(within);
    const shape = item && this.editor.scope.shapeList.get(item.shape.id);
    return shape && { shape, part: 'text', index: 0, center: item.text!.center };
  }

  private textOffsetOf({ id, points, textOffset = [0, 0, 0] }: Shape): Vec3 {
    const center = this.items.find(({ shape }) => shape.id === id)?.text?.center;
    return center ? subtract(this.view.canvasToWorld(center)!, meanOf(points)) : textOffset;
  }

  private surfaceOf(type?: AnnotationType): HTMLElement {
    return (
      (type && this.members.ownerOf(type)?.surface) ??
      this.members.all.find(({ surface }) => surface)?.surface ??
      this.spare.element
    );
  }

  private itemsOn(surface: HTMLElement): Item[] {
    return this.items.filter(({ shape }) => this.surfaceOf(shape.type) === surface);
  }

  private lookOf(surface: HTMLElement): Look {
    const look = this.looks.get(surface) ?? lookOf(surface);
    if (surface.isConnected) this.looks.set(surface, look);
    return look;
  }

  private draw(viewPlane: ViewPlane | undefined): void {
    const { editor, members } = this;
    if (this.scrollTimer && this.blank) return;
    this.blank = Boolean(this.scrollTimer);
    const fontOf = ({ type }: Shape): Font => this.lookOf(this.surfaceOf(type));
    this.items =
      viewPlane && !this.scrollTimer ? drawingOf(editor, viewPlane, { hovered: this.hover()?.shape.id, fontOf }) : [];
    const main = this.surfaceOf();
    const surfaces = [...new Set([main, ...members.all.flatMap(({ surface }) => surface ?? [])])];
    for (const old of this.surfaces) if (!surfaces.includes(old)) render(nothing, old);
    this.surfaces = surfaces;
    for (const surface of surfaces) {
      const isMain = surface === main && viewPlane;
      render(
        html`${renderItems(this.itemsOn(surface), isMain ? this.marks() : [])}${isMain ? this.renderAids(viewPlane) : nothing}`,
        surface,
      );
    }
    const { toLabel, calibrationLine } = editor;
    if (toLabel ?? (calibrationLine && calibrationLine !== this.askedFor))
      main.querySelector<HTMLInputElement>('input[type=text]')?.focus();
    editor.toLabel = undefined;
    this.askedFor = calibrationLine;
  }

  private marks(): Vec2[] {
    const { cursor, grip } = this.keyboard;
    const item = grip === undefined ? undefined : this.items.find(({ state }) => state === 'selected');
    const point = typeof grip === 'number' && item ? [item.shape.points, ...item.shape.holes].flat()[grip] : cursor;
    const at = point ? this.view.worldToCanvas(point) : grip === 'text' && item?.text?.link[1];
    return at ? [at] : [];
  }

  /** The bar, the hint, and what a screen reader hears. */
  private renderAids(viewPlane: ViewPlane): unknown {
    const { editor, viewport } = this;
    const { calibrationLine, hint, scope } = editor;
    const item = editor.edit ? undefined : this.items.find(({ state }) => state === 'selected');
    const focused = viewport.element.matches(':focus-within');
    this.opened = editor.toLabel ?? this.opened;
    const wanted = item && (this.opened === item.shape.id || (focused && viewport.element.controls));
    const low = Boolean(item && item.bounds[1] < BAR_HEIGHT + 24 && !hint);
    const context = { editor, request: this.request, low, done: () => focusPicture(viewport) };
    const editable = wanted && this.members.accessTo(item.shape.type) === 'editable';
    const selected = focused && !this.scrollTimer && item && scope.selected;
    return html`${calibrationLine ? calibrationBar(calibrationLine, context) : editable ? selectionBar(item.shape, context) : nothing}
      ${hint ? html`<div class="hint" part="hint" aria-hidden="true">${t(hint)}</div>` : nothing}
      <div class="spoken" aria-live="polite">
        ${hint && t(hint)}
        ${selected ? spoken(selected, measurerOf(this.view).read(selected, viewPlane.slice)) : nothing}
      </div>`;
  }
}

const presenters = new WeakMap<View, Presenter>();

export function presenterOf(viewport: Viewport): Presenter {
  if (!presenters.has(viewport.view)) presenters.set(viewport.view, new Presenter(viewport));
  return presenters.get(viewport.view)!;
}

// A viewport without tools of its own still shows what its scope holds.
watchViewports((viewport) => {
  const { view, element } = viewport;
  const scope = element.isConnected ? ensureScope(view) : undefined;
  if (presenters.has(view) || scope?.shapes.length || Object.keys(scope?.calibrations ?? {}).length)
    presenterOf(viewport).update();
});
