import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { LocateFixed } from 'lucide';
import { DicomError } from '../../core/base/problem.js';
import { joined } from '../../core/base/text/joined.js';
import { t } from '../../core/base/text/translate.js';
import { showShape } from '../../core/editing/annotations/annotation-commands.js';
import { measurerOf } from '../../core/editing/annotations/measurer.js';
import type { Shape } from '../../core/editing/annotations/shape.js';
import { requestOf } from '../../core/editing/dom/buttons.js';
import type { Scope } from '../../core/editing/scope.js';
import { download } from '../../core/viewport/frame/picture-export.js';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';
import type { View } from '../../core/viewport/view.js';
import { StoreButton } from '../orthanc-gateway/store-button.js';
import {
  exportAnnotations,
  FILE_NAMES,
  partShown,
  type AnnotationFormat,
  type Exported,
} from '../../loaders/assembly/editing/annotation-export.js';
import { AnnotationImport } from '../../loaders/assembly/editing/annotation-import.js';
import { describe, describeSource, typeName } from '../../core/editing/annotations/display/describe.js';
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
import type { MeasurementTable } from './measurement-table.js';

const FORMATS: Record<AnnotationFormat, string> = { csv: 'CSV', json: 'JSON', sr: 'SR' };

/** The workings of `<measurement-table>`. */
export class TableBody implements PanelBody {
  readonly styles = [tokenStyles, panelStyles];

  private readonly watch: ScopeWatch;
  private readonly problems: PanelProblems;
  private readonly rows: VisibleRows;
  private scope?: Scope;
  private readonly storeButton: StoreButton;
  private shownSelected?: string;

  constructor(private readonly host: MeasurementTable) {
    this.watch = new ScopeWatch(host);
    this.problems = new PanelProblems(host);
    this.rows = new VisibleRows(host);
    this.storeButton = new StoreButton(host, this.problems, async () => {
      const { blob, warnings, markSaved } = await this.write('sr');
      return { file: blob, partial: warnings.length > 0, onStored: markSaved };
    });
  }

  hostDisconnected(): void {
    this.hostUpdate();
  }

  hostConnected(): void {
    this.hostUpdate();
  }

  hostUpdate(): void {
    this.watch.check();
    if (this.scope !== this.watch.scope) this.scope?.setAnnotationUser(this, false);
    this.scope = this.watch.scope;
    this.scope?.setAnnotationUser(this, true);
  }

  hostUpdated(): void {
    this.rows.measure();
    const id = this.watch.scope?.selected?.id;
    const row =
      id === this.shownSelected ? null : this.host.renderRoot.querySelector<HTMLElement>('[aria-current=true]');
    this.shownSelected = id;
    const list = row?.parentElement;
    // Not scrollIntoView, which would move the page under a user who is drawing.
    if (list)
      list.scrollTop = Math.min(
        row.offsetTop - list.offsetTop,
        Math.max(list.scrollTop, row.offsetTop + row.offsetHeight - list.offsetTop - list.clientHeight),
      );
  }

  async loaded(): Promise<void> {
    await this.watch.settled();
    await Promise.all([...(this.watch.scope?.views ?? [])].map((view) => measurerOf(view).settled()));
  }

  async export(format: AnnotationFormat): Promise<Blob> {
    await this.loaded();
    return (await this.write(format)).blob;
  }

