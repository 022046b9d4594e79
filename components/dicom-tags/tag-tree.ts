import { html, nothing, type LitElement, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { ChevronRight } from 'lucide';
import { t } from '../../core/base/text/translate.js';
import type { AttributeNode } from '../../loaders/dicom/attributes/attribute-tree.js';
import { icon } from '../shared/controls/icon.js';
import { MAX_SEARCHED, rowsOf, search, type Found, type Row } from './tree-rows.js';

/** Rows put in the page at a time. */
const PAGE = 400;

/** An ARIA tree of attributes. Its search, its open nodes and its focus last from one file to the next. */
export class TagTree {
  private nodes: AttributeNode[] = [];
  private query = '';
  private found?: Found;
  private rows: Row[] = [];
  private limit = PAGE;
  private current?: string;
  private readonly toggled = { browsing: new Set<string>(), searching: new Set<string>() };

  constructor(private readonly host: LitElement) {}

  /** The status text for the search. */
  get summary(): string {
    if (!this.found) return '';
    const count = this.found.matches.size;
    if (!this.found.complete) return t('{count} found in the first {limit} attributes', { count, limit: MAX_SEARCHED });
    return count === 0 ? t('Nothing matches.') : t('{count} found', { count });
  }

  show(nodes: AttributeNode[]): void {
    if (nodes === this.nodes) return;
    this.nodes = nodes;
    this.found = this.query ? search(nodes, this.query) : undefined;
  }

  find(query: string): void {
    this.query = query.trim();
    this.limit = PAGE;
    this.found = this.query ? search(this.nodes, this.query) : undefined;
    this.toggled.searching.clear();
    this.host.requestUpdate();
  }

  render(stale: boolean): unknown {
    const all = rowsOf(this.nodes, this.toggles, this.found, this.limit + 1);
    const rows = (this.rows = all.slice(0, this.limit));
    if (rows.length === 0) return nothing;
    const current = rows.find(({ node }) => node.id === this.current) ?? rows[0];
    const showMore = (): void => {
      this.limit += PAGE;
      this.focus(all.at(-1));
    };
    return html`<div role="tree" aria-labelledby="title" aria-busy=${stale} @keydown=${this.onKey}>
        ${repeat(
          rows,
          ({ node }) => node.id,
          (row) => this.renderRow(row, row === current),
        )}
      </div>
      ${all.length > rows.length ? html`<button class="worded more" @click=${showMore}>${t('Show more')}</button>` : nothing}`;
  }

  private get toggles(): Set<string> {
    return this.found ? this.toggled.searching : this.toggled.browsing;
  }

  private renderRow(row: Row, current: boolean): TemplateResult {
    const { id, tag, name, vr, value, children } = row.node;
    return html`<div
      role="treeitem"
      part="row"
      id=${id}
      tabindex=${current ? 0 : -1}
      aria-level=${row.level}
      aria-posinset=${row.position}
      aria-setsize=${row.siblings}
      aria-expanded=${children ? row.expanded : nothing}
      .style=${`--_depth:${Math.min(row.level - 1, 12)}`}
      @click=${() => (children ? this.toggle(row) : this.focus(row))}
    >
      ${children ? icon(ChevronRight) : nothing}
      <span class="name"><bdi>${name}</bdi></span>
      <span class="value"><bdi>${value}</bdi></span>
      <span class="tag"><bdi dir="ltr">${tag} ${vr}</bdi></span>
    </div>`;
  }

  private toggle(row: Row): void {
    if (!this.toggles.delete(row.node.id)) this.toggles.add(row.node.id);
    this.focus(row);
  }

  private focus(row: Row | undefined): void {
    if (!row) return;
    const { host } = this;
    this.current = row.node.id;
    host.requestUpdate();
    void host.updateComplete.then(() => host.shadowRoot?.getElementById(row.node.id)?.focus());
  }

  private readonly onKey = (event: KeyboardEvent): void => {
    const { rows } = this;
    const at = rows.findIndex(({ node }) => node.id === (event.target as Element).id);
    if (at < 0 || event.ctrlKey || event.metaKey || event.altKey) return;
    const row = rows[at];
    const toggle = (): void => {
      if (row.node.children) this.toggle(row);
    };
    const step = (by: number) => (): void => this.focus(rows[Math.max(0, Math.min(rows.length - 1, at + by))]);
    const rightToLeft = getComputedStyle(this.host).direction === 'rtl';
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: step(1),
      ArrowUp: step(-1),
      PageDown: step(10),
      PageUp: step(-10),
      Home: step(-Infinity),
      End: step(Infinity),
      Enter: toggle,
      ' ': toggle,
      [rightToLeft ? 'ArrowLeft' : 'ArrowRight']: row.expanded ? step(1) : toggle,
      [rightToLeft ? 'ArrowRight' : 'ArrowLeft']: row.expanded ? toggle : () => this.focus(row.parent),
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]!();
  };
}
