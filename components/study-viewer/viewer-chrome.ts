import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import {
  Blend,
  Box,
  Columns2,
  FolderOpen,
  Grid2x2,
  Keyboard,
  Link2,
  Maximize,
  Minimize,
  PanelLeft,
  Ruler,
  Shapes,
  Square,
  X,
  type IconNode,
} from 'lucide';
import { joined } from '../../core/base/text/joined.js';
import { t } from '../../core/base/text/translate.js';
import type { CommandOptions } from '../../core/engine/commands.js';
import { formatDate, formatName } from '../../core/viewport/frame/format.js';
import { SERIES_TYPE } from '../series-list/drag.js';
import type { SeriesItem } from '../series-list/listing.js';
import { icon } from '../shared/controls/icon.js';
import { button, picker, type Choice } from '../shared/controls/widgets.js';
import { emit } from '../shared/events.js';
import { extensionButton } from '../shared/extensions/extension-button.js';
import type { Cell } from './cell.js';
import { KeyHelp } from './key-help.js';
import type { ListedSet } from './study-index.js';
import type { ViewerBody } from './viewer-body.js';
import { canFuse, type Layout } from './viewport-grid.js';

/** CSS pixels below which the series list and the panels go under the images, one at a time. */
const NARROW = 800;

const GLYPHS: Record<Layout, IconNode> = { 1: Square, '1x2': Columns2, '2x2': Grid2x2, mpr: Box };

function itemOf({ id, label, count, thumbnail, series }: ListedSet): SeriesItem {
  const { study, uid, number, modality, heading: { patientName, studyDate, studyDescription } = {} } = series;
  const heading = joined([formatName(patientName)[0], formatDate(studyDate), studyDescription]);
  return { id, study, uid, number, modality, description: label, instanceCount: count, thumbnail, heading };
}

/** The inside of a viewer. */
export class ViewerChrome {
  readonly help: KeyHelp;
  narrow = false;

  /** The reader's choice, until the viewer goes from narrow to wide or back. */
  private seriesWanted?: boolean;
  private notice = '';
  private listed: { sets?: ListedSet[]; items: SeriesItem[] } = { items: [] };
  private hadFocus = false;
  private shownPanel?: string;

  constructor(private readonly body: ViewerBody) {
    this.help = new KeyHelp(body);
  }

  private get seriesOpen(): boolean {
    const { shelf } = this.body;
    return !shelf.empty && this.body.offers('series') && (this.seriesWanted ?? !this.narrow);
  }

