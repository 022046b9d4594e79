import { css, html, nothing, render } from 'lit';
import { SquareMinus, SquarePlus } from 'lucide';
import { sameItems } from '../../base/lists.js';
import { t } from '../../base/text/translate.js';
import type { Shape } from '../annotations/shape.js';
import { ensureScope } from '../scope-membership.js';
import { canFill } from './contours.js';
import { hintIn } from './hints.js';
import { labelmapBlockOf } from './labelmap-block.js';
import { isBrush, isMaskTool, MaskEditor } from './mask-editor.js';
import { MaskPainter, type MaskStyle } from './mask-painter.js';
import type { HeldSegment } from './mask-store.js';
import { maskPlaneOf, referenceVolumeOf } from './reference-volume.js';
import { segmentationsIn, type Segmentations } from './segmentations.js';
import type { Vec2 } from '../../geometry/vector.js';
import { volumeMl } from '../../labelmap/voxel-grid.js';
import type { LabelmapBlock } from '../../rendering/volume-drawables.js';
import type { Gesture } from '../../viewport/tools/tools.js';
import type { View } from '../../viewport/view.js';
import { button, toolPicker } from '../../../components/shared/controls/widgets.js';
import { floatingStyles } from '../dom/floating.styles.js';
import { offerHistory } from '../history-controls.js';
import { requestOf } from '../../../components/shared/edits/panel-parts.js';
import { focusPicture, watchViewports } from '../../../components/shared/edits/scope-members.js';
import { SpareSurface } from '../dom/spare-surface.js';
import { tokens } from '../../../components/shared/tokens.styles.js';
import type { Viewport } from '../../../components/shared/viewport/viewport-link.js';
import { maskTools, settingStyles, toolSettings } from './mask-tools.js';

const brushStyles = css`
  .brush {
    position: absolute;
    top: 0;
    left: 0;
    border: 1.5px solid;
    border-radius: 50%;
    box-shadow: 0 0 0 1px #0009;
    forced-color-adjust: none;
  }
`;

export const maskSurfaceStyles = [tokens, floatingStyles, settingStyles, brushStyles];

/** CSS pixels across the mark of the keyboard's cursor, for tools that have no size. */
const MARK = 12;

/** A `<segmentation-layer>` of a viewport. */
export interface MaskMember {
  /** Undefined if it is outside the viewport. */
  readonly surface: HTMLElement | undefined;
  viewChanged(): void;
}

/** Shows the masks of its scope in one viewport, and hands the reader's input to the editor. */
export class MaskPresenter {
  readonly members = new Set<MaskMember>();

  private readonly view: View;
  private readonly editor: MaskEditor;
  private readonly painter = new MaskPainter();
  private readonly spare: SpareSurface;
  private surface?: HTMLElement;
  private shown: [HeldSegment, MaskStyle][] = [];
  private shownKey: unknown[] = [];
  private made?: { solids: LabelmapBlock | undefined };

  constructor(private readonly viewport: Viewport) {
    const { view, element } = viewport;
    this.view = view;
    this.editor = new MaskEditor(view, (referenceVolume) => this.segmentations.paintedIn(view, referenceVolume));
    this.spare = new SpareSurface(viewport, maskSurfaceStyles);
    element.addEventListener('focusout', () => this.editor.release());
    view.layers.add({ drawing: this, input: this, status: this, controls: this });
  }

  get cursor(): string | undefined {
    return isMaskTool(this.view.tool) && this.paintable ? 'crosshair' : undefined;
  }

  get labelmapBlock(): LabelmapBlock | undefined {
    return (this.made ??= { solids: labelmapBlockOf(this.shown.map(([segment]) => segment)) }).solids;
  }

  private get segmentations(): Segmentations {
    return segmentationsIn(ensureScope(this.view));
  }

  /** The segment that the tools would paint. */
  private get paintable(): HeldSegment | undefined {
    const referenceVolume = this.view.is3d ? undefined : referenceVolumeOf(this.view);
    return referenceVolume && this.segmentations.paintedIn(this.view, referenceVolume);
  }

  owns(tool: string): boolean {
    return isMaskTool(tool);
  }

  grab(at: Vec2, tool: string): Gesture | undefined {
    return this.editor.grab(at, tool);
  }

  key(event: KeyboardEvent): boolean {
    return this.editor.key(event);
  }

  controls(): unknown {
    return this.paintable
      ? toolPicker(t('Segmentation tools'), maskTools(), this.view, requestOf(this.viewport))
      : nothing;
  }