  render(): TemplateResult {
    const { scope, view } = this.watch;
    const { readOnly } = this.host;
    const part = view && scope && partShown(view);
    const shapes = part?.shapes ?? [];
    const unsaved = part ? scope.saved.unsaved : [];
    const isModified =
      part && (unsaved.some(part.covers) || scope.saved.unsavedCalibrations.some(part.coversCalibration));
    const elsewhere = unsaved.filter((shape) => !part!.covers(shape)).length;
    // JSON can also say that the last annotation has been deleted, or hold a calibration alone.
    const canExport = (format: string): boolean => shapes.length > 0 || (format === 'json' && Boolean(isModified));
    const save = (format: AnnotationFormat) => () => void this.download(format);
    return html`<header part="header">
        <h2>
          <span id="title">${t('Measurements')}</span
          >${isModified ? html`<small class="muted">${t('Not saved')}</small>` : nothing}
        </h2>
        ${readOnly ? nothing : undoButtons(view)}
      </header>
      ${
        shapes.length > 0
          ? this.rows.render(shapes, scope!.selected, (shape) => this.renderRow(shape, view!))
          : html`<p class="empty">
              ${view ? t('Nothing has been measured yet.') : t('No viewport is linked to this panel.')}
            </p>`
      }
      ${elsewhere > 0 ? html`<p class="empty">${t('Not saved, on other studies: {count}', { count: elsewhere })}</p>` : nothing}
      ${this.problems.render()}
      <footer part="footer">
        ${readOnly ? nothing : importButton(!view, (file) => void this.import(file))}
        ${Object.entries(FORMATS).map(([format, name]) => exportButton(name, !canExport(format), save(format as AnnotationFormat)))}
        ${readOnly ? nothing : this.storeButton.render(elementViewportOf(view), shapes.length > 0 ? [...shapes, ...Object.values(part!.calibrations)] : [])}
      </footer>`;
  }

  private async write(format: AnnotationFormat): Promise<Exported> {
    const exported = await exportAnnotations(this.watch.view, format, partShown);
    this.problems.warn(exported.warnings);
    return exported;
  }

  private download(format: AnnotationFormat): Promise<void> {
    return this.problems.attempt('', async () => {
      const { blob, markSaved } = await this.write(format);
      download(blob, FILE_NAMES[format]);
      // A CSV has the numbers, but the shapes cannot be read back from it.
      if (format !== 'csv') markSaved();
    });
  }

  private import(file: File): Promise<void> {
    return this.problems.attempt(file.name, async () => {
      await this.watch.settled();
      const bytes = new Uint8Array(await file.arrayBuffer());
      const apply = await new AnnotationImport(() => this.watch.view).read([{ bytes, name: file.name }], true);
      this.problems.warn(apply());
    });
  }

  private jump(shape: Shape, view: View): Promise<void> {
    return this.problems.attempt('', async () => {
      if (!(await showShape(view, shape)))
        throw new DicomError(
          'out-of-range',
          t('No viewport here can show this annotation: it is on another series or plane.'),
        );
    });
  }

  private renderRow(shape: Shape, view: View): unknown {
    const reading = measurerOf(view).readOwn(shape);
    const { names, numbers, cautions, reported } = describe(shape, reading);
    const { series, place } = describeSource(shape, reading);
    const about = joined([shape.label && typeName(shape.type), ...names.slice(shape.label ? 1 : 0), ...place]);
    const selected = shape === this.watch.scope!.selected;
    const { readOnly } = this.host;
    const { id } = shape;
    const request = (command: string, options: object): void => requestOf(this.watch.view)(command, { ...options, id });
    const change: Change = (changes) => request('update-annotation', changes);
    const jump = (): void => void this.jump(shape, this.watch.view!);
    const remove = (): void => {
      request('delete-annotation', {});
      this.host.renderRoot.querySelector<HTMLElement>('header button')?.focus();
    };
    const placeless = shape.points.length === 0;
    return guard(
      [shape, selected, readOnly, [series, about, numbers, cautions, t('Label')].join()],
      () =>
        html`<li part="row" aria-current=${selected} aria-label=${shape.label || typeName(shape.type)}>
          <div class="row">
            ${plainDom(colorInput(shape, change, readOnly), labelInput(shape, typeName(shape.type), change, { quiet: true, readOnly }))}
            ${button({ label: t('Go to it'), glyph: LocateFixed, disabled: placeless, press: jump })}
            ${plainDom(hideButton(shape, change), !readOnly && [lockButton(shape, change), deleteButton(shape, remove)])}
          </div>
          <div class="facts" @click=${placeless ? undefined : jump}>
            ${numbers.map((line) => html`<span dir="auto">${line}</span>`)}
            ${cautions.map((line) => html`<span class="caution">${line}</span>`)}
            ${[joined(series), about, ...reported].filter(Boolean).map((line) => html`<span class="muted" dir="auto">${line}</span>`)}
          </div>
        </li>`,
    );
  }
}
