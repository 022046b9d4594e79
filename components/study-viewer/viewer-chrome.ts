import { html, nothing, type TemplateResult } from 'lit';
import { FolderOpen, X } from 'lucide';
import { formatDate, formatName } from '../../core/base/text/dicom-values.js';
import { joined } from '../../core/base/text/joined.js';
import { t } from '../../core/base/text/translate.js';
import type { CommandOptions } from '../../core/engine/commands.js';
import type { DisplaySetStore } from '../../core/study/display-set-store.js';
import type { ListedSet } from '../../core/study/display-set.js';
import type { SeriesItem } from '../series-list/listing.js';
import { icon } from '../shared/controls/icon.js';
import { button } from '../shared/controls/widgets.js';
import { emit } from '../shared/events.js';
import { FocusKeeper } from './focus-keeper.js';
import { KeyHelp } from './key-help.js';
import { ReplaceDialog } from './replace-dialog.js';
import type { ViewerBody } from './viewer-body.js';
import { renderGrid } from './viewer-grid.js';
import { renderHeader } from './viewer-header.js';

/** CSS pixels below which the series list and the panels go under the images, one at a time. */
const NARROW = 800;

/** The entries of the series list, each under the heading of its study. */
function itemsOf({ sets, studies }: DisplaySetStore): SeriesItem[] {
  const headings = new Map<ListedSet, string>();
  for (const { patient, date, description, displaySets } of studies) {
    const heading = joined([formatName(patient.patientName ?? undefined)[0], formatDate(date), description]);
    for (const set of displaySets) headings.set(set, heading);
  }
  return sets.map((set) => {
    const { id, label: description, count: instanceCount, thumbnail } = set;
    const { study, uid, number, modality } = set.series;
    return { id, study, uid, number, modality, description, instanceCount, thumbnail, heading: headings.get(set) };
  });
}

/** Renders the inside of a viewer: header, series list, grid, panel and notices. */
export class ViewerChrome {
  readonly help: KeyHelp;
  readonly focus: FocusKeeper;
  readonly replaceDialog: ReplaceDialog;
  narrow = false;

  /** The user's choice, until the viewer goes from narrow to wide or back. */
  private seriesWanted?: boolean;
  private notice = '';
  private listed: { sets?: readonly ListedSet[]; items: SeriesItem[] } = { items: [] };
  private shownPanel?: string;

  constructor(private readonly body: ViewerBody) {
    this.help = new KeyHelp(body);
    this.focus = new FocusKeeper(body);
    this.replaceDialog = new ReplaceDialog(body.host);
  }

  get seriesOpen(): boolean {
    return !this.body.model.store.empty && this.body.offers('series') && (this.seriesWanted ?? !this.narrow);
  }

  connect(signal: AbortSignal): void {
    const { host } = this.body;
    const measure = (): void => {
      const narrow = host.offsetWidth > 0 && host.offsetWidth < NARROW;
      if (narrow === this.narrow) return;
      this.narrow = narrow;
      this.seriesWanted = undefined;
      host.requestUpdate();
    };
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(host);
    signal.addEventListener('abort', () => observer.disconnect());
    measure();
  }

  /** Shows a notice over the grid. An empty message takes it away. */
  say(message: string): void {
    if (message !== this.notice) this.body.host.requestUpdate();
    this.notice = message;
  }

  /** The viewer's own buttons ask for commands, as a page's buttons do. */
  request(command: string, options?: CommandOptions): void {
    emit(this.body.host, 'command', { command, options });
  }

  toggleSeries(): void {
    const { host } = this.body;
    this.seriesWanted = !this.seriesOpen;
    if (this.narrow && this.seriesWanted) host.panel = '';
    host.requestUpdate();
  }

  render(): TemplateResult {
    const { body } = this;
    const { content, open } = body.panels;
    if (this.narrow && open && open.id !== this.shownPanel) this.seriesWanted = false;
    this.shownPanel = open?.id;
    const isCovered = body.model.store.empty && !body.cells.first.showsLinkError;
    return html`<div class="frame ${this.narrow ? 'narrow' : ''}">
      ${renderHeader(body)}
      <div class="side series" part="series" ?hidden=${!this.seriesOpen}>
        <slot name="series">${this.renderSeries()}</slot>
      </div>
      <div class="middle">
        ${renderGrid(body)}
        <slot class="markers"></slot>
        ${isCovered ? html`<div class="cover"><slot name="empty">${this.renderInvitation()}</slot></div>` : nothing}
        ${this.renderNotice()}
      </div>
      <div class="side panel" part="panel" ?hidden=${!open}>
        ${typeof content === 'string' ? html`<p class="message" role="alert">${content}</p>` : content}
      </div>
      ${body.drop.over ? html`<div class="drop">${t('Drop to open')}</div>` : nothing} ${this.help.render()}
      ${this.replaceDialog.render()}
    </div>`;
  }

  private renderSeries(): unknown {
    const { store, grid } = this.body.model;
    const { sets, task } = store;
    if (sets !== this.listed.sets) this.listed = { sets, items: itemsOf(store) };
    const choose = ({ detail }: GlobalEventHandlersEventMap['dicom-select']): void =>
      this.request('open-series', { id: detail.id });
    if (sets.length === 0) return html`<p class="message" role="status">${task.busy ? t('Loading…') : nothing}</p>`;
    return html`<series-list
      .items=${this.listed.items}
      .current=${grid.active.set?.id}
      @dicom-select=${choose}
    ></series-list>`;
  }

  private renderInvitation(): TemplateResult {
    if (!this.body.offers('open-files')) return html`<p>${t('No study is open.')}</p>`;
    return html`${icon(FolderOpen)}
      <p><strong>${t('Drop DICOM files, a folder or a ZIP here')}</strong></p>
      <p>${t('They stay on this computer.')}</p>
      <div>
        <button class="worded" @click=${() => this.request('open-files')}>${t('Open files')}</button>
        <button class="worded" @click=${() => this.request('open-files', { folder: true })}>
          ${t('Open a folder')}
        </button>
      </div>`;
  }

  private renderNotice(): unknown {
    const { model, cells, source } = this.body;
    const notice = (message: string, action: TemplateResult): TemplateResult =>
      html`<div class="notice">
        <p role="alert">${message}</p>
        ${action}
      </div>`;
    const retry = (press: () => void): TemplateResult =>
      html`<button class="worded" @click=${press}>${t('Try again')}</button>`;
    if (this.notice) return notice(this.notice, button({ label: t('Dismiss'), glyph: X, press: () => this.say('') }));
    // A viewport that is on show says this itself.
    if (source.linkFailure && !cells.visible.some(({ showsImages }) => showsImages))
      return notice(
        source.linkFailure.message,
        retry(() => source.checkLink()),
      );
    // A viewport that has a picture does not know that the rest of its study could not be listed.
    const { error } = model.store.task;
    const allHavePictures = cells.visible.every(({ showsImages, viewport }) => showsImages && viewport.sliceCount > 0);
    if (!error || !allHavePictures) return nothing;
    return notice(
      error.message,
      retry(() => model.store.reread()),
    );
  }
}