  shapeButtons(shape: Shape): unknown {
    const segment = this.paintable;
    if (!segment || !canFill(shape, referenceVolumeOf(this.view)!)) return nothing;
    const { label, locked: disabled } = segment;
    const press = (command: string) => (): void => {
      requestOf(this.viewport)(command, { id: shape.id, consume: !shape.locked });
      focusPicture(this.viewport);
    };
    return [
      button({ label: t('Add it to “{label}”', { label }), glyph: SquarePlus, disabled, press: press('add-contour') }),
      button({
        label: t('Cut it from “{label}”', { label }),
        glyph: SquareMinus,
        disabled,
        press: press('cut-contour'),
      }),
    ];
  }

  async loaded(): Promise<void> {
    await this.segmentations.store.work;
    this.update();
  }

  paint(context: CanvasRenderingContext2D): void {
    const viewPlane = maskPlaneOf(this.view);
    const { camera } = this.view;
    // The series may have changed since the list was made.
    for (const [segment, style] of this.shown)
      if (viewPlane?.referenceVolume.sharesFrameOfReference(segment.referenceVolume))
        this.painter.paint(context, viewPlane.plane, camera!, segment, style);
  }

  /** Call it whenever the viewport has been updated, added or removed. */
  update(): void {
    const { view, segmentations } = this;
    this.editor.watch();
    for (const member of this.members) member.viewChanged();
    const referenceVolume = referenceVolumeOf(view);
    // 3D waits for the end of a stroke.
    const segments = segmentations.listedIn(referenceVolume, view.is3d ? undefined : segmentations.store.drawn);
    const owners = new Map(
      [...new Set(segments.map(({ group }) => group))].map((group) => [
        group,
        segmentations.ownerOf(group, referenceVolume!, view),
      ]),
    );
    this.shown = segments.flatMap((segment) => {
      const owner = owners.get(segment.group);
      return owner && !owner.hidden && segment.visible ? [[segment, owner.style]] : [];
    });
    // The largest first, so that a tumour is not buried under the organ that holds it.
    const sizes = new Map(this.shown.map(([segment]) => [segment, volumeMl(segment.grid, segment.mask)]));
    this.shown.sort(([a], [b]) => sizes.get(b)! - sizes.get(a)!);
    const key = this.shown.flatMap(([{ mask, color }, { opacity, outline }]) => [mask, color, opacity, outline]);
    if (!sameItems(key, this.shownKey)) {
      this.shownKey = key;
      this.made = undefined;
      view.painter.invalidate();
    }
    const segment = this.viewport.element.isConnected ? this.paintable : undefined;
    offerHistory(this.viewport, this, Boolean(segment));
    this.draw(segment);
  }

  /** Also while another tool is in use, since a command may have a hint, and a live region has to be there before its text. */
  private draw(segment: HeldSegment | undefined): void {
    const surface = segment && ([...this.members].find((member) => member.surface)?.surface ?? this.spare.element);
    if (this.surface && this.surface !== surface) render(nothing, this.surface);
    this.surface = surface;
    if (!segment) return;
    const { view, editor, viewport } = this;
    const { brush, scope } = this.segmentations.store;
    const hint = hintIn(view);
    const at = editor.cursor ? view.worldToCanvas(editor.cursor) : isBrush(view.tool) && view.pointer;
    const scale = (view.camera?.scale ?? 0) / (scope.calibrations[referenceVolumeOf(view)!.calibrationKey] ?? 1);
    const size = isBrush(view.tool) ? brush.size * scale : MARK;
    const place =
      at &&
      `width:${size}px;height:${size}px;translate:${at[0] - size / 2}px ${at[1] - size / 2}px;color:${segment.color}`;
    // A panel has the same settings, and does not cover the picture.
    const hasPanel = [...this.segmentations.users].some((user) => !user.view && !user.readOnly && !user.hidden);
    render(
      html`${place ? html`<div class="brush" part="brush" .style=${place}></div>` : nothing}
        ${
          isMaskTool(view.tool) && viewport.element.controls && !hasPanel
            ? html`<div class="bar" part="bar" role="group" aria-label=${t('Tool settings')}>
                ${toolSettings(view.tool, brush, requestOf(viewport), segment.overlaps)}
              </div>`
            : nothing
        }
        ${hint ? html`<div class="hint" part="hint" aria-hidden="true">${hint}</div>` : nothing}
        <div class="spoken" aria-live="polite">${hint}</div>`,
      surface!,
    );
  }
}

const presenters = new WeakMap<View, MaskPresenter>();

export function maskPresenterOf(viewport: Viewport): MaskPresenter {
  if (!presenters.has(viewport.view)) presenters.set(viewport.view, new MaskPresenter(viewport));
  return presenters.get(viewport.view)!;
}

// A viewport without a layer of its own still shows and edits what its scope holds.
watchViewports((viewport) => {
  const { view, element } = viewport;
  if (presenters.has(view) || (element.isConnected && ensureScope(view).masks)) maskPresenterOf(viewport).update();
});
