import { SquareMinus, SquarePlus } from 'lucide';
import type { Attachment } from '../../base/attachments.js';
import { sameItems } from '../../base/lists.js';
import { t } from '../../base/text/translate.js';
import type { Vec2 } from '../../geometry/vector.js';
import { volumeMl, voxelAt } from '../../labelmap/voxel-grid.js';
import type { LabelmapBlock } from '../../rendering/volume-drawables.js';
import { element, type Child } from '../../viewport/dom/elements.js';
import type { CommandButton, ToolGroup } from '../../viewport/layer.js';
import type { Picked } from '../../viewport/pick.js';
import type { Gesture } from '../../viewport/tools/tools.js';
import type { View } from '../../viewport/view.js';
import { Presenter, type Member } from '../presenter.js';
import { ensureScope, isInPage } from '../scope-membership.js';
import { canFill } from './contours.js';
import { hintIn } from './hints.js';
import { labelmapBlockOf } from './labelmap-block.js';
import { isBrush, isMaskTool, MaskEditor } from './mask-editor.js';
import { MaskPainter, type MaskStyle } from './mask-painter.js';
import type { HeldSegment } from './mask-store.js';
import { maskToolGroup, toolSettings } from './mask-tools.js';
import { maskSurfaceStyles } from './mask.styles.js';
import { maskPlaneOf, referenceVolumeOf } from './reference-volume.js';
import { toSegmentInfo } from './segment-measures.js';
import { segmentationsIn, type Segmentations } from './segmentations.js';

/** CSS pixels across the mark of the keyboard's cursor, for tools that have no size. */
const MARK = 12;

interface ShownSegment {
  segment: HeldSegment;
  style: MaskStyle;
}

/** Shows the masks of its scope in one viewport, and hands the user's input to the editor. */
export class MaskPresenter extends Presenter<Member> {
  private readonly editor: MaskEditor;
  private readonly painter = new MaskPainter();
  private shown: ShownSegment[] = [];
  /** All that the painted picture depends on. */
  private paintedFrom: unknown[] = [];
  /** Made when 3D first asks for it. */
  private block?: { value: LabelmapBlock | undefined };

  constructor(view: View) {
    super(view, maskSurfaceStyles);
    this.editor = new MaskEditor(view, (referenceVolume) => this.segmentations.paintedIn(view, referenceVolume));
  }

  get cursor(): string | undefined {
    return isMaskTool(this.view.tool) && this.paintable ? 'crosshair' : undefined;
  }

  get keyCursor(): Vec2 | undefined {
    return (this.editor.cursor && this.view.worldToCanvas(this.editor.cursor)) ?? undefined;
  }

  get labelmapBlock(): LabelmapBlock | undefined {
    this.block ??= { value: labelmapBlockOf(this.shown.map(({ segment }) => segment)) };
    return this.block.value;
  }

  protected get canEdit(): boolean {
    return Boolean(this.paintable);
  }

  private get segmentations(): Segmentations {
    return segmentationsIn(ensureScope(this.view));
  }

  /** The segment that the tools would paint. */
  private get paintable(): HeldSegment | undefined {
    const { view } = this;
    const referenceVolume = view.is3d || !isInPage(view) ? undefined : referenceVolumeOf(view);
    return referenceVolume && this.segmentations.paintedIn(view, referenceVolume);
  }

  owns(tool: string): boolean {
    return isMaskTool(tool);
  }

  lacks(tool: string): string | undefined {
    return isMaskTool(tool) && this.segmentations.users.size === 0 ? 'segmentation-layer' : undefined;
  }

  pick({ world, segments }: Picked): void {
    const point = maskPlaneOf(this.view)?.lift(world);
    if (!point) return;
    for (const { segment } of this.segmentsToShow().reverse()) {
      const voxel = voxelAt(segment.grid, point);
      if (voxel && segment.mask.get(...voxel)) segments.push(toSegmentInfo(segment, ensureScope(this.view)));
    }
  }

  grab(at: Vec2, tool: string): Gesture | undefined {
    return this.editor.grab(at, tool);
  }

  key(event: KeyboardEvent): boolean {
    return this.editor.key(event);
  }

  toolGroups(): ToolGroup[] {
    return this.paintable ? [maskToolGroup()] : [];
  }

