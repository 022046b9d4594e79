// `<study-browser>`: searches a gateway's studies page by page, opens the chosen one, and uploads files.

import { html, nothing } from 'lit';
import { ChevronLeft, ChevronRight, FileUp, FolderUp, type IconNode } from 'lucide';
import { sameItems } from '../../core/base/lists.js';
import type { DicomError } from '../../core/base/problem.js';
import { formatDate, formatName } from '../../core/base/text/dicom-values.js';
import { t } from '../../core/base/text/translate.js';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';
import type { StudyPage, StudyQuery, StudyRecord } from '../../loaders/servers/archive.js';
import type { Permissions } from '../../loaders/servers/session.js';
import { userOf } from '../orthanc-gateway/link-access.js';
import { canReach, showStudy } from '../orthanc-gateway/show-study.js';
import { icon } from '../shared/controls/icon.js';
import { panelStyles } from '../shared/controls/panel.styles.js';
import { button } from '../shared/controls/widgets.js';
import { emit } from '../shared/events.js';
import { ServerPanelBody } from '../shared/lazy/server-panel-body.js';
import { serverPanelStyles } from '../shared/lazy/server-panel.styles.js';
import { ElementTask } from '../shared/lazy/element-task.js';
import { namedViewports } from '../shared/viewport/named-viewports.js';
import { warnInvalid } from '../shared/warnings.js';
import { browserStyles } from './browser.styles.js';
import { SearchForm } from './search-form.js';
import type { StudyBrowser } from './study-browser.js';
import { renderUpload } from './upload-status.js';
import { Upload } from './upload.js';

const PAGE_SIZE = 20;

const isPageSize = (size: number): boolean => Number.isInteger(size) && size >= 1 && size <= 1000;

export class BrowserBody extends ServerPanelBody<StudyBrowser> {
  readonly styles = [tokenStyles, panelStyles, serverPanelStyles, browserStyles];

  /** Null if the user may not see any. */
  private readonly page = new ElementTask<(StudyPage & { offset: number }) | null>(this.host);
  private readonly form = new SearchForm(
    (query) => this.search(query, 0),
    () => this.host.requestUpdate(),
  );
  private query: StudyQuery = {};
  private offset = 0;
  private permissions?: Permissions;
  private upload?: Upload;
  private server: unknown[] = [];
  private user: unknown[] = [];
  private chosen?: string;
  private marked?: string;
  private notice = '';
  private checkedSize?: number;

  private get pageSize(): number {
    const size = Number(this.host.pageSize);
    return isPageSize(size) ? size : PAGE_SIZE;
  }

  /** The study that its viewport shows, or without one, the last that was chosen. */
  private get current(): string | undefined {
    const [viewport] = namedViewports(this.host);
    if (!viewport) return this.chosen;
    const { src, sources, study } = viewport.element;
    return src || sources?.length ? undefined : study;
  }

  render(): unknown {
    const { upload, permissions, notice } = this;
    const connected = Boolean(this.gateway?.url?.trim());
    const dismiss = (): void => {
      this.upload = undefined;
      this.host.renderRoot.querySelector('button')?.focus();
      this.host.requestUpdate();
    };
    this.marked = this.current;
    return html`<header role="none">
        <h2>${t('Studies')}</h2>
        ${permissions?.upload ? [this.renderChooser(t('Upload files'), FileUp, false), this.renderChooser(t('Upload a folder'), FolderUp, true)] : nothing}
      </header>
      ${connected && this.page.value !== null ? this.form.render() : nothing}
      ${upload ? renderUpload(upload, () => void this.send(upload), dismiss) : nothing}
      ${notice ? html`<p class="problem" role="alert">${notice}</p>` : nothing}
      ${connected ? this.renderResults() : html`<p class="empty">${t('No server is chosen.')}</p>`}`;
  }

  protected follow(): void {
    this.checkPageSize();
    const { gateway } = this;
    const server = [gateway?.url?.trim() && gateway.access.key, this.pageSize];
    const user = userOf(gateway);
    const moved = !sameItems(server, this.server);
    if (!moved && sameItems(user, this.user)) return;
    if (server[0] !== this.server[0]) {
      this.upload?.cancel();
      this.upload = this.permissions = this.chosen = undefined;
    }
    this.server = server;
    this.user = user;
    if (moved) this.page.clear();
    if (server[0]) this.search(this.query, moved ? 0 : this.offset);
    else this.query = {};
  }

  protected loaded(): Promise<void> {
    return this.page.settled();
  }

  protected override isOutdated(): boolean {
    return this.current !== this.marked;
  }

  private search(query: StudyQuery, offset: number): void {
    const { gateway } = this;
    if (!gateway) return;
    this.query = query;
    this.offset = offset;
    this.notice = '';
    this.page.run(async (signal) => {
      const [allowed, found] = await Promise.allSettled([
        gateway.permissions(),
        gateway.searchStudies({ ...query, limit: this.pageSize, offset, signal }),
      ]);
      signal.throwIfAborted();
      this.permissions = allowed.status === 'fulfilled' ? allowed.value : undefined;
      if (found.status === 'fulfilled') return { ...found.value, offset };
      // The search is made whatever the profile says, since a token for one study has no permissions.
      if (this.permissions?.view === false && (found.reason as DicomError).code === 'unauthorized') return null;
      throw found.reason;
    });
  }

