import type { WorkOptions } from '../../../core/base/long-work.js';
import type { Problem } from '../../../core/base/problem.js';
import type { RawVolume } from '../../../core/data/volume-loader.js';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import { numberWithin, parseBrush } from '../../../core/editing/segmentation/brush-rules.js';
import { addSegment, referenceVolumeFor, segmentNamed } from '../../../core/editing/segmentation/mask-commands.js';
import { DEFAULT_STYLE } from '../../../core/editing/segmentation/mask-painter.js';
import { maskPresenterOf, type MaskPresenter } from '../../../core/editing/segmentation/mask-presenter.js';
import type { HeldSegment } from '../../../core/editing/segmentation/mask-store.js';
import {
  referenceVolumeOf,
  valuesFor,
  type ReferenceVolume,
} from '../../../core/editing/segmentation/reference-volume.js';
import { refuse, type SegmentLooks } from '../../../core/editing/segmentation/segment-edits.js';
import {
  statisticsOf,
  toSegmentInfo,
  type SegmentInfo,
  type SegmentStatistics,
} from '../../../core/editing/segmentation/segment-measures.js';
import {
  segmentationsIn,
  type MaskUser,
  type Segmentations,
} from '../../../core/editing/segmentation/segmentations.js';
import type { ListChange } from '../../../core/editing/undoable-list.js';
import type { View } from '../../../core/viewport/view.js';
import type { NamedBytes } from '../../bytes/bytes.js';
import type { LabelVolume, WriteOptions } from '../../formats/masks/exchange.js';
import type { FileInput } from '../../sources/read-bytes.js';
import { AttachedFiles, type FileConsumer } from './attached-files.js';
import { EditController } from './edit-controller.js';
import type { EditHost, EditProperties } from './edit-host.js';
import { MaskExport, readFor } from './mask-files.js';

export interface SegmentationProperties extends EditProperties {
  /** URLs, `Blob`s or `ArrayBuffer`s of mask files. Unless it is empty, it takes the place of `src`. */
  sources: readonly FileInput[] | undefined;
  /** Of the fill, from 0 to 1. */
  opacity: number | string;
  /** The width of outlines in CSS pixels, or 0 for none. */
  outline: number | string;
  /** The diameter of the brush in millimetres, until the user changes it. The default is 10. */
  brushSize: number | string | undefined;
  /** `circle` or `sphere`. */
  brushShape: string | undefined;
  /** The lowest and highest value that the threshold brush and region growing take. */
  threshold: string | readonly number[] | undefined;
  /** Without `threshold`: how far from the value at their start they reach. The default is a tenth of the window. */
  tolerance: number | string | undefined;
  /** Painting leaves other segments as they are, so that segments can overlap. */
  overlap: boolean;
}

/** The workings of `<segmentation-layer>` and `viewport.segmentation()`. */
export class SegmentationController extends EditController<SegmentationProperties> implements MaskUser, FileConsumer {
  readonly failure = 'The mask cannot be shown.';
  style = DEFAULT_STYLE;
  view: View | undefined;

  protected readonly files: AttachedFiles;

  private presenter?: MaskPresenter;
  /** Those of the scope that it is in, or was last in. */
  private segmentations?: Segmentations;
  /** The properties as they were last acted on. */
  private given: Record<string, string> = {};
  private stopListening?: () => void;
  private exported?: MaskExport;
  /** What the last file for a form has lost. Each loss is told once. */
  private formLosses: string[] = [];

  constructor(host: EditHost<SegmentationProperties>) {
    super(host);
    this.files = new AttachedFiles(host, this);
  }

  get hidden(): boolean {
    return Boolean(this.host.properties.hidden);
  }

  get readOnly(): boolean {
    return this.host.properties.readOnly;
  }

  get loading(): boolean {
    return this.files.pending && !this.view?.error;
  }

  /** Its segments as a file would hold them. Each is the same object until it changes. */
  get content(): HeldSegment[] {
    const store = this.segmentations?.store;
    return store ? this.segments.map(store.whole) : [];
  }

  get infos(): SegmentInfo[] {
    return this.infosOf(this.segments);
  }

  get modified(): boolean {
    return this.segmentations?.store.isModified(this.group) ?? false;
  }

