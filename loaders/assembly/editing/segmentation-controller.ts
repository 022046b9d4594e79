import { nothing } from 'lit';
import type { Problem } from '../../../core/base/problem.js';
import { inputsOf } from '../../../core/data/source-controller.js';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import { numberWithin, parseBrush } from '../../../core/editing/segmentation/brush-rules.js';
import { addSegment, referenceVolumeFor, segmentNamed } from '../../../core/editing/segmentation/mask-commands.js';
import { DEFAULT_STYLE } from '../../../core/editing/segmentation/mask-painter.js';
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
import { segmentationsIn, type MaskUser, type Segmentations } from '../../../core/editing/segmentation/segmentations.js';
import type { ListChange } from '../../../core/editing/undoable-list.js';
import type { CommandOptions } from '../../../core/engine/commands.js';
import type { Layer } from '../../../core/viewport/layer.js';
import type { View } from '../../../core/viewport/view.js';
import type { NamedBytes } from '../../bytes/bytes.js';
import type { WriteOptions } from '../../formats/masks/exchange.js';
import type { FileInput } from '../../sources/read-bytes.js';
import { AttachedFiles, type FileConsumer } from './attached-files.js';
import type { EditBody } from '../../../components/shared/edits/edit-element.js';
import { PreparedFormValue } from '../../../components/shared/edits/form-value.js';
import { emit } from '../../../components/shared/events.js';
import { MaskExport, readFor } from './mask-files.js';
import {
  maskPresenterOf,
  maskSurfaceStyles,
  type MaskMember,
  type MaskPresenter,
} from '../../../core/editing/segmentation/mask-presenter.js';
import { warn } from '../../../components/shared/warnings.js';
import type { SegmentationLayer } from '../../../components/segmentation-layer/segmentation-layer.js';

/** The workings of `<segmentation-layer>`. */
export class LayerBody implements EditBody, MaskUser, MaskMember, FileConsumer {
  readonly styles = maskSurfaceStyles;
  readonly failure = 'The mask cannot be shown.';
  style = DEFAULT_STYLE;
  view: View | undefined;

  private readonly area = document.createElement('div');
  private readonly files: AttachedFiles;
  private readonly formValue: PreparedFormValue;
  private readonly layer: Layer = { status: { problems: () => this.files.problems } };
  private presenter?: MaskPresenter;
  /** Those of the scope that it is in, or was last in. */
  private segmentations?: Segmentations;
  /** The attributes as they were last acted on. */
  private given: Record<string, string> = {};
  private stopListening?: () => void;
  private exported?: MaskExport;

  constructor(private readonly host: SegmentationLayer) {
    this.files = new AttachedFiles(host, this);
    this.formValue = new PreparedFormValue(host);
  }

  get hidden(): boolean {
    return Boolean(this.host.hidden);
  }

  get readOnly(): boolean {
    return this.host.readOnly;
  }

  get loading(): boolean {
    return this.files.pending && !this.view?.error;
  }

  get surface(): HTMLElement | undefined {
    return this.host.for ? undefined : this.area;
  }

