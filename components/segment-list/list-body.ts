import { html, nothing, type TemplateResult } from 'lit';
import { BetweenHorizontalStart, Lasso, LocateFixed, PaintRoller, Plus, Sparkle } from 'lucide';
import { sameItems } from '../../core/base/lists.js';
import { t } from '../../core/base/text/translate.js';
import { requestOf } from '../../core/editing/dom/buttons.js';
import { fillGaps } from '../../core/editing/segmentation/fill-gaps.js';
import { isMaskTool } from '../../core/editing/segmentation/mask-editor.js';
import { DEFAULT_STYLE } from '../../core/editing/segmentation/mask-painter.js';
import type { HeldSegment } from '../../core/editing/segmentation/mask-store.js';
import { settingStyles } from '../../core/editing/segmentation/mask.styles.js';
import {
  referenceVolumeOf,
  valuesFor,
  type ReferenceVolume,
} from '../../core/editing/segmentation/reference-volume.js';
import { refuse } from '../../core/editing/segmentation/segment-edits.js';
import { toSegmentInfo } from '../../core/editing/segmentation/segment-measures.js';
import { segmentationsIn, type MaskUser, type Segmentations } from '../../core/editing/segmentation/segmentations.js';
import { css } from '../../core/viewport/dom/styles.js';
import { download } from '../../core/viewport/frame/picture-export.js';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';
import type { View } from '../../core/viewport/view.js';
import type { MaskFormat } from '../../loaders/formats/masks/exchange.js';
import { StoreButton } from '../orthanc-gateway/store-button.js';
import { valueLines, withUnit } from '../../core/editing/annotations/display/describe.js';
import { panelStyles } from '../shared/controls/panel.styles.js';
import { button } from '../shared/controls/widgets.js';
import {
  colorInput,
  deleteButton,
  hideButton,
  labelInput,
  lockButton,
  type Change,
} from '../../core/editing/dom/item-controls.js';
import { exportButton, importButton, PanelProblems, undoButtons } from '../shared/edits/panel-parts.js';
import { plainDom } from '../shared/edits/plain-dom.js';
import type { PanelBody } from '../shared/edits/scope-panel.js';
import { elementViewportOf, ScopeWatch } from '../shared/edits/scope-watch.js';
import { VisibleRows } from '../shared/edits/visible-rows.js';
import { emit } from '../shared/events.js';
import { FILE_NAMES, MaskExport, readFor } from '../../loaders/assembly/editing/mask-files.js';
import { maskToolGroup, toolSettings } from '../../core/editing/segmentation/mask-tools.js';
import { PanelWork } from './panel-work.js';
import type { SegmentList } from './segment-list.js';
import { SegmentValues } from './segment-values.js';

const FORMATS: Record<MaskFormat, string> = { seg: 'SEG', rtstruct: 'RTSTRUCT', nifti: 'NIfTI', nrrd: 'NRRD' };

const listStyles = css`
  .tools,
  .actions {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px 2px;
  }

  .tools {
    padding: 0 8px 8px;
  }

  .actions {
    padding-inline-start: 28px;
  }

  .problem {
    max-height: 50%;
    overflow: auto;
  }

  .problem p {
    margin: 0 0 8px;
  }

  .question {
    display: flex;
    flex-direction: column;
    gap: 4px;
  }

  .losses {
    overflow: auto;
  }

  footer svg {
    width: 14px;
  }
`;

/** The series that the panel is about, and the viewport that shows it. */
interface Listing {
  view: View;
  referenceVolume: ReferenceVolume;
  segmentations: Segmentations;
  segments: HeldSegment[];
}

/** An export or a store that waits for the user to accept what it loses. */
interface Question {
  losses: string[];
  accept: string;
  /** What it is about. It is withdrawn when the panel has something else. */
  segments: HeldSegment[];
  answer: (accepted: boolean) => void;
}

const contentOf = (listing: Listing | undefined): HeldSegment[] =>
  listing?.segments.map(listing.segmentations.store.whole) ?? [];

const exportOf = ({ segmentations, segments, referenceVolume }: Listing): MaskExport =>
  new MaskExport(segmentations.store, segments, referenceVolume);