  annotationButtons(id: string): CommandButton[] {
    const segment = this.paintable;
    const shape = ensureScope(this.view).shapeList.get(id);
    const referenceVolume = referenceVolumeOf(this.view);
    if (!segment || !shape || !referenceVolume || !canFill(shape, referenceVolume)) return [];
    const { label, locked: disabled } = segment;
    const options = { id, consume: !shape.locked };
    return [
      { label: t('Add it to “{label}”', { label }), icon: SquarePlus, command: 'add-contour', options, disabled },
      { label: t('Cut it from “{label}”', { label }), icon: SquareMinus, command: 'cut-contour', options, disabled },
    ];
  }

  async loaded(): Promise<void> {
    await this.segmentations.store.work;
    this.update();
  }

  paint(context: CanvasRenderingContext2D): void {
    const maskPlane = maskPlaneOf(this.view);
    const { camera } = this.view;
    if (!maskPlane || !camera) return;
    // The series may have changed since the list was made.
    for (const { segment, style } of this.shown)
      if (maskPlane.referenceVolume.sharesFrameOfReference(segment.referenceVolume))
        this.painter.paint(context, maskPlane.plane, camera, segment, style);
  }

  protected checkEdit(): void {
    this.editor.watch();
  }

  protected releaseKeys(): void {
    this.editor.release();
  }

  protected draw(): void {
    this.shown = this.segmentsToShow();
    const from = this.shown.flatMap(({ segment, style }) => [
      segment.mask,
      segment.color,
      style.opacity,
      style.outline,
    ]);
    if (!sameItems(from, this.paintedFrom)) {
      this.paintedFrom = from;
      this.block = undefined;
      this.view.painter.invalidate();
    }
    // Also while another tool is in use, since a command may have a hint.
    const segment = this.paintable;
    const content = segment && [this.renderBrush(segment), this.renderBar(segment), this.renderHint(hintIn(this.view))];
    this.show(content ? [[this.mainSurface, content]] : []);
  }

  /** The largest first, so that a tumour is not buried under the organ that holds it. */
  private segmentsToShow(): ShownSegment[] {
    const { view, segmentations } = this;
    const referenceVolume = referenceVolumeOf(view);
    if (!referenceVolume) return [];
    // 3D waits for the end of a stroke.
    const segments = segmentations.listedIn(referenceVolume, view.is3d ? undefined : segmentations.store.drawn);
    const groups = new Set(segments.map(({ group }) => group));
    const owners = new Map([...groups].map((group) => [group, segmentations.ownerOf(group, referenceVolume, view)]));
    const shown = segments.flatMap((segment) => {
      const owner = owners.get(segment.group);
      if (!owner || owner.hidden || !segment.visible) return [];
      return { segment, style: owner.style, size: volumeMl(segment.grid, segment.mask) };
    });
    return shown.sort((a, b) => b.size - a.size);
  }

  private renderBrush({ color }: HeldSegment): Child {
    const { view, editor } = this;
    const { brush } = this.segmentations.store;
    const at = editor.cursor ? view.worldToCanvas(editor.cursor) : isBrush(view.tool) && view.pointer;
    const referenceVolume = referenceVolumeOf(view);
    if (!at || !referenceVolume) return undefined;
    const scale = (view.camera?.scale ?? 0) / (ensureScope(view).calibrationOf(referenceVolume.calibrationTarget) ?? 1);
    const size = isBrush(view.tool) ? brush.size * scale : MARK;
    const style = `width:${size}px;height:${size}px;translate:${at[0] - size / 2}px ${at[1] - size / 2}px;color:${color}`;
    return element('div', { class: 'brush', part: 'brush', style });
  }

  private renderBar({ overlaps }: HeldSegment): Child {
    const { view, segmentations } = this;
    // A panel has the same settings, and does not cover the picture.
    const hasPanel = [...segmentations.users].some((user) => !user.view && !user.readOnly && !user.hidden);
    if (!isMaskTool(view.tool) || !view.presentation.controls || hasPanel) return undefined;
    return element(
      'div',
      { class: 'bar', part: 'bar', role: 'group', 'aria-label': t('Tool settings') },
      toolSettings(view.tool, segmentations.store.brush, this.request, overlaps),
    );
  }
}

const PRESENTER: Attachment<View, MaskPresenter> = {
  name: 'mask presenter',
  create: (view) => new MaskPresenter(view),
};

/** It draws and takes input once the view's `segmentation` layer has been attached. */
export const maskPresenterOf = (view: View): MaskPresenter => view.attachments.get(PRESENTER);
