// Shows annotations in a viewport, as plain DOM. drawing.ts works out the lines and text boxes, overlay.ts and bars.ts
// describe their elements, and canvas-overlay.ts paints the same for scrolling and for a saved picture.

import type { Attachment } from '../../../base/attachments.js';
import { t } from '../../../base/text/translate.js';
import type { Child } from '../../../viewport/dom/elements.js';
import type { ToolGroup } from '../../../viewport/layer.js';
import { targetInSeries } from '../../calibration-keys.js';
import { Presenter } from '../../presenter.js';
import { isInPage, membershipOf } from '../../scope-membership.js';
import type { Scope } from '../../scope.js';
import type { Picked } from '../../../viewport/pick.js';
import { toAnnotation } from '../annotation.js';
import { Editor, isDrawingTool, REACH } from '../editor.js';
import { meanOf } from '../figures.js';
import { hitAt, type Hit } from '../hits.js';
import { KeyboardEditing } from '../keyboard-editing.js';
import { measurerOf, seriesOfScope } from '../measurer.js';
import { giveContentKeys, hasNameKeys } from '../name-keys.js';
import { CONTOUR_TOOLS } from '../options.js';
import { ownSeriesOf } from '../own-series.js';
import { PointerEditing } from '../pointer-editing.js';
import type { AnnotationType, Shape } from '../shape.js';
import { ViewHistory } from '../../view-history.js';
import { viewPlaneOf, type ViewPlane } from '../../view-plane.js';
import { apart } from '../../../geometry/plane-basis.js';
import { subtract, type Vec2, type Vec3 } from '../../../geometry/vector.js';
import type { SeriesGeometry } from '../../../series/series-geometry.js';
import { geometryOf, imagesOfScope } from '../../../viewport/shown-series.js';
import type { Gesture } from '../../../viewport/tools/tools.js';
import type { View } from '../../../viewport/view.js';
import { calibrationBar, selectionBar } from './bars.js';
import { paintItems, paintLines, readCanvasStyle, type CanvasStyle } from './canvas-overlay.js';
import { spoken } from './describe.js';
import { drawingOf, type Item } from './drawing.js';
import { MemberPolicy, type AnnotationMember } from '../members.js';
import { renderItems } from './overlay.js';
import { overlayStyles } from './overlay.styles.js';
import type { Font } from './text-boxes.js';
import { drawingToolGroups } from './tool-buttons.js';

/** Slices that follow each other within this many milliseconds count as scrolling. Text is left out meanwhile. */
const SCROLLING = 150;

/** CSS pixels. */
const GRIP_REACH = 12;
const BAR_HEIGHT = 44;

/** Shows the annotations of its scope in one viewport, and hands the user's input to the editor. */
export class AnnotationPresenter extends Presenter<AnnotationMember> {
  readonly policy: MemberPolicy;

  private readonly editor: Editor;
  private readonly pointer: PointerEditing;
  private readonly keyboard: KeyboardEditing;
  private readonly viewHistory: ViewHistory;
  private canvasStyles = new WeakMap<HTMLElement, CanvasStyle>();
  /** The series whose images the scope's shapes have been tied to, since the shapes last changed. */
  private tiedTo = new WeakSet<SeriesGeometry>();
  private linesOnCanvas = false;
  private items: Item[] = [];
  private pointedAt?: Vec2;
  private hit?: Hit;
  /** The id of the shape whose bar the user has opened in this viewport. */
  private opened?: string;
  /** The calibration line whose form has been given the focus. */
  private askedFor?: Shape;
  private lastSlice = { index: -1, time: -Infinity };
  /** The surfaces have been emptied for scrolling. */
  private blank = false;
  /** Set while the user is scrolling. */
  private scrollTimer?: ReturnType<typeof setTimeout>;

  constructor(view: View) {
    super(view, overlayStyles);
    this.policy = new MemberPolicy(view, () => this.members);
    this.editor = new Editor(view, this.policy);
    this.pointer = new PointerEditing(this.editor, (at) => this.partAt(at));
    this.keyboard = new KeyboardEditing(this.editor, (shape) => this.textOffsetOf(shape));
    this.viewHistory = new ViewHistory(view);
    this.followScope((scope) => this.listenTo(scope));
  }

  /** An element's first tool is its viewport's default. `createViewport` offers every tool, so it has no such default. */
  get tool(): string | undefined {
    return this.view.host.editsFreely ? undefined : this.policy.tools[0];
  }

  get cursor(): string | undefined {
    const { view, editor } = this;
    const hit = editor.edit ? undefined : this.hover();
    const movable = hit && hit.part !== 'inside' && (hit.part === 'text' || editor.canEdit(hit.shape));
    const redraws = hit?.shape.type === 'freehand' && hit.part === 'line' && view.tool === 'freehand-roi';
    if (movable && !redraws) return hit.part === 'handle' ? 'pointer' : 'move';
    return !view.is3d && isDrawingTool(view.tool) && this.policy.offers(view.tool) ? 'crosshair' : undefined;
  }

