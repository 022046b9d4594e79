import { sameItems } from '../../core/base/lists.js';
import { t } from '../../core/base/text/translate.js';
import { scopeNamed } from '../../core/editing/scope-membership.js';
import type { Cell, CellContent } from '../../core/study/cell.js';
import type { EditTarget } from '../../core/study/derived-display-sets.js';
import { isImageSet, type ListedSet } from '../../core/study/display-set.js';
import type { DicomViewport } from '../dicom-viewport/dicom-viewport.js';
import type { FreehandRoi } from '../freehand-roi/freehand-roi.js';
import type { MeasureTool } from '../measure-tool/measure-tool.js';
import type { SegmentationLayer } from '../segmentation-layer/segmentation-layer.js';
import { emit } from '../shared/events.js';
import { viewports, type Viewport } from '../shared/viewport/viewport-context.js';
import type { VolumeViewport } from '../volume-viewport/volume-viewport.js';

type Source = ListedSet['source'];

/** Makes the viewport for a display set that is not images. It returns a message if that fails, or nothing if there is none. */
export type CreateOther = (set: ListedSet) => HTMLElement | string | undefined;

const NO_FILES: Source = { sources: undefined, study: '', series: '' };

/** The viewer lists every series and file itself. */
const QUIET = 'skipped-file several-series no-such-series';

function createViewport(document: Document, { id, kind }: Cell): DicomViewport | VolumeViewport {
  const common = { id, controls: true, info: true, quiet: QUIET };
  if (kind === 'stack') return Object.assign(document.createElement('dicom-viewport'), common, { tool: 'window' });
  const own =
    kind === '3d' ? { tool: 'orbit', mode: kind } : { tool: 'crosshairs', orientation: kind, referenceLines: true };
  return Object.assign(document.createElement('volume-viewport'), common, own);
}

/** The elements of one cell. Its image viewport stays, hidden, while the cell shows anything else. */
export class CellView implements EditTarget {
  readonly viewport: DicomViewport | VolumeViewport;
  readonly freehandRoi: FreehandRoi;

  private readonly measureTool: MeasureTool;
  private readonly segmentation: SegmentationLayer;
  /** The page may have put layers of its own in the viewport, which stay above this one. */
  private fusedLayer?: HTMLElementTagNameMap['image-layer'];
  private previewing = false;
  /** For a display set that is not images: its viewport, or why it has none. */
  private other?: { set: ListedSet; content: HTMLElement | string };

  constructor(
    document: Document,
    readonly cell: Cell,
    private readonly createOther: CreateOther,
  ) {
    const viewport = createViewport(document, cell);
    this.viewport = viewport;
    this.freehandRoi = viewport.appendChild(document.createElement('freehand-roi'));
    this.measureTool = viewport.appendChild(document.createElement('measure-tool'));
    this.segmentation = viewport.appendChild(document.createElement('segmentation-layer'));
    cell.events.on('content', (content) => this.show(content));
    cell.events.on('fusion', () => this.showFusion());
    for (const type of ['pointerdown', 'keydown', 'wheel'])
      viewport.addEventListener(type, this.keepPreview, { capture: true, passive: true });
    viewport.addEventListener('dicom-warning', (event) => {
      const { code, source } = event.detail;
      const isListed = (): unknown => this.linked?.view.warnings.some((each) => each.isDicom && each.source === source);
      if (code === 'several-series' || (code === 'skipped-file' && isListed())) event.stopPropagation();
    });
    // The viewer says whether a source has nothing to show, once it has listed the source.
    viewport.addEventListener('dicom-error', (event) => {
      const isPreview = cell.content.type === 'preview';
      if (isPreview && event.target === viewport && viewport.sliceCount === 0 && !this.showsLinkError)
        event.stopPropagation();
    });
  }

  /** Undefined until its viewport is in the page. */
  get linked(): Viewport | undefined {
    return [...viewports].find(({ element }) => element === this.viewport);
  }