const markSaved = (content: MaskExport, { segmentations, referenceVolume }: Listing): void =>
  content.markSaved(segmentations.store, (segment) => segmentations.listedIn(referenceVolume, [segment]).length > 0);

function nameOf({ slices: [{ metadata }] }: ReferenceVolume): string {
  return [metadata.modality, metadata.seriesDescription].filter(Boolean).join(' ');
}

/** The workings of `<segment-list>`. */
export class ListBody implements PanelBody, MaskUser {
  readonly styles = [tokenStyles, panelStyles, settingStyles, listStyles];
  readonly style = DEFAULT_STYLE;
  readonly view = undefined;
  readonly hidden = false;

  private readonly watch: ScopeWatch;
  private readonly problems: PanelProblems;
  private readonly values: SegmentValues;
  private readonly storeButton: StoreButton;
  private readonly rows: VisibleRows;
  private readonly work: PanelWork;
  private segmentations?: Segmentations;
  private question?: Question;
  /** The images that the messages of `problems` are about. */
  private lastReferenceVolume?: WeakRef<ReferenceVolume>;

  constructor(private readonly host: SegmentList) {
    this.watch = new ScopeWatch(host);
    this.problems = new PanelProblems(host);
    this.rows = new VisibleRows(host);
    this.work = new PanelWork(host);
    this.values = new SegmentValues(() => host.requestUpdate());
    this.storeButton = new StoreButton(host, this.problems, async () => {
      const listing = this.listing!;
      const content = exportOf(listing);
      const format = await content.storedFormat();
      if (!(await this.isAccepted(content, format, t('Save anyway')))) return undefined;
      for (const message of await content.losses(format))
        emit(host, 'warning', { code: 'lossy-export', message, source: '' });
      const file = await this.work.run((options) => content.write(format, options));
      return file && { file, onStored: () => markSaved(content, listing) };
    });
  }

  get readOnly(): boolean {
    return this.host.readOnly;
  }

  private get listing(): Listing | undefined {
    const { segmentations, watch } = this;
    const listings = [watch.view, ...watch.views].flatMap((view) => {
      const referenceVolume = view && referenceVolumeOf(view);
      return referenceVolume && segmentations
        ? [{ view, referenceVolume, segmentations, segments: segmentations.listedIn(referenceVolume) }]
        : [];
    });
    return (this.host.link.viewport ? undefined : listings.find(({ segments }) => segments.length > 0)) ?? listings[0];
  }

  hostConnected(): void {
    this.hostUpdate();
  }

  hostDisconnected(): void {
    this.hostUpdate();
  }

  hostUpdate(): void {
    this.watch.check();
    const now = this.watch.scope && segmentationsIn(this.watch.scope);
    if (now !== this.segmentations) this.segmentations?.setPresent(this, false);
    this.segmentations = now;
    now?.setPresent(this, true);
    const referenceVolume = this.listing?.referenceVolume;
    const last = this.lastReferenceVolume;
    if (referenceVolume && last && !last.deref()?.sharesFrameOfReference(referenceVolume)) this.problems.warn([]);
    if (referenceVolume) this.lastReferenceVolume = new WeakRef(referenceVolume);
    if (this.question && !sameItems(this.question.segments, contentOf(this.listing))) this.question.answer(false);
  }

  hostUpdated(): void {
    this.rows.measure();
  }

  async loaded(): Promise<void> {
    this.hostUpdate();
    await this.watch.settled();
    this.hostUpdate();
    const { listing } = this;
    await Promise.all(
      contentOf(listing).map((each) => this.values.settled(each, valuesFor(each.referenceVolume, listing!.view))),
    );
  }

