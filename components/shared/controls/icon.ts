import { guard } from 'lit/directives/guard.js';
import type { IconNode } from 'lucide';

const SVG = 'http://www.w3.org/2000/svg';

function create(tag: string, attributes: object): Element {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

function drawIcon(node: IconNode): Element {
  const svg = create('svg', { viewBox: '0 0 24 24', 'aria-hidden': 'true' });
  svg.append(...node.map(([tag, attributes]) => create(tag, attributes)));
  return svg;
}

/** A Lucide icon, for a template. */
export const icon = (node: IconNode): unknown => guard([node], () => drawIcon(node));