  /** An empty viewport shows why a share link could not be opened. */
  get showsLinkError(): boolean {
    return !this.viewport.sources && !this.viewport.study && Boolean(this.linked?.view.error);
  }

  get showsImages(): boolean {
    return !this.other && (this.cell.hasImages || this.showsLinkError);
  }

  /** A viewport of another kind, such as a report's. */
  get otherElement(): HTMLElement | undefined {
    return typeof this.other?.content === 'object' ? this.other.content : undefined;
  }

  /** Why its display set has no viewport. */
  get message(): string | undefined {
    return typeof this.other?.content === 'string' ? this.other.content : undefined;
  }

  /** The viewport on show, of whatever kind. */
  get element(): HTMLElement | undefined {
    return this.showsImages ? this.viewport : this.otherElement;
  }

  get scope(): string {
    return this.viewport.scope;
  }

  idsOf(kind: ListedSet['overlay']): string[] {
    // A segment's index will not do: the next segment takes it over once this one has gone.
    if (kind === 'mask') return scopeNamed(this.scope)?.masks?.list.items.map(({ id }) => id) ?? [];
    return [...this.freehandRoi.annotations, ...this.measureTool.annotations].map(({ id }) => id);
  }

  settled(): Promise<void> {
    return this.viewport.settled();
  }

  showStored(kind: ListedSet['overlay'], file: File): Promise<void> {
    return (kind === 'mask' ? this.segmentation : this.freehandRoi).showStored(file).catch(() => undefined);
  }

  /** The user has begun to work on the series in a preview, so it stays when a larger one is found. */
  private readonly keepPreview = (): void => {
    const { cell, viewport } = this;
    if (cell.content.type !== 'preview' || !viewport.sources || !viewport.metadata || !viewport.series) return;
    cell.wanted ??= viewport.series;
    viewport.series = viewport.metadata.seriesUid;
  };

  private show(content: CellContent): void {
    const wasPreview = this.previewing;
    this.previewing = content.type === 'preview';
    if (content.type === 'set' && !isImageSet(content.set)) return this.showOther(content.set);
    this.other = undefined;
    if (content.type === 'set') {
      this.viewport.alt = content.set.label;
      this.load(content.set.source, wasPreview);
    } else if (content.type === 'preview') {
      // To a viewport, an empty UID is that of pictures without a series.
      this.load({ ...content.source, series: content.source.series || undefined });
    } else this.load(NO_FILES);
  }

  private showOther(set: ListedSet): void {
    // When the list is read again, a report or a slide stays as it is.
    const isSame = this.other?.set.id === set.id && this.other.set.viewport === set.viewport;
    const content = (isSame && this.otherElement) || this.createOther(set);
    this.other = { set, content: content ?? t('This series has no images, so a viewport cannot show it.') };
  }

  private showFusion(): void {
    const { viewport, cell } = this;
    if (!cell.fused) {
      this.fusedLayer?.remove();
      this.fusedLayer = undefined;
      return;
    }
    if (!this.fusedLayer) {
      this.fusedLayer = viewport.ownerDocument.createElement('image-layer');
      viewport.insertBefore(this.fusedLayer, viewport.querySelector('image-layer'));
    }
    Object.assign(this.fusedLayer, cell.fused.source, { crossOrigin: viewport.crossOrigin });
  }

  private load({ sources, study, series }: Omit<Source, 'series'> & { series?: string }, wasPreview?: boolean): void {
    const { viewport } = this;
    const { tool } = viewport;
    const sameFiles = sameItems([...(sources ?? [])], [...(viewport.sources ?? [])]) && study === viewport.study;
    if (sameFiles && series === viewport.series) return;
    // The command also resets the window/level and slice of the last series.
    const isUntouched = wasPreview && !viewport.metadata;
    if (sameFiles && series && sources && !isUntouched)
      emit(viewport, 'command', { command: 'set', options: { series } });
    Object.assign(viewport, { sources, study, series, tool });
  }
}
