import { html, nothing, svg, type TemplateResult } from 'lit';
import type { Vec2 } from '../../../geometry/vector.js';
import type { Item } from './drawing.js';
import { circle, cross } from './sketch.js';

const MOVE_ARROWS = 'm-6 0h12m-6-6v12m-2-10l2-2l2 2m-4 8l2 2l2-2m-6-6l-2 2l2 2m8-4l2 2l-2 2';

const classOf = ({ state, echo, shape }: Item): string => `${state} ${echo ? 'echo' : ''} ${shape.color ? 'own' : ''}`;

const colorOf = ({ shape }: Item): string => (shape.color ? `color:${shape.color}` : '');

function renderShape(item: Item): unknown {
  const { shape, path, projected, handles, grip, text, placed } = item;
  const [x, y] = grip ?? [];
  return svg`<g part="shape" class=${classOf(item)} .style=${colorOf(item)}>
    <path class="halo" d=${path}></path>
    <path class="line ${shape.closed && !placed.partial ? 'region' : ''}" d=${path}></path>
    ${projected ? svg`<path class="projected" d=${projected}></path>` : nothing}
    ${text ? svg`<path class="link" d="M${text.link.join(' ')}"></path>` : nothing}
    ${handles.length > 0 ? svg`<path class="handles" d=${handles.map((at) => circle(at, 4)).join('')}></path>` : nothing}
    ${grip ? svg`<path class="grip" d=${circle(grip, 10)}></path><path class="arrows" d="M${x} ${y}${MOVE_ARROWS}"></path>` : nothing}
  </g>`;
}

function renderText(item: Item): unknown {
  if (!item.text) return nothing;
  const { lines, box } = item.text;
  const place = `translate:${Math.round(box[0])}px ${Math.round(box[1])}px;${colorOf(item)}`;
  return html`<div part="text" class="text ${classOf(item)}" .style=${place}>
    ${lines.map(({ text, kind }) => html`<div class=${kind} dir="auto">${text}</div>`)}
  </div>`;
}

/** `marks` are where the keys act: the cursor, or the point that they move. */
export function renderItems(items: Item[], marks: Vec2[]): TemplateResult {
  const cursors = marks.map((at) => cross(at, 4, 13) + circle(at, 9)).join('');
  return html`<div class="drawing" aria-hidden="true">
    <svg>
      ${items.map(renderShape)}
      ${cursors ? svg`<g class="selected"><path class="halo" d=${cursors}></path><path class="line" d=${cursors}></path></g>` : nothing}
    </svg>
    ${items.map(renderText)}
  </div>`;
}