  private get referenceVolume(): ReferenceVolume | undefined {
    return this.view && referenceVolumeOf(this.view);
  }

  private get group(): number {
    return this.segmentations?.groupOf(this, this.referenceVolume) ?? 0;
  }

  private get segments(): HeldSegment[] {
    // Until a series has been read, nobody knows whose it is.
    if (this.view?.load && !this.referenceVolume) return [];
    return this.segmentations?.store.segmentsIn(this.referenceVolume, this.group) ?? [];
  }

  update(): void {
    if (this.followView()) {
      this.presenter?.leave(this);
      this.view = this.host.view;
      this.presenter = this.view && maskPresenterOf(this.view);
      this.presenter?.join(this);
    }
    this.viewChanged();
    this.takeProperties();
    this.segmentations?.store.scope.notify();
  }

  viewChanged(): void {
    const { view, segmentations: before } = this;
    const now = view && this.host.isInPage ? segmentationsIn(ensureScope(view)) : undefined;
    if (before && before !== now) {
      before.setPresent(this, false);
      this.stopListening?.();
      this.stopListening = undefined;
    }
    if (now && now !== before) {
      if (before) now.takeOver(this, before);
      this.segmentations = now;
      this.given = {};
      this.files.again();
      this.takeProperties();
    }
    now?.setPresent(this, true);
    this.stopListening ??= now?.store.scope.events.on('segments-change', this.onChange);
    this.files.update();
    this.followDrafts();
    this.host.editsChanged?.();
  }

  async read(files: NamedBytes[], undoable: boolean, stored?: boolean): Promise<() => Problem[]> {
    const { inputs, sourceOptions } = this.host;
    const { segments, warnings, referenceVolume } = await readFor(this.view, files);
    return () => {
      const segmentations = this.linkedSegmentations();
      const { store } = segmentations;
      if (undoable) store.import(store.adopt(segments, referenceVolume, this.group), stored);
      else {
        const key = inputs.map((input) =>
          typeof input === 'string' ? new URL(input, sourceOptions.base).href : input,
        );
        segmentations.open(this, key, referenceVolume, segments);
      }
      return warnings;
    };
  }

  fits(): boolean {
    return Boolean(this.segmentations?.hasReadFor(this, this.referenceVolume));
  }

  withdraw(): void {
    this.segmentations?.close(this);
  }

  async import(file: FileInput | LabelVolume, stored?: boolean): Promise<void> {
    await this.ready();
    await this.files.import(file as FileInput, stored);
  }

  async voxels(): Promise<LabelVolume & RawVolume> {
    await this.ready();
    const content = this.exportOn(referenceVolumeFor(this.linkedView()));
    const { volume, losses } = await content.toArray();
    for (const message of losses) this.host.emit('warning', { code: 'lossy-export', message, source: '' });
    this.exported = content;
    return volume;
  }

  /** Runs a command on one of its segments. */
  async edit(index: number, command: string, options?: object): Promise<void> {
    await this.ready();
    this.linkedView().run(command, { ...options, index, group: this.group });
    await this.linkedSegmentations().store.work;
    (options as WorkOptions | undefined)?.signal?.throwIfAborted();
  }

  async add(given: SegmentLooks | undefined): Promise<number> {
    await this.ready();
    return addSegment(this.linkedView(), { ...given, group: this.group }).index;
  }

  async statistics(index: number, options?: WorkOptions): Promise<SegmentStatistics> {
    await this.ready();
    const view = this.linkedView();
    const segment = segmentNamed(view, { index: index ?? NaN, group: this.group });
    const segmentations = this.linkedSegmentations();
    return statisticsOf(
      segmentations.store.whole(segment),
      valuesFor(segmentations.referenceVolumeOf(this, segment), view),
      options,
    );
  }

  async losses(format: string, options: WriteOptions | undefined): Promise<string[]> {
    await this.ready();
    return this.exportOn(referenceVolumeFor(this.linkedView())).losses(format, options);
  }

  async export(format: string, options: WriteOptions | undefined): Promise<Blob> {
    await this.ready();
    const content = this.exportOn(referenceVolumeFor(this.linkedView()));
    for (const message of await content.losses(format, options))
      this.host.emit('warning', { code: 'lossy-export', message, source: '' });
    const blob = await content.write(format, options);
    this.exported = content;
    return blob;
  }

