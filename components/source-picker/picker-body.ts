// `<source-picker>`: lets the user go down a tree of data sources, and points the gateway at the chosen one.

import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { Check, ChevronRight, Pencil } from 'lucide';
import { fromPageCode } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';
import { SETTING_NAMES } from '../../loaders/servers/credentials.js';
import type { SourceItem, SourceTree } from '../../loaders/servers/pickers/source-tree.js';
import type { OrthancGateway } from '../orthanc-gateway/orthanc-gateway.js';
import { icon } from '../shared/controls/icon.js';
import { panelStyles } from '../shared/controls/panel.styles.js';
import { emit } from '../shared/events.js';
import { ServerPanelBody } from '../shared/lazy/server-panel-body.js';
import { serverPanelStyles } from '../shared/lazy/server-panel.styles.js';
import { ElementTask } from '../shared/lazy/element-task.js';
import { pickerStyles } from './picker.styles.js';
import type { SourcePicker } from './source-picker.js';

type Work = (signal: AbortSignal) => Promise<SourceItem[]>;

/** The items of the level after `path`. */
async function list(tree: SourceTree, path: SourceItem[], signal: AbortSignal): Promise<SourceItem[]> {
  const parent = path.at(-1);
  return parent ? tree.choose(parent, { signal }) : tree.initialize({ signal });
}

export class PickerBody extends ServerPanelBody<SourcePicker> {
  readonly styles = [tokenStyles, panelStyles, serverPanelStyles, pickerStyles];

  /** The items of the level after `path`. */
  private readonly items = new ElementTask<SourceItem[]>(this.host);
  private tree?: SourceTree;
  private path: SourceItem[] = [];
  private configured: SourceItem[] = [];
  private applied?: OrthancGateway;
  private filter = '';
  private retry: () => void = () => undefined;

  render(): unknown {
    const { tree, path } = this;
    const onInput = ({ target }: Event): void => {
      this.filter = (target as HTMLInputElement).value;
      this.host.requestUpdate();
    };
    return html`<header role="none"><h2>${t('Source')}</h2></header>
      ${
        tree
          ? html`<ol aria-label=${t('Chosen so far')} ?hidden=${path.length === 0}>
                ${path.map((item, level) => this.renderStep(tree, item, level))}
              </ol>
              <label class="level">
                <span class="muted">${t(tree.levels[path.length])}</span>
                <input
                  type="search"
                  placeholder=${t('Search this list')}
                  .value=${live(this.filter)}
                  @input=${onInput}
                />
              </label>
              ${this.renderItems(tree)}`
          : html`<p class="empty">${t('There are no sources to choose from.')}</p>`
      }`;
  }

  protected follow(): void {
    const tree = this.host.tree ?? undefined;
    if (this.gateway !== this.applied) this.apply();
    if (tree === this.tree) return;
    this.tree = tree;
    this.path = [];
    this.configured = [];
    this.filter = '';
    this.items.clear();
    if (!tree) return;
    this.run(async (signal) => {
      const configured = await tree.configuredItems();
      signal.throwIfAborted();
      this.configure(configured);
      this.path = configured.slice(0, -1);
      return list(tree, this.path, signal);
    });
  }

  protected loaded(): Promise<void> {
    return this.items.settled();
  }

  private run(work: Work): void {
    this.retry = () => this.run(work);
    // The tree is the page's code.
    this.items.run((signal) =>
      work(signal).catch((error: unknown) => {
        throw fromPageCode(error, 'loader-failed', 'Loading failed');
      }),
    );
  }

  private go(tree: SourceTree, path: SourceItem[]): void {
    this.path = path;
    this.filter = '';
    this.items.clear();
    this.run((signal) => list(tree, path, signal));
    // The button that had focus is about to go.
    this.host.renderRoot.querySelector('input')?.focus();
  }

  private choose(tree: SourceTree, item: SourceItem): void {
    const path = [...this.path, item];
    const siblings = this.items.value ?? [];
    if (path.length < tree.levels.length) return this.go(tree, path);
    this.run(async (signal) => {
      await tree.choose(item, { signal });
      signal.throwIfAborted();
      this.configure(path);
      return siblings;
    });
  }

  private configure(items: SourceItem[]): void {
    this.configured = items;
    if (items.length === 0) return;
    this.apply();
    emit(this.host, 'source-change', { items: items.map(({ id, name }) => ({ id, name })) });
  }

  /** Every setting is replaced, so that one server's credentials never go to the next. */
  private apply(): void {
    const settings = this.configured.at(-1)?.gateway;
    if (!this.gateway) return;
    this.applied = this.gateway;
    if (settings) Object.assign(this.gateway, Object.fromEntries(SETTING_NAMES.map((name) => [name, settings[name]])));
  }

  private renderStep(tree: SourceTree, { name }: SourceItem, level: number): unknown {
    const label = t(tree.levels[level]);
    return html`<li>
      <button
        class="item"
        aria-label=${t('{level}: {name}. Change', { level: label, name })}
        @click=${() => this.go(tree, this.path.slice(0, level))}
      >
        <span class="muted">${label}</span> <span class="lines">${name}</span> ${icon(Pencil)}
      </button>
    </li>`;
  }

  private renderItems(tree: SourceTree): unknown {
    const { path, configured } = this;
    const { value: all, error } = this.items;
    if (error) return this.renderProblem(error, this.retry);
    const wanted = this.filter.trim().toLowerCase();
    const shown = all?.filter(({ name }) => name.toLowerCase().includes(wanted)) ?? [];
    const status = !all
      ? t('Loading…')
      : all.length === 0
        ? t('There is nothing to choose here.')
        : shown.length === 0
          ? t('Nothing matches this search.')
          : '';
    const last = path.length === tree.levels.length - 1;
    const row = (item: SourceItem): unknown => {
      const chosen = [...path, item].every(({ id }, level) => id === configured[level]?.id);
      return html`<li aria-current=${chosen ? 'true' : nothing}>
        <button class="item" aria-current=${chosen ? 'true' : nothing} @click=${() => this.choose(tree, item)}>
          <span class="lines">${item.name}</span> ${!last ? icon(ChevronRight) : chosen ? icon(Check) : nothing}
        </button>
      </li>`;
    };
    return html`<p class=${status ? 'empty' : 'spoken'} role="status">
        ${status || t('Items listed: {count}', { count: shown.length })}
      </p>
      <ul aria-label=${t(tree.levels[path.length])} ?hidden=${shown.length === 0}>
        ${shown.map(row)}
      </ul>`;
  }
}
