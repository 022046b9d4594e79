import { html, nothing, type TemplateResult } from 'lit';
import { joined } from '../../core/base/text/joined.js';
import { t } from '../../core/base/text/translate.js';
import { codeText } from '../../loaders/formats/documents/item-values.js';
import type { ReportItem, ReportTree } from '../../loaders/formats/documents/report-tree.js';

/** The Image Library of TID 1600, which lists every image and says nothing of them. It starts folded. */
const isLibrary = ({ name }: ReportItem): boolean => name?.scheme === 'DCM' && name.value === '111028';

/** A label for the relationships that change what an item means. Other relationships show as nesting. */
function relationOf({ relationship }: ReportItem): string | undefined {
  if (relationship === 'INFERRED FROM') return t('Inferred from');
  return relationship === 'SELECTED FROM' ? t('Selected from') : undefined;
}

function goTo(link: HTMLElement, path: string): void {
  const target = (link.getRootNode() as ShadowRoot).getElementById(path);
  for (let fold = target?.closest('details'); fold; fold = fold.parentElement?.closest('details')) fold.open = true;
  target?.focus();
}

function renderReference(path: string, { items }: ReportTree): TemplateResult {
  const target = items.get(path);
  if (!target) return html`<span class="caution">${t('Item {path}, which this report does not have', { path })}</span>`;
  const text = joined([target.name?.meaning, target.value?.text.slice(0, 80)], ': ');
  const follow = ({ currentTarget }: Event): void => goTo(currentTarget as HTMLElement, path);
  return html`<button class="link" @click=${follow}><bdi>${text || t('Item {path}', { path })}</bdi></button>`;
}

const renderObserved = ({ observed }: ReportItem): unknown =>
  observed ? html` <small>${t('Observed {time}', { time: observed })}</small>` : nothing;

function renderValue(item: ReportItem, tree: ReportTree): TemplateResult {
  const { type = '?', value, target } = item;
  if (target) return renderReference(target, tree);
  if (!value) return html`<span class="caution">${t('A value of type {type} cannot be shown here.', { type })}</span>`;
  const [kind, direction] = type === 'NUM' ? ['number', 'ltr'] : ['text', 'auto'];
  const text = html`<bdi class=${kind} dir=${direction}>${value.text || '—'}</bdi>`;
  return html`${text}${value.detail ? html` <small><bdi>${value.detail}</bdi></small>` : nothing}${renderObserved(item)}`;
}

function renderName(item: ReportItem): unknown {
  const { name } = item;
  const relation = relationOf(item);
  return html`${relation ? html`<em>${relation}</em> ` : nothing}${name ? html`<bdi title=${codeText(name)}>${name.meaning}</bdi>` : nothing}`;
}

function renderSection(item: ReportItem, tree: ReportTree, level: number): TemplateResult {
  const titled = Boolean(item.name ?? relationOf(item));
  const heading = html`<span role="heading" aria-level=${Math.min(level, 6)}>${renderName(item)}</span
    >${renderObserved(item)}`;
  const children = renderChildren(item, tree, titled ? level + 1 : level);
  if (isLibrary(item))
    return html`<details id=${item.path} tabindex="-1">
      <summary>${renderName(item)}</summary>
      ${renderChildren(item, tree, level)}
    </details>`;
  return html`<section id=${item.path} tabindex="-1">
    ${titled ? html`<div class="heading">${heading}</div>` : nothing} ${children}
  </section>`;
}

function renderRow(item: ReportItem, tree: ReportTree, level: number): TemplateResult {
  const named = Boolean(item.name ?? relationOf(item));
  const long = item.type === 'TEXT' && /\n|.{120}/.test(item.value?.text ?? '');
  return html`<div class="item ${named && !long ? '' : 'wide'}" id=${item.path} tabindex="-1">
      ${named ? html`<span class="name">${renderName(item)}</span>` : nothing}
      <span class=${item.type === 'TEXT' ? 'sentence' : ''}>${renderValue(item, tree)}</span>
    </div>
    ${item.children.length > 0 ? html`<div class="nested">${renderChildren(item, tree, level)}</div>` : nothing}`;
}

/** An item within running text, with what qualifies it in brackets. */
function renderPhrase(item: ReportItem, tree: ReportTree, qualifier: boolean): TemplateResult {
  const named = (item.name ?? relationOf(item)) && (qualifier || item.type === 'NUM');
  const qualifiers = item.children.map(
    (child) => html` <span class="aside">(${renderPhrase(child, tree, true)})</span>`,
  );
  const name = named ? html`<span class="name">${renderName(item)}:</span> ` : nothing;
  return html`<span id=${item.path} tabindex="-1" title=${item.name?.meaning ?? nothing}
    >${name}${renderValue(item, tree)}${qualifiers}</span
  >`;
}

/** In a continuous container, neighbouring items make up sentences (PS3.3 C.18.8.1.1). */
function renderChildren({ children, continuous }: ReportItem, tree: ReportTree, level: number): unknown[] {
  const runs: (ReportItem | ReportItem[])[] = [];
  for (const child of children) {
    const flows =
      continuous &&
      child.relationship === 'CONTAINS' &&
      /^(TEXT|CODE|NUM|DATE|TIME|DATETIME|PNAME)$/.test(child.type ?? '');
    const last = runs.at(-1);
    if (flows && Array.isArray(last)) last.push(child);
    else runs.push(flows ? [child] : child);
  }
  // Many programs mark a list of measurements as continuous. A run with no text item is shown as a list.
  const blocks = runs.flatMap((run): (ReportItem | ReportItem[])[] =>
    Array.isArray(run) && (run.length === 1 || !run.some(({ type }) => type === 'TEXT')) ? run : [run],
  );
  return blocks.map((block) => {
    if (Array.isArray(block)) return html`<p>${block.map((item) => html`${renderPhrase(item, tree, false)} `)}</p>`;
    return (block.type === 'CONTAINER' ? renderSection : renderRow)(block, tree, level);
  });
}

/** The content of a structured report, under a title that is a heading of level 2. */
export const renderContent = (tree: ReportTree): TemplateResult =>
  html`<div class="content" part="content" id="1" tabindex="-1">${renderChildren(tree.root, tree, 3)}</div>`;