  render(): TemplateResult {
    const { listing, readOnly } = this;
    const { view, segments = [] } = listing ?? {};
    const editable = listing?.segmentations.paintedIn(listing.view, listing.referenceVolume) && !readOnly;
    const loading = [...(this.segmentations?.users ?? [])].some((user) => user.loading);
    const add = (): void => requestOf(view)('add-segment');
    const unsaved =
      listing?.segmentations.store.isModified(undefined, listing.referenceVolume) &&
      html`<small class="muted">${t('Not saved')}</small>`;
    return html`<header part="header">
        <h2><span id="title">${t('Segments')}</span>${unsaved || nothing}</h2>
        ${readOnly ? nothing : [button({ label: t('Add a segment'), glyph: Plus, disabled: !editable, press: add }), undoButtons(view)]}
      </header>
      ${editable ? this.renderTools(listing!) : nothing}
      ${
        segments.length > 0
          ? this.rows.render(segments, listing!.segmentations.store.activeAmong(segments), (segment) =>
              this.renderRow(segment, listing!),
            )
          : html`<p class="empty">
              ${!this.watch.view ? t('No viewport is linked to this panel.') : loading ? t('Loading…') : t('There are no segments yet.')}
            </p>`
      }
      ${this.work.render()} ${this.problems.render()} ${this.renderQuestion()}
      <footer part="footer">
        ${readOnly ? nothing : importButton(!editable, (file) => void this.import(file))}
        ${Object.entries(FORMATS).map(([format, name]) => exportButton(name, segments.length === 0, () => void this.export(format as MaskFormat)))}
        ${readOnly ? nothing : this.storeButton.render(elementViewportOf(view), contentOf(listing))}
      </footer>`;
  }

  private renderTools({ segmentations, view, referenceVolume }: Listing): TemplateResult {
    const overlaps = segmentations.paintedIn(view, referenceVolume)?.overlaps;
    const flat = this.watch.views.filter(({ is3d }) => !is3d);
    const inUse = flat.map(({ tool }) => tool).find(isMaskTool);
    const choose = (tool: string) => (): void =>
      flat.forEach((each) => requestOf(each)('set', { tool: tool === inUse ? 'window' : tool }));
    return html`<div class="tools" part="tools" role="group" aria-label=${t('Segmentation tools')}>
        ${maskToolGroup().tools.map(({ name: tool, label, icon: glyph }) => button({ label, glyph, pressed: tool === inUse, press: choose(tool) }))}
      </div>
      ${inUse ? html`<div class="tools" part="tools" role="group" aria-label=${t('Tool settings')}>${plainDom(toolSettings(inUse, segmentations.store.brush, requestOf(view), overlaps))}</div>` : nothing}`;
  }

  private renderRow(segment: HeldSegment, listing: Listing): TemplateResult {
    const { view, referenceVolume, segmentations, segments } = listing;
    const { store } = segmentations;
    const { index, group, label, color, locked, visible } = segment;
    const readOnly = this.readOnly || Boolean(segmentations.ownerOf(group, referenceVolume, view)?.readOnly);
    const active = segment === store.activeAmong(segments);
    const request = (command: string, options?: object): void => requestOf(view)(command, { ...options, index, group });
    const change: Change = ({ hidden, ...rest }) =>
      request('update-segment', hidden === undefined ? rest : { visible: !hidden });
    const item = { label, color, locked, hidden: !visible };
    const whole = store.whole(segment);
    const { voxelCount, volumeMl } = toSegmentInfo(whole, store.scope);
    const values = voxelCount > 0 ? this.values.of(whole, valuesFor(segment.referenceVolume, view)) : undefined;
    const isElsewhere = voxelCount > 0 && segment.referenceVolume.seriesKey !== referenceVolume.seriesKey;
    const series = isElsewhere && (nameOf(segment.referenceVolume) || t('another series'));
    const caution =
      values === 'failed'
        ? t('No values: slices are missing')
        : values?.partial && t('Values only where there is image');
    // Selecting moves the rows, so it waits for the click, and comes before whatever that does.
    const select = {
      capture: true,
      handleEvent: (): void => {
        if (!active) request('select-segment');
      },
    };
    const remove = (): void => {
      request('delete-segment');
      this.host.renderRoot.querySelector<HTMLElement>('header button')?.focus();
    };
    return html`<li part="row" aria-current=${active} aria-label=${label} @click=${select}>
      <div class="row">
        ${plainDom(colorInput(item, change, readOnly), labelInput(item, t('Segment {number}', { number: index }), change, { quiet: true, readOnly }))}
        ${button({ label: t('Select it and go to it'), glyph: LocateFixed, press: () => request('show-segment') })}
        ${plainDom(hideButton(item, change), !readOnly && [lockButton(item, change), deleteButton(item, remove)])}
      </div>
      <div class="facts">
        ${volumeMl === null ? nothing : html`<span dir="auto">${withUnit(volumeMl, 'ml')}</span>`}
        <span class="muted">${t('Voxels: {count}', { count: voxelCount })}</span>
        ${typeof values === 'object' && values.count > 0 ? valueLines(values).map((line) => html`<span dir="auto">${line}</span>`) : nothing}
        ${series ? html`<span class="muted" dir="auto">${t('Values of {series}', { series })}</span>` : nothing}
        ${caution ? html`<span class="caution">${caution}</span>` : nothing}
      </div>
      ${active && !readOnly ? this.renderActions(segment, listing) : nothing}
    </li>`;
  }