  markSaved(): void {
    const { segmentations, referenceVolume = this.segments[0]?.referenceVolume } = this;
    const content = this.exported ?? (segmentations && referenceVolume && this.exportOn(referenceVolume));
    this.exported = undefined;
    const group = content?.segments[0]?.group ?? this.group;
    content?.markSaved(this.linkedSegmentations().store, (segment) => segment.group === group);
  }

  /** For a form. Undefined if there is nothing to submit. */
  asFile(signal: AbortSignal): Promise<File> | undefined {
    const { referenceVolume } = this;
    const warn = (losses: string[]): void => {
      for (const message of losses.filter((each) => !this.formLosses.includes(each)))
        this.host.emit('warning', { code: 'lossy-export', message, source: '' });
      this.formLosses = losses;
    };
    return referenceVolume && this.segments.length > 0
      ? this.exportOn(referenceVolume).formFile(signal, warn)
      : undefined;
  }

  /** Other viewports of the scope keep the segments that have been edited. */
  override destroy(): void {
    super.destroy();
    this.withdraw();
    this.segmentations = undefined;
    this.exported = undefined;
  }

  protected async finishWork(): Promise<void> {
    await this.presenter?.loaded();
  }

  private linkedView(): View {
    return this.view ?? refuse('There is no viewport to segment. Put the layer in one, or name one in "for".');
  }

  private linkedSegmentations(): Segmentations {
    return this.segmentations ?? segmentationsIn(ensureScope(this.linkedView()));
  }

  private exportOn(shown: ReferenceVolume): MaskExport {
    const segmentations = this.linkedSegmentations();
    const segments = segmentations.store.segmentsIn(shown, this.group);
    return new MaskExport(segmentations.store, segments, shown, (segment) =>
      segmentations.referenceVolumeOf(this, segment),
    );
  }

  private infosOf(segments: HeldSegment[]): SegmentInfo[] {
    const scope = this.segmentations?.store.scope;
    return scope ? segments.map((segment) => toSegmentInfo(segment, scope)) : [];
  }

  private readonly onChange = ({ cause, ...lists }: ListChange<HeldSegment>): void => {
    const { group } = this;
    const isOwn = (segment: HeldSegment): boolean => segment.group === group || !this.fits();
    const [added, changed, removed] = [lists.added, lists.changed, lists.removed].map((segments) =>
      this.infosOf(segments.filter(isOwn)),
    );
    if (cause === 'load' || added.length + changed.length + removed.length === 0) return;
    this.host.editsChanged?.();
    this.host.emit('segmentation-change', { cause, added, changed, removed, modified: this.modified });
  };

  /** Only what has changed is applied, so that the user's own settings stay. */
  private takeProperties(): void {
    const { host } = this;
    if (!this.segmentations) return;
    const { opacity, outline, brushSize: size, brushShape: shape, threshold, tolerance, overlap } = host.properties;
    const all = { opacity, outline, size, shape, threshold, tolerance, overlap: overlap || undefined };
    const changed = Object.fromEntries(
      Object.entries(all).filter(([name, value]) => String(value ?? '') !== (this.given[name] ?? '')),
    );
    for (const [name, value] of Object.entries(changed)) this.given[name] = String(value ?? '');
    const complain = (name: string, expected: string): void => {
      const message = `${name.replace(/^(size|shape)/, 'brush-$1')}="${this.given[name]}" is ignored: it must be ${expected}.`;
      host.warn({ code: 'invalid-attribute', message, source: '' });
    };
    for (const [name, most] of [
      ['opacity', 1],
      ['outline', 20],
    ] as const) {
      if (!(name in changed)) continue;
      const value = numberWithin(changed[name] ?? DEFAULT_STYLE[name], 0, most);
      if (Number.isNaN(value)) complain(name, `a number from 0 to ${most}`);
      this.style = { ...this.style, [name]: Number.isNaN(value) ? DEFAULT_STYLE[name] : value };
    }
    if (Object.keys(changed).length > 0) this.segmentations.store.setBrush(parseBrush(changed, complain));
  }
}
