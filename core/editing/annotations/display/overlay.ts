import type { Vec2 } from '../../../geometry/vector.js';
import { element, type Child } from '../../../viewport/dom/elements.js';
import type { Item } from './drawing.js';
import { circle, cross } from './sketch.js';

const MOVE_ARROWS = 'm-6 0h12m-6-6v12m-2-10l2-2l2 2m-4 8l2 2l2-2m-6-6l-2 2l2 2m8-4l2 2l-2 2';

const classOf = ({ state, echo, shape }: Item): string => `${state} ${echo ? 'echo' : ''} ${shape.color ? 'own' : ''}`;

const colorOf = ({ shape }: Item): string => (shape.color ? `color:${shape.color}` : '');

const pathElement = (name: string, d: string): Child => element('path', { class: name, d });

function renderShape(item: Item): Child {
  const { shape, path, projected, handles, grip, text, placed } = item;
  return element(
    'g',
    { part: 'shape', class: classOf(item), style: colorOf(item) },
    pathElement('halo', path),
    pathElement(shape.closed && !placed.partial ? 'line region' : 'line', path),
    projected && pathElement('projected', projected),
    text && pathElement('link', `M${text.link.join(' ')}`),
    handles.length > 0 && pathElement('handles', handles.map((at) => circle(at, 4)).join('')),
    grip && [pathElement('grip', circle(grip, 10)), pathElement('arrows', `M${grip.join(' ')}${MOVE_ARROWS}`)],
  );
}

function renderText(item: Item): Child {
  if (!item.text) return undefined;
  const { lines, box } = item.text;
  const style = `translate:${Math.round(box[0])}px ${Math.round(box[1])}px;${colorOf(item)}`;
  return element(
    'div',
    { part: 'text', class: `text ${classOf(item)}`, style },
    lines.map(({ text, kind }) => element('div', { class: kind, dir: 'auto' }, text)),
  );
}

/** `marks` are where the keys act: the cursor, or the point that they move. */
export function renderItems(items: Item[], marks: Vec2[]): Child {
  const cursors = marks.map((at) => cross(at, 4, 13) + circle(at, 9)).join('');
  const cursor =
    cursors && element('g', { class: 'selected' }, pathElement('halo', cursors), pathElement('line', cursors));
  return element(
    'div',
    { class: 'drawing', 'aria-hidden': 'true' },
    element('svg', {}, items.map(renderShape), cursor),
    items.map(renderText),
  );
}