  private renderActions(segment: HeldSegment, { view, segmentations: { store } }: Listing): TemplateResult {
    const { index, group, locked } = segment;
    const attempt = (act: () => Promise<void> | void) => (): void =>
      void this.problems.attempt('', () => Promise.resolve().then(act));
    const run = (command: string, options?: object): (() => void) =>
      attempt(() => view.run(command, { ...options, index, group }));
    const interpolate = attempt(async () => {
      const hadGap = await this.work.run((options) => fillGaps(view, segment, options));
      if (hadGap === false) refuse(t('There is no gap to fill. Paint on two slices with empty ones between them.'));
    });
    const disabled = locked || toSegmentInfo(segment, store.scope).voxelCount === 0;
    return html`<div class="actions">
      ${button({ label: t('Fill between painted slices'), glyph: BetweenHorizontalStart, disabled, press: interpolate })}
      ${button({ label: t('Keep the largest island'), glyph: Sparkle, disabled, press: run('keep-largest-island') })}
      ${
        store.scope.annotationUsers.size === 0
          ? nothing
          : [
              button({
                label: t('Turn it into contours'),
                glyph: Lasso,
                disabled,
                press: run('segment-to-contours', { clear: true }),
              }),
              button({
                label: t('Fill the contours with its label'),
                glyph: PaintRoller,
                disabled: locked || store.ties.contoursOf(segment).length === 0,
                press: run('contours-to-segment'),
              }),
            ]
      }
    </div>`;
  }

  private renderQuestion(): unknown {
    if (!this.question) return nothing;
    const { losses, accept, answer } = this.question;
    const press = (accepted: boolean) => (): void => {
      answer(accepted);
      this.host.renderRoot.querySelector<HTMLElement>('footer button:last-child')?.focus();
    };
    return html`<div class="problem question" role="alert">
      <div class="losses" tabindex="0">${losses.map((loss) => html`<p>${loss}</p>`)}</div>
      <div>
        <button class="worded" @click=${press(true)}>${accept}</button>
        <button class="worded" @click=${press(false)}>${t('Cancel')}</button>
      </div>
    </div>`;
  }

  /** Resolves to whether a file loses nothing, or the user accepts what it loses. */
  private async isAccepted(content: MaskExport, format: MaskFormat, accept: string): Promise<boolean> {
    const losses = await content.losses(format);
    this.question?.answer(false);
    if (losses.length === 0) return true;
    return new Promise((resolve) => {
      const answer = (accepted: boolean): void => {
        this.question = undefined;
        this.host.requestUpdate();
        resolve(accepted);
      };
      this.question = { losses, accept, segments: content.segments, answer };
      this.host.requestUpdate();
      void this.host.updateComplete.then(() =>
        this.host.renderRoot.querySelector<HTMLElement>('.problem button')?.focus(),
      );
    });
  }

  private import(file: File): Promise<void> {
    return this.problems.attempt(file.name, async () => {
      const { view, segmentations } = this.listing!;
      const { store } = segmentations;
      const { segments, warnings, referenceVolume } = await readFor(view, [
        { bytes: new Uint8Array(await file.arrayBuffer()), name: file.name },
      ]);
      store.import(store.adopt(segments, referenceVolume, segmentations.paintedIn(view, referenceVolume)?.group ?? 0));
      this.problems.warn(warnings);
    });
  }

  private export(format: MaskFormat): Promise<void> {
    return this.problems.attempt('', async () => {
      const listing = this.listing!;
      const content = exportOf(listing);
      if (!(await this.isAccepted(content, format, t('Export anyway')))) return;
      const file = await this.work.run((options) => content.write(format, options));
      if (!file) return;
      download(file, FILE_NAMES[format]);
      markSaved(content, listing);
    });
  }
}
