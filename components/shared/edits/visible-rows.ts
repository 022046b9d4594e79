import { html, type ReactiveElement } from 'lit';
import { repeat } from 'lit/directives/repeat.js';

/** A list of up to so many rows is rendered whole, so that the browser's search finds them all. */
const FEW_ROWS = 50;

/** Rows on each side of those in view, which Tab can reach. */
const SPARE_ROWS = 6;

/** CSS pixels, until a row has been measured. */
const GUESSED_HEIGHT = 64;

/** Renders only those rows of a panel's `<ul>` that are in view. An empty item takes the room of each stretch of others. */
export class VisibleRows {
  private ids: string[] = [];
  /** The indices of the rows that are rendered. */
  private shown: number[] = [];
  private range = [0, 2 * SPARE_ROWS];
  private readonly heights = new Map<string, number>();
  private usualHeight = GUESSED_HEIGHT;
  private gapWatch?: IntersectionObserver;

  constructor(private readonly host: ReactiveElement) {}

  private get list(): HTMLElement | null {
    return this.host.renderRoot.querySelector('ul');
  }

  private get rows(): HTMLElement[] {
    return [...(this.list?.querySelectorAll<HTMLElement>(':scope > [part=row]') ?? [])];
  }

  /** The `selected` row, and one that has the focus, are always rendered. */
  render<Item extends { id: string }>(
    items: readonly Item[],
    selected: Item | undefined,
    row: (item: Item) => unknown,
  ): unknown {
    const focused = this.ids[this.shown[this.rows.findIndex((each) => each.matches(':focus-within'))]];
    const [first, last] = items.length > FEW_ROWS ? this.range : [0, Infinity];
    this.ids = items.map(({ id }) => id);
    this.shown = [...items.keys()].filter(
      (at) => (at >= first && at <= last) || items[at] === selected || items[at].id === focused,
    );
    const entries = [...this.shown, items.length].flatMap((at, order) => {
      const skipped = this.ids.slice((this.shown[order - 1] ?? -1) + 1, at);
      const height = skipped.reduce((sum, id) => sum + this.heightOf(id), 0);
      const gap = html`<li class="gap" aria-hidden="true" .style=${`height: ${height}px`}></li>`;
      return [
        ...(skipped.length > 0 ? [{ key: order, content: gap }] : []),
        ...(at < items.length ? [{ key: items[at].id, content: row(items[at]) }] : []),
      ];
    });
    return html`<ul aria-labelledby="title" @scroll=${this.follow}>
      ${repeat(
        entries,
        ({ key }) => key,
        ({ content }) => content,
      )}
    </ul>`;
  }

  /** Call it after each render. */
  measure(): void {
    const { rows, ids, shown } = this;
    this.gapWatch?.disconnect();
    const isLong = ids.length > FEW_ROWS;
    for (const [order, row] of rows.entries()) {
      row.ariaSetSize = isLong ? String(ids.length) : null;
      row.ariaPosInSet = isLong ? String(shown[order] + 1) : null;
    }
    if (!isLong || rows.length === 0) return;
    const heights = rows.map((row) => row.getBoundingClientRect().height);
    heights.forEach((height, order) => height > 0 && this.heights.set(ids[shown[order]], height));
    if (this.usualHeight === GUESSED_HEIGHT) this.usualHeight = heights.at(-1) || GUESSED_HEIGHT;
    // The page, or any box around the panel, may be what scrolls.
    this.gapWatch ??= new IntersectionObserver((gaps) => gaps.some((gap) => gap.isIntersecting) && this.follow());
    for (const gap of this.list!.querySelectorAll('.gap')) this.gapWatch.observe(gap);
    // The list has become shorter than the place where it was.
    if (this.range[0] >= ids.length) this.follow();
  }

  private heightOf(id: string): number {
    return this.heights.get(id) ?? this.usualHeight;
  }

  private readonly follow = (): void => {
    const { list, ids } = this;
    if (!list || ids.length <= FEW_ROWS) return;
    const { top, bottom } = list.getBoundingClientRect();
    const [first, last] = [Math.max(top, 0), Math.min(bottom, innerHeight)].map((edge) => {
      let at = 0;
      for (let reached = top - list.scrollTop; at < ids.length - 1 && (reached += this.heightOf(ids[at])) < edge;) at++;
      return at;
    });
    const range = [first - SPARE_ROWS, last + SPARE_ROWS];
    if (String(range) === String(this.range)) return;
    this.range = range;
    this.host.requestUpdate();
  };
}
