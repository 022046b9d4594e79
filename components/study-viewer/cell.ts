import { sameItems } from '../../core/base/lists.js';
import type { DicomViewport } from '../dicom-viewport/dicom-viewport.js';
import { emit } from '../shared/events.js';
import { viewports, type Viewport } from '../shared/viewport/viewport-link.js';
import type { VolumeViewport } from '../volume-viewport/volume-viewport.js';
import type { ListedSet } from './study-index.js';

type Source = ListedSet['source'];

const NO_SOURCE: Source = { sources: undefined, study: '', series: '' };

/** The viewer lists every series and file itself. */
const QUIET = 'skipped-file several-series no-such-series';

/** One place in a layout. Its image viewport stays, hidden, while it shows anything else. */
export class Cell {
  readonly viewport: DicomViewport | VolumeViewport;
  /** The id of its display set, which may be known before the set is. */
  wanted?: string;
  set?: ListedSet;
  /** A viewport of another kind, or why there is none. */
  other?: HTMLElement | string;
  /** The id of the display set that is fused over its own. */
  fused?: string;
  /** It shows the subject before that has been listed. */
  provisional = false;

  /** A plane or `3d` makes it a volume's. */
  constructor(
    document: Document,
    readonly id: string,
    readonly plane?: string,
  ) {
    const viewport = (this.viewport = document.createElement(plane ? 'volume-viewport' : 'dicom-viewport'));
    const ofVolume = plane === '3d' ? { mode: plane } : plane ? { orientation: plane, referenceLines: true } : {};
    Object.assign(
      viewport,
      {
        id,
        controls: true,
        info: true,
        quiet: QUIET,
        tool: plane ? (plane === '3d' ? 'orbit' : 'crosshairs') : 'window',
      },
      ofVolume,
    );
    viewport.append(
      ...['freehand-roi', 'measure-tool', 'segmentation-layer'].map((tag) => document.createElement(tag)),
    );
    viewport.addEventListener('dicom-warning', (event) => {
      const { code, source } = event.detail;
      const isListed = (): unknown => this.linked?.view.warnings.some((each) => each.isDicom && each.source === source);
      if (code === 'several-series' || (code === 'skipped-file' && isListed())) event.stopPropagation();
    });
    // Whether a source has nothing to show is for the viewer to say, once it has listed it.
    viewport.addEventListener('dicom-error', (event) => {
      if (this.provisional && event.target === viewport && viewport.sliceCount === 0 && !this.refusal)
        event.stopPropagation();
    });
  }

  /** Undefined until its viewport is in the page. */
  get linked(): Viewport | undefined {
    return [...viewports].find(({ element }) => element === this.viewport);
  }

  /** Why a share link could not be opened, which an empty viewport shows. */
  get refusal(): unknown {
    return !this.viewport.sources && !this.viewport.study && this.linked?.view.error;
  }

  get showsImages(): boolean {
    return this.other === undefined && Boolean(this.provisional || this.set || this.refusal);
  }

  get element(): HTMLElement | undefined {
    return this.showsImages ? this.viewport : typeof this.other === 'string' ? undefined : this.other;
  }

  clear(): void {
    this.set = this.other = this.wanted = undefined;
    this.provisional = false;
    this.fuse();
    this.load(NO_SOURCE);
  }

  /** Without arguments, nothing is fused. */
  fuse(id?: string, source?: Source): void {
    const { viewport } = this;
    const layer = viewport.querySelector('image-layer');
    this.fused = id;
    if (!source) return layer?.remove();
    const { crossOrigin, ownerDocument } = viewport;
    Object.assign(layer ?? viewport.appendChild(ownerDocument.createElement('image-layer')), source, { crossOrigin });
  }

  preview(source: Source): void {
    this.provisional = true;
    this.load(source);
  }

  /** `other` is what stands in for the image viewport. */
  show(set: ListedSet, other?: HTMLElement | string): void {
    if (set.id !== this.wanted) this.fuse();
    this.set = set;
    this.wanted = set.id;
    this.other = other;
    this.provisional = false;
    if (other !== undefined) return;
    this.viewport.alt = set.label;
    this.load(set.source);
  }

  private load({ sources, study, series }: Source): void {
    const { viewport } = this;
    const { tool } = viewport;
    const sameFiles = sameItems([...(sources ?? [])], [...(viewport.sources ?? [])]) && study === viewport.study;
    if (sameFiles && series === viewport.series) return;
    // As a command, so that the window and slice of the last series go.
    if (sameFiles && series && sources) emit(viewport, 'command', { command: 'set', options: { series } });
    Object.assign(viewport, { sources, study, series, tool });
  }
}