  get keyCursor(): Vec2 | undefined {
    return (this.keyboard.cursor && this.view.worldToCanvas(this.keyboard.cursor)) ?? undefined;
  }

  protected get canEdit(): boolean {
    return this.policy.tools.length > 0;
  }

  private get surfaces(): HTMLElement[] {
    return [...new Set([this.mainSurface, ...this.members.flatMap(({ surface }) => surface ?? [])])];
  }

  override join(member: AnnotationMember): void {
    super.join(member);
    this.canvasStyles = new WeakMap();
    this.reportMembers();
  }

  override leave(member: AnnotationMember): void {
    this.editor.finish();
    super.leave(member);
    this.reportMembers();
  }

  grab(at: Vec2, tool: string, event: PointerEvent): Gesture | undefined {
    this.keyboard.release();
    if (this.scrollTimer) this.finishDrawing();
    const gesture = this.pointer.grab(at, tool, event);
    const { editor } = this;
    const before = editor.scope.shapes;
    const open = (): void => {
      // A click on a shape opens its bar. Drawing or dragging it does not.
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
        open();
      },
    };
  }

  key(event: KeyboardEvent): boolean {
    if (this.scrollTimer && !/^(Arrow|Page)/.test(event.key)) this.finishDrawing();
    return this.keyboard.handle(event);
  }

  lacks(tool: string): string | undefined {
    const isContour = CONTOUR_TOOLS.includes(tool);
    const isOffered = this.members.some(({ options }) => options.tools.includes(tool));
    if (isOffered || !(isContour || isDrawingTool(tool))) return undefined;
    return isContour ? 'freehand-roi' : 'measure-tool';
  }

  pick(picked: Picked, at: Vec2): void {
    const { view, editor } = this;
    const viewPlane = viewPlaneOf(view);
    if (!viewPlane) return;
    const hit = hitAt(view, viewPlane, editor.placedOn(viewPlane), at, REACH);
    const { shape } = (hit?.part === 'inside' || !hit ? (this.partAt(at) ?? hit) : hit) ?? {};
    const kept = editor.scope.shapeList.get(shape?.id);
    if (kept) picked.annotation = toAnnotation(kept, measurerOf(view).read(kept, viewPlane.slice).stats);
  }

  toolGroups(): ToolGroup[] {
    return this.view.is3d ? [] : drawingToolGroups(this.policy.tools);
  }

  async loaded(): Promise<void> {
    await measurerOf(this.view).settled();
    this.finishDrawing();
  }

  /** While the user scrolls, lines go straight on the canvas, which is far cheaper than changing the page. */
  paint(context: CanvasRenderingContext2D): void {
    const viewPlane = this.scrollTimer && viewPlaneOf(this.view);
    this.linesOnCanvas = Boolean(viewPlane);
    if (viewPlane)
      paintLines(context, drawingOf(this.editor, viewPlane, {}), (shape) =>
        this.canvasStyleOf(this.surfaceOf(shape.type)),
      );
  }

  paintOver(context: CanvasRenderingContext2D): void {
    this.finishDrawing();
    for (const surface of this.surfaces) paintItems(context, this.itemsOn(surface), this.canvasStyleOf(surface));
  }

  /** Shows the text that scrolling has held back. */
  finishDrawing(): void {
    clearTimeout(this.scrollTimer);
    this.scrollTimer = undefined;
    this.lastSlice.time = -Infinity;
    if (this.linesOnCanvas) this.view.painter.invalidate();
    this.canvasStyles = new WeakMap();
    this.update();
  }

  protected checkEdit(): void {
    this.editor.watch();
    this.tieToImages();
  }

  protected releaseKeys(): void {
    this.keyboard.release();
  }

  protected draw(): void {
    const viewPlane = isInPage(this.view) ? viewPlaneOf(this.view) : undefined;
    this.viewHistory.watch(this.members.some(({ properties }) => properties.undoView));
    this.applyCalibration(viewPlane);
    this.watchScrolling();
    this.drawOn(viewPlane);
  }

  /** The view's scale bar needs to know the calibration. */
  private applyCalibration(viewPlane: ViewPlane | undefined): void {
    const { view, editor } = this;
    const series = geometryOf(view);
    const frameOfReference = viewPlane?.frameOfReference ?? series?.stacks.keys().next().value;
    const calibration =
      series && frameOfReference ? editor.scope.calibrationOf(targetInSeries(frameOfReference, series)) : undefined;
    if (calibration !== view.calibration) {
      view.calibration = calibration;
      view.requestUpdate();
    }
  }

  /** Shapes that were read before their images learn which series they are on, while that is still shown. */
  private tieToImages(): void {
    const { view, editor } = this;
    const seriesGeometry = view.load?.reading === false ? geometryOf(view) : undefined;
    if (!seriesGeometry || this.tiedTo.has(seriesGeometry)) return;
    if (hasNameKeys(editor.scope)) {
      const others = [...editor.scope.views].filter((other) => other !== view && other.load?.reading === false);
      giveContentKeys(editor.scope, imagesOfScope([view, ...others]));
    }
    const shown = seriesOfScope(view);
    for (const shape of editor.scope.shapes) ownSeriesOf(shape, shown);
    this.tiedTo.add(seriesGeometry);
  }

  /** Returns a function that stops listening. */
  private listenTo(scope: Scope): () => void {
    this.tiedTo = new WeakSet();
    this.reportMembers();
    const stop = scope.events.on('shapes-change', (change) => {
      this.tiedTo = new WeakSet();
      this.pointedAt = undefined;
      for (const member of this.members) member.shapesChanged(change);
    });
    return () => {
      stop();
      scope.setAnnotationUser(this, false);
    };
  }

  private reportMembers(): void {
    membershipOf(this.view).joined?.setAnnotationUser(this, this.members.length > 0);
  }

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
    if (gripped?.grip) return { shape: gripped.shape, part: 'grip', index: 0, center: gripped.grip };
    const within = ({ text }: Item): boolean =>
      Boolean(text && at.every((along, axis) => along >= text.box[axis] && along <= text.box[axis + 2]));
    const item = this.items.findLast(within);
    if (!item?.text) return undefined;
    const shape = this.editor.scope.shapeList.get(item.shape.id);
    return shape && { shape, part: 'text', index: 0, center: item.text.center };
  }

  private textOffsetOf({ id, points, textOffset = [0, 0, 0] }: Shape): Vec3 {
    const center = this.items.find(({ shape }) => shape.id === id)?.text?.center;
    const world = center && this.view.canvasToWorld(center);
    return world ? subtract(world, meanOf(points)) : textOffset;
  }

  private surfaceOf(type: AnnotationType): HTMLElement {
    return this.policy.ownerOf(type)?.surface ?? this.mainSurface;
  }

  private itemsOn(surface: HTMLElement): Item[] {
    return this.items.filter(({ shape }) => this.surfaceOf(shape.type) === surface);
  }

  private canvasStyleOf(surface: HTMLElement): CanvasStyle {
    const style = this.canvasStyles.get(surface) ?? readCanvasStyle(surface);
    if (surface.isConnected) this.canvasStyles.set(surface, style);
    return style;
  }

  private drawOn(viewPlane: ViewPlane | undefined): void {
    const { editor, mainSurface } = this;
    if (this.scrollTimer && this.blank) return;
    this.blank = Boolean(this.scrollTimer);
    const fontOf = ({ type }: Shape): Font => this.canvasStyleOf(this.surfaceOf(type));
    this.items =
      viewPlane && !this.scrollTimer ? drawingOf(editor, viewPlane, { hovered: this.hover()?.shape.id, fontOf }) : [];
    const contentOf = (surface: HTMLElement): Child =>
      surface === mainSurface && viewPlane
        ? [renderItems(this.itemsOn(surface), this.marks()), this.renderAids(viewPlane)]
        : [renderItems(this.itemsOn(surface), [])];
    this.show(this.surfaces.map((surface) => [surface, contentOf(surface)]));
    const { toLabel, calibrationLine } = editor;
    if (toLabel ?? (calibrationLine && calibrationLine !== this.askedFor))
      mainSurface.querySelector<HTMLInputElement>('input[type=text]')?.focus();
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
  private renderAids(viewPlane: ViewPlane): Child {
    const { editor, view } = this;
    const { calibrationLine, hint, scope } = editor;
    const item = editor.edit ? undefined : this.items.find(({ state }) => state === 'selected');
    const focused = view.host.element?.matches(':focus-within');
    this.opened = editor.toLabel ?? this.opened;
    const wanted = item && (this.opened === item.shape.id || (focused && view.presentation.controls));
    const low = Boolean(item && item.bounds[1] < BAR_HEIGHT + 24 && !hint);
    const context = { editor, request: this.request, low, done: () => view.host.focus?.() };
    const editable = wanted && this.policy.accessTo(item.shape.type) === 'editable';
    const selected = focused && !this.scrollTimer && item && scope.selected;
    return [
      calibrationLine ? calibrationBar(calibrationLine, context) : editable && selectionBar(item.shape, context),
      this.renderHint(
        hint && t(hint),
        selected ? spoken(selected, measurerOf(view).read(selected, viewPlane.slice)) : '',
      ),
    ];
  }
}

const PRESENTER: Attachment<View, AnnotationPresenter> = {
  name: 'annotation presenter',
  create: (view) => new AnnotationPresenter(view),
};

/** It draws and takes input once the view's `annotations` layer has been attached. */
export const annotationPresenterOf = (view: View): AnnotationPresenter => view.attachments.get(PRESENTER);