  private open({ uid }: StudyRecord): void {
    const { gateway } = this;
    if (!gateway) return;
    const viewports = namedViewports(this.host).map(({ element }) => element);
    const reachable = viewports.filter((viewport) => canReach(viewport, gateway));
    if (uid !== this.current) for (const viewport of reachable) showStudy(viewport, gateway, uid);
    this.chosen = uid;
    this.notice =
      reachable.length < viewports.length ? t('The viewport uses another server, so it cannot show this study.') : '';
    this.host.requestUpdate();
    emit(this.host, 'select', { study: uid });
  }

  private async startUpload(files: File[]): Promise<void> {
    if (!this.gateway) return;
    const upload = new Upload(this.gateway, (failure) => {
      if (failure) emit(this.host, 'error', { code: failure.code, message: failure.message, source: failure.source });
      this.host.requestUpdate();
    });
    await upload.add(files);
    this.upload = upload;
    await this.send(upload);
  }

  private async send(upload: Upload): Promise<void> {
    await upload.send();
    if (upload === this.upload && upload.items.some(({ stored }) => stored)) this.search(this.query, this.offset);
  }

  private renderChooser(label: string, glyph: IconNode, folder: boolean): unknown {
    const onChange = ({ target }: Event): void => {
      const input = target as HTMLInputElement;
      if (input.files?.length) void this.startUpload([...input.files]);
      input.value = '';
    };
    const press = (): void => this.host.renderRoot.querySelectorAll<HTMLElement>('[type=file]')[Number(folder)].click();
    return html`${button({ label, glyph, press, disabled: this.upload?.running })}
      <input type="file" multiple hidden ?webkitdirectory=${folder} @change=${onChange} />`;
  }

  private renderResults(): unknown {
    const { value: page, error, busy } = this.page;
    if (error) return this.renderProblem(error, () => this.search(this.query, this.offset));
    if (!page)
      return html`<p class="empty" role="status">
        ${page === null ? t('You do not have permission to see studies.') : t('Searching…')}
      </p>`;
    const { studies, more, capped, offset } = page;
    const nothingFound = Object.values(this.query).some(Boolean)
      ? t('No study matches this search.')
      : t('There are no studies here.');
    // The buttons stay enabled on the first and last page, so that they keep focus.
    const turn = (label: string, glyph: IconNode, to: number, possible: boolean): unknown =>
      html`<button
        title=${label}
        aria-label=${label}
        aria-disabled=${!possible}
        @click=${() => possible && this.search(this.query, to)}
      >
        ${icon(glyph)}
      </button>`;
    return html`<ul aria-label=${t('Studies')} aria-busy=${busy}>
        ${studies.map((study) => this.renderStudy(study))}
      </ul>
      ${capped ? html`<p class="problem" role="alert">${t('The server stopped at its limit on results, so studies may be missing. Narrow the search.')}</p>` : nothing}
      <footer role="none">
        <span class="muted" role="status">
          ${busy ? t('Searching…') : studies.length ? t('Studies {first} to {last}', { first: offset + 1, last: offset + studies.length }) : nothingFound}
        </span>
        ${turn(t('Previous page'), ChevronLeft, Math.max(0, offset - this.pageSize), offset > 0)}
        ${turn(t('Next page'), ChevronRight, offset + studies.length, more)}
      </footer>`;
  }

  private renderStudy(study: StudyRecord): unknown {
    const { uid, patientName, patientId, accessionNumber, date, description, modalities, seriesCount } = study;
    const current = uid === this.marked ? 'true' : nothing;
    return html`<li aria-current=${current}>
      <button class="item" aria-current=${current} @click=${() => this.open(study)}>
        <span class="lines">
          <span class="heading">
            <strong>${formatName(patientName).find(Boolean) ?? t('No patient name')}</strong>
            <span>${formatDate(date)}</span>
          </span>
          ${description ? html`<span><bdi>${description}</bdi></span>` : nothing}
          <span class="facts">
            <span dir="auto">${patientId}</span> <span dir="auto">${accessionNumber}</span>
            <span>${modalities.join(', ')}</span>
            <span>${seriesCount === null ? '' : t('Series: {count}', { count: seriesCount })}</span>
          </span>
        </span>
      </button>
    </li>`;
  }

  private checkPageSize(): void {
    const { host } = this;
    const given = host.pageSize ?? undefined;
    if (Object.is(given, this.checkedSize)) return;
    this.checkedSize = given;
    if (given !== undefined && !isPageSize(Number(given)))
      warnInvalid(host, 'page-size', host.getAttribute('page-size') ?? given, 'a whole number from 1 to 1000');
  }
}
