import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { Blend, Ruler, Shapes } from 'lucide';
import { t } from '../../core/base/text/translate.js';
import type { Cell } from '../../core/study/cell.js';
import type { ListedSet } from '../../core/study/display-set.js';
import { SERIES_TYPE } from '../series-list/drag.js';
import { icon } from '../shared/controls/icon.js';
import type { CellView } from './cell-view.js';
import type { ViewerBody } from './viewer-body.js';

/** What a cell with no viewport on show says. */
function renderEmptyCell({ model: { store } }: ViewerBody, { message }: CellView): TemplateResult {
  const { error, busy } = store.task;
  if (!error)
    return html`<p class="message">${message ?? (busy ? t('Loading…') : t('Choose a series, or drag one here.'))}</p>`;
  return html`<div class="message">
    <p role="alert">${error.message}</p>
    <button class="worded" @click=${() => store.reread()}>${t('Try again')}</button>
  </div>`;
}

/** Buttons for the series that can be fused over a cell's images, and the masks and reports that reference them. */
function renderOffers({ model, chrome }: ViewerBody, cell: Cell): unknown {
  const fusible = model.fusibleOn(cell);
  const derived = model.offeredOn(cell);
  if (derived.length + fusible.length === 0) return nothing;
  const fuseButton = ({ id, label }: ListedSet): TemplateResult => {
    const press = (): void => {
      model.grid.activate(cell);
      chrome.request('toggle-fusion', { id });
    };
    return html`<button class="worded" aria-pressed=${cell.fused?.id === id} @click=${press}>
      ${icon(Blend)}<span dir="auto">${t('Fuse “{label}”', { label })}</span>
    </button>`;
  };
  const showButton = (set: ListedSet): TemplateResult => {
    const isLoading = model.derived.isLoading(set);
    return html`<button class="worded" aria-busy=${isLoading} @click=${() => model.showDerived(set, cell)}>
      ${icon(set.overlay === 'mask' ? Shapes : Ruler)}
      <span dir="auto">${isLoading ? t('Loading…') : t('Show “{label}”', { label: set.label })}</span>
    </button>`;
  };
  return html`<div class="offers" part="offers">${fusible.map(fuseButton)}${derived.map(showButton)}</div>`;
}

function renderCell(body: ViewerBody, view: CellView): TemplateResult {
  const { model } = body;
  const { visible, active } = model.grid;
  const { cell, viewport, otherElement } = view;
  const activate = (): void => model.grid.activate(cell);
  const onDragOver = (event: DragEvent): void => {
    if (event.dataTransfer?.types.includes(SERIES_TYPE)) event.preventDefault();
  };
  const onDrop = (event: DragEvent): void => {
    const { dataTransfer } = event;
    const dropped = dataTransfer?.types.includes(SERIES_TYPE) && model.store.find(dataTransfer.getData(SERIES_TYPE));
    if (!dropped) return;
    event.preventDefault();
    model.open(dropped, cell);
  };
  const isEmpty = !view.element && !model.store.empty;
  // The cells of a group have the same offers, so only the first shows them.
  const hasOffers = view.showsImages && (!cell.group || cell === visible.find(({ group }) => group === cell.group));
  return html`<div
    id="in-${cell.id}"
    class="cell ${cell === active && visible.length > 1 ? 'active' : ''}"
    part="cell"
    role="group"
    aria-label=${t('Viewport {number}', { number: visible.indexOf(cell) + 1 })}
    tabindex=${isEmpty ? 0 : -1}
    ?hidden=${!visible.includes(cell)}
    @focusin=${activate}
    @pointerdown=${{ handleEvent: activate, capture: true }}
    @dragover=${onDragOver}
    @drop=${onDrop}
  >
    ${viewport} ${otherElement ?? nothing} ${isEmpty ? renderEmptyCell(body, view) : nothing}
    ${hasOffers ? renderOffers(body, cell) : nothing}
  </div>`;
}

/** The cells of a viewer. Those that the layout leaves out stay in the page, hidden. */
export function renderGrid(body: ViewerBody): TemplateResult {
  const { name, columns } = body.model.grid.layout;
  const cells = repeat(
    body.cells.all,
    ({ cell }) => cell.id,
    (view) => renderCell(body, view),
  );
  return html`<div class="grid" part="grid" data-layout=${name} .style=${`--_columns:${columns}`}>${cells}</div>`;
}
