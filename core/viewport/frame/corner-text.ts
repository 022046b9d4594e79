// The text that a page puts in the corners of a viewport, in place of ours.

import { toWord } from '../../base/text/typed-values.js';
import { depthIn, pageTexts } from '../page-children.js';

export const CORNERS = ['top-left', 'top-right', 'bottom-left', 'bottom-right'] as const;

export type Corner = (typeof CORNERS)[number];

/** By corner. */
export type CornerLines = Partial<Record<Corner, string[]>>;

const PLACEHOLDER = /\{\s*([\w(), ]+?)\s*\}/g;

/** A `<br>`, a `<div>` or a `<p>` starts a new line, as does a line break. */
function textIn(node: Node): string {
  if (node.nodeType === Node.TEXT_NODE) return node.nodeValue ?? '';
  const inside = [...node.childNodes].map(textIn).join('');
  return /^(BR|DIV|P|LI)$/.test(node.nodeName) ? `\n${inside}\n` : inside;
}

/** The texts for a viewport's corners. Of two elements for one corner, the nearer counts, and then the later. */
export function templatesFor(viewport: Element | undefined): Map<string, string> {
  const found = [...pageTexts().all].flatMap((text) => {
    const depth = depthIn(text, viewport);
    return depth === undefined ? [] : { text, depth };
  });
  found.sort((a, b) => b.depth - a.depth);
  return new Map(found.map(({ text }) => [toWord(text.at) || CORNERS[0], textIn(text)]));
}

/** A line whose attributes are all absent is left out. `textOf` gives undefined for one that has not been read yet. */
function linesOf(template: string, textOf: (name: string) => string | undefined): string[] {
  return template.split('\n').flatMap((line) => {
    const values: string[] = [];
    const filled = line.replace(PLACEHOLDER, (_, name: string) => {
      const value = textOf(name) ?? '…';
      values.push(value);
      return value;
    });
    return values.length > 0 && !values.some(Boolean) ? [] : filled.replace(/\s+/g, ' ').trim() || [];
  });
}

export function fillCorners(templates: Map<string, string>, textOf: (name: string) => string | undefined): CornerLines {
  return Object.fromEntries([...templates].map(([corner, template]) => [corner, linesOf(template, textOf)]));
}