  get infos(): SegmentInfo[] {
    return this.segments.map((segment) => this.infoOf(segment));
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

  private get inputs(): readonly FileInput[] {
    return inputsOf(this.host);
  }

  hostConnected(): void {
    this.hostUpdate();
  }

  hostUpdate(): void {
    const { viewport } = this.host.link;
    if (viewport?.view !== this.view) {
      this.presenter?.members.delete(this);
      this.view?.layers.delete(this.layer);
      this.view?.requestUpdate();
      this.view = viewport?.view;
      this.presenter = viewport && maskPresenterOf(viewport);
      this.presenter?.members.add(this);
      this.view?.layers.add(this.layer);
    }
    this.viewChanged();
    this.takeAttributes();
    this.segmentations?.store.scope.notify();
  }

  viewChanged(): void {
    const { view, segmentations: before } = this;
    const now = view && this.host.isConnected ? segmentationsIn(ensureScope(view)) : undefined;
    if (before && before !== now) {
      before.setPresent(this, false);
      this.stopListening?.();
    }
    if (now && now !== before) {
      if (before) now.takeOver(this, before);
      this.segmentations = now;
      this.given = {};
      this.files.again();
      this.takeAttributes();
    }
    now?.setPresent(this, true);
    this.stopListening = now?.store.scope.events.on('segments-change', this.onChange);
    this.files.update(this.inputs);
    this.host.toggleAttribute('modified', this.modified);
    this.updateForm();
  }

  async read(files: NamedBytes[], undoable: boolean, stored?: boolean): Promise<() => Problem[]> {
    const key = this.inputs.map((input) =>
      typeof input === 'string' ? new URL(input, this.host.baseURI).href : input,
    );
    const { segments, warnings, referenceVolume } = await readFor(this.view, files);
    return () => {
      const segmentations = this.segmentations!;
      const { store } = segmentations;
      if (undoable) store.import(store.adopt(segments, referenceVolume, this.group), stored);
      else segmentations.open(this, key, referenceVolume, segments);
      return warnings;
    };
  }

  fits(): boolean {
    return Boolean(this.segmentations?.hasReadFor(this, this.referenceVolume));
  }

  withdraw(): void {
    this.segmentations?.close(this);
  }

  async loaded(): Promise<void> {
    this.host.link.find();
    this.hostUpdate();
    try {
      await this.files.settled(() => this.inputs);
    } finally {
      await this.presenter?.loaded();
      await this.formValue.prepared;
    }
  }

  /** Resolves once there are images, and the source has been read or refused. */
  async ready(): Promise<this> {
    this.host.link.find();
    await this.host.link.viewport?.element.started();
    await this.loaded().catch(() => undefined);
    return this;
  }

  async import(files: FileInput[], stored?: boolean): Promise<void> {
    await this.ready();
    await this.files.import(files, stored);
  }

  run(command: string, options?: CommandOptions): void {
    if (options ?? this.view) this.linkedView().run(command, { ...options, group: this.group });
  }

  add(looks: SegmentLooks | undefined): number {
    return addSegment(this.linkedView(), { ...looks, group: this.group }).index;
  }

  statistics(index: number): Promise<SegmentStatistics> {
    const view = this.linkedView();
    const segment = segmentNamed(view, { index: index ?? NaN, group: this.group });
    const segmentations = this.segmentations!;
    return statisticsOf(
      segmentations.store.whole(segment),
      valuesFor(segmentations.referenceVolumeOf(this, segment), view),
    );
  }

  losses(format: string, options: WriteOptions | undefined): Promise<string[]> {
    return this.exportOn(referenceVolumeFor(this.linkedView())).losses(format, options);
  }

  async export(format: string, options: WriteOptions | undefined): Promise<Blob> {
    const content = this.exportOn(referenceVolumeFor(this.linkedView()));
    for (const message of await content.losses(format, options))
      emit(this.host, 'warning', { code: 'lossy-export', message, source: '' });
    const blob = await content.write(format, options);
    this.exported = content;
    return blob;
  }

  markSaved(): void {
    const { segmentations, referenceVolume = this.segments[0]?.referenceVolume } = this;
    const content = this.exported ?? (segmentations && referenceVolume && this.exportOn(referenceVolume));
    this.exported = undefined;
    const group = content?.segments[0]?.group ?? this.group;
    content?.markSaved(segmentations!.store, (segment) => segment.group === group);
  }

  render(): unknown {
    return this.surface ?? nothing;
  }

  private linkedView(): View {
    return this.view ?? refuse('There is no viewport to segment. Put the layer in one, or name one in "for".');
  }

  private exportOn(shown: ReferenceVolume): MaskExport {
    const segmentations = this.segmentations ?? segmentationsIn(ensureScope(this.linkedView()));
    const segments = segmentations.store.segmentsIn(shown, this.group);
    return new MaskExport(segmentations.store, segments, shown, (segment) =>
      segmentations.referenceVolumeOf(this, segment),
    );
  }

  private infoOf(segment: HeldSegment): SegmentInfo {
    return toSegmentInfo(segment, this.segmentations!.store.scope);
  }

  private readonly onChange = ({ cause, ...lists }: ListChange<HeldSegment>): void => {
    const { group } = this;
    const isOwn = (segment: HeldSegment): boolean => segment.group === group || !this.fits();
    const [added, changed, removed] = [lists.added, lists.changed, lists.removed].map((segments) =>
      segments.filter(isOwn).map((segment) => this.infoOf(segment)),
    );
    if (cause === 'load' || added.length + changed.length + removed.length === 0) return;
    this.updateForm();
    emit(this.host, 'segmentation-change', { cause, added, changed, removed, modified: this.modified });
  };

  private updateForm(): void {
    const { referenceVolume, segmentations } = this;
    const segments = this.host.name && segmentations ? this.segments.map(segmentations.store.whole) : [];
    this.formValue.update(segments, () =>
      referenceVolume && segments.length > 0 ? this.exportOn(referenceVolume).formFile() : undefined,
    );
  }

  /** Only what has changed is applied, so that the reader's own settings stay. */
  private takeAttributes(): void {
    const { host } = this;
    if (!this.segmentations) return;
    const { opacity, outline, brushSize: size, brushShape: shape, threshold, tolerance } = host;
    const all = { opacity, outline, size, shape, threshold, tolerance, overlap: host.overlap || undefined };
    const changed = Object.fromEntries(
      Object.entries(all).filter(([name, value]) => String(value ?? '') !== (this.given[name] ?? '')),
    );
    for (const [name, value] of Object.entries(changed)) this.given[name] = String(value ?? '');
    const complain = (name: string, expected: string): void => {
      const message = `${name.replace(/^(size|shape)/, 'brush-$1')}="${this.given[name]}" is ignored: it must be ${expected}.`;
      warn(host, { code: 'invalid-attribute', message, source: '' });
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