  private get root(): ShadowRoot {
    return this.body.host.shadowRoot!;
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

  say(message: string): void {
    if (message !== this.notice) this.body.host.requestUpdate();
    this.notice = message;
  }

  toggleSeries(): void {
    const { host } = this.body;
    this.seriesWanted = !this.seriesOpen;
    if (this.narrow && this.seriesWanted) host.panel = '';
    host.requestUpdate();
  }

  /** Asks whether other files may take the place of a study that has edits. */
  confirm(): Promise<boolean> {
    const dialog = this.root.querySelector<HTMLDialogElement>('#replace')!;
    dialog.returnValue = '';
    dialog.showModal();
    return new Promise((resolve) =>
      dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true }),
    );
  }

  /** Call it before anything is hidden or removed. */
  noteFocus(): void {
    this.hadFocus ||= Boolean(this.root?.activeElement);
  }

  /** Focus that was in something that has gone moves to the active viewport, so that the keys go on working. */
  updated(): void {
    const { hadFocus } = this;
    this.hadFocus = false;
    if (!hadFocus || this.root.activeElement?.checkVisibility()) return;
    const { element, id } = this.body.grid.active;
    const focus = (): void => {
      element?.focus({ preventScroll: true });
      if (!element?.matches(':focus-within')) this.root.getElementById(`in-${id}`)?.focus({ preventScroll: true });
    };
    void Promise.resolve((element as { updateComplete?: unknown } | undefined)?.updateComplete).then(focus);
  }

  render(): TemplateResult {
    const { grid, panels, shelf, drop } = this.body;
    const { content, open } = panels;
    if (this.narrow && open && open.id !== this.shownPanel) this.seriesWanted = false;
    this.shownPanel = open?.id;
    return html`<div class="frame ${this.narrow ? 'narrow' : ''}">
      ${this.renderHeader()}
      <div class="side series" part="series" ?hidden=${!this.seriesOpen}>
        <slot name="series">${this.renderSeries()}</slot>
      </div>
      <div class="middle">
        <div class="grid" part="grid" data-layout=${grid.layout}>
          ${repeat(
            grid.all,
            ({ id }) => id,
            (cell) => this.renderCell(cell),
          )}
        </div>
        ${shelf.empty && !grid.stacks[0].refusal ? html`<div class="cover"><slot name="empty">${this.renderInvitation()}</slot></div>` : nothing}
        ${this.renderNotice()}
      </div>
      <div class="side panel" part="panel" ?hidden=${!open}>
        ${typeof content === 'string' ? html`<p class="message" role="alert">${content}</p>` : content}
      </div>
      ${drop.over ? html`<div class="drop">${t('Drop to open')}</div>` : nothing} ${this.help.render()}
      ${this.renderQuestion()}
    </div>`;
  }

  private request(command: string, options?: CommandOptions): () => void {
    return () => emit(this.body.host, 'command', { command, options });
  }

  private renderHeader(): TemplateResult {
    const { body } = this;
    const { host, grid, panels, shelf } = body;
    const only = (id: string, content: unknown): unknown => (body.offers(id) ? content : nothing);
    const own = (
      id: string,
      label: string,
      glyph: IconNode,
      command: string,
      pressed?: boolean,
      disabled?: boolean,
    ): unknown => only(id, button({ label, glyph, pressed, disabled, press: this.request(command) }));
    const layouts: Choice[] = [
      ['1', t('One viewport')],
      ['1x2', t('Two viewports')],
      ['2x2', t('Four viewports')],
      ['mpr', t('Three planes and 3D')],
    ];
    const ways: Choice[] = [
      ['files', t('Open files')],
      ['folder', t('Open a folder')],
    ];
    const full = host.matches(':fullscreen');
    const omit = ['series', host.omit].join(' ');
    return html`<div class="header" part="header">
      <div class="group controls">
        <slot name="start"></slot>
        ${own('series', t('Series list'), PanelLeft, 'toggle-series', this.seriesOpen, shelf.empty)}
        ${only(
          'layout',
          picker(t('Layout'), GLYPHS[grid.layout], layouts, grid.layout, (layout) =>
            this.request('set-layout', { layout })(),
          ),
        )}
        ${grid.layout.includes('x') ? own('sync', t('Link the viewports'), Link2, 'toggle-sync', body.linked) : nothing}
      </div>
      <slot name="toolbar"><viewport-toolbar omit=${omit}></viewport-toolbar></slot>
      <div class="group controls last">
        ${panels.all.map((panel) => extensionButton(panel, { pressed: panel === panels.open, press: this.request('toggle-panel', { panel: panel.id }) }))}
        <hr />
        ${only(
          'open-files',
          picker(t('Open'), FolderOpen, ways, undefined, (way) =>
            this.request('open-files', { folder: way === 'folder' })(),
          ),
        )}
        ${host.ownerDocument.fullscreenEnabled ? own('fullscreen', t('Full screen'), full ? Minimize : Maximize, 'toggle-fullscreen', full) : nothing}
        <span class="keyboard">${own('help', t('Keyboard shortcuts'), Keyboard, 'show-help')}</span>
        ${only('share', html`<slot name="share"><share-link></share-link></slot>`)}
        <slot name="end"></slot>
      </div>
    </div>`;
  }

  private renderSeries(): unknown {
    const { body } = this;
    const { sets, task } = body.shelf;
    if (sets !== this.listed.sets) this.listed = { sets, items: sets.map(itemOf) };
    const choose = ({ detail }: GlobalEventHandlersEventMap['dicom-select']): void =>
      this.request('open-series', { id: detail.id })();
    if (sets.length === 0) return html`<p class="message" role="status">${task.busy ? t('Loading…') : nothing}</p>`;
    return html`<series-list
      .items=${this.listed.items}
      .current=${body.grid.active.set?.id}
      @dicom-select=${choose}
    ></series-list>`;
  }

  private renderCell(cell: Cell): TemplateResult {
    const { body } = this;
    const { visible, active } = body.grid;
    const { viewport, other, set, showsImages, id } = cell;
    const activate = (): void => body.activate(cell);
    const isSeries = ({ dataTransfer }: DragEvent): boolean => Boolean(dataTransfer?.types.includes(SERIES_TYPE));
    const onDrop = (event: DragEvent): void => {
      const dropped =
        isSeries(event) && body.shelf.sets.find((each) => each.id === event.dataTransfer!.getData(SERIES_TYPE));
      if (!dropped) return;
      event.preventDefault();
      body.open(dropped, cell);
    };
    const vacant = !showsImages && typeof other !== 'object' && !body.shelf.empty;
    return html`<div
      id="in-${id}"
      class="cell ${cell === active && visible.length > 1 ? 'active' : ''}"
      part="cell"
      role="group"
      aria-label=${t('Viewport {number}', { number: visible.indexOf(cell) + 1 })}
      tabindex=${vacant ? 0 : -1}
      ?hidden=${!visible.includes(cell)}
      @focusin=${activate}
      @pointerdown=${{ handleEvent: activate, capture: true }}
      @dragover=${(event: DragEvent) => isSeries(event) && event.preventDefault()}
      @drop=${onDrop}
    >
      ${viewport} ${typeof other === 'object' ? other : nothing} ${vacant ? this.renderVacancy(cell) : nothing}
      ${showsImages && set && (!cell.plane || cell === visible[0]) ? this.renderOffers(cell) : nothing}
    </div>`;
  }

  private renderVacancy({ other }: Cell): TemplateResult {
    const { shelf } = this.body;
    const { error, busy } = shelf.task;
    if (!error)
      return html`<p class="message">${other ?? (busy ? t('Loading…') : t('Choose a series, or drag one here.'))}</p>`;
    return html`<div class="message">
      <p role="alert">${error.message}</p>
      <button class="worded" @click=${() => shelf.reread()}>${t('Try again')}</button>
    </div>`;
  }

  private renderOffers(cell: Cell): unknown {
    const { body } = this;
    const offered = body.shelf.sets.filter(
      (set) => body.shelf.liesOn(set, cell.set) && !body.overlays.isShown(set, cell),
    );
    const fusible = body.shelf.sets.filter((set) => canFuse(set, cell.set));
    if (offered.length + fusible.length === 0) return nothing;
    const fusion = ({ id, label }: ListedSet): TemplateResult =>
      html`<button
        class="worded"
        aria-pressed=${cell.fused === id}
        @click=${() => {
          body.activate(cell);
          return this.request('toggle-fusion', { id })();
        }}
      >
        ${icon(Blend)}<span dir="auto">${t('Fuse “{label}”', { label })}</span>
      </button>`;
    const offer = (set: ListedSet): TemplateResult =>
      html`<button class="worded" aria-busy=${body.overlays.isBusy(set)} @click=${() => body.lay(set, cell)}>
        ${icon(set.overlay === 'mask' ? Shapes : Ruler)}
        <span dir="auto">${body.overlays.isBusy(set) ? t('Loading…') : t('Show “{label}”', { label: set.label })}</span>
      </button>`;
    return html`<div class="offers" part="offers">${fusible.map(fusion)}${offered.map(offer)}</div>`;
  }

  private renderInvitation(): TemplateResult {
    if (!this.body.offers('open-files')) return html`<p>${t('No study is open.')}</p>`;
    return html`${icon(FolderOpen)}
      <p><strong>${t('Drop DICOM files, a folder or a ZIP here')}</strong></p>
      <p>${t('They stay on this computer.')}</p>
      <div>
        <button class="worded" @click=${this.request('open-files')}>${t('Open files')}</button>
        <button class="worded" @click=${this.request('open-files', { folder: true })}>${t('Open a folder')}</button>
      </div>`;
  }

  private renderNotice(): unknown {
    const { shelf, grid } = this.body;
    // A viewport that has a picture does not know that the rest of its study could not be listed.
    const unlisted = grid.visible.every(({ showsImages, viewport }) => showsImages && viewport.sliceCount > 0)
      ? shelf.task.error
      : undefined;
    const message = this.notice || unlisted?.message;
    if (!message) return nothing;
    return html`<div class="notice">
      <p role="alert">${message}</p>
      ${this.notice ? button({ label: t('Dismiss'), glyph: X, press: () => this.say('') }) : html`<button class="worded" @click=${() => shelf.reread()}>${t('Try again')}</button>`}
    </div>`;
  }

  private renderQuestion(): TemplateResult {
    const answer = (value: string) => (): void => this.root.querySelector<HTMLDialogElement>('#replace')!.close(value);
    return html`<dialog
      id="replace"
      part="dialog"
      aria-labelledby="replace-title"
      @keydown=${(event: Event) => event.stopPropagation()}
    >
      <div class="title"><h2 id="replace-title">${t('Open other files?')}</h2></div>
      <p>${t('Measurements and segments that you have not exported or saved will be lost.')}</p>
      <div class="answers">
        <button class="worded" @click=${answer('')}>${t('Cancel')}</button>
        <button class="worded" @click=${answer('yes')}>${t('Open')}</button>
      </div>
    </dialog>`;
  }
}
