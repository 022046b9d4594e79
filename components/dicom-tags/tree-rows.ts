import type { AttributeNode } from '../../loaders/dicom/attributes/attribute-tree.js';

/** A search looks at this many attributes at most. */
export const MAX_SEARCHED = 200_000;

/** A node as the tree shows it. */
export interface Row {
  node: AttributeNode;
  parent?: Row;
  /** These three count from 1. */
  level: number;
  position: number;
  siblings: number;
  expanded: boolean;
}

export interface Found {
  matches: Set<string>;
  /** The ids of the sequences and items that hold a match. */
  holders: Set<string>;
  complete: boolean;
}

/** Each word must be in the tag, the name, the keyword or the value, or be the VR. */
export function search(nodes: AttributeNode[], query: string): Found {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const found: Found = { matches: new Set(), holders: new Set(), complete: true };
  let searched = 0;
  const visit = ({ id, tag, name, vr, value, children }: AttributeNode): boolean => {
    if (!(found.complete &&= ++searched <= MAX_SEARCHED)) return false;
    const text = [tag, tag.replace(/\W/g, ''), name, name.replaceAll(' ', ''), children ? '' : value]
      .join(' ')
      .toLowerCase();
    const matches = Boolean(tag) && words.every((word) => text.includes(word) || word === vr.toLowerCase());
    const holds = children?.().map(visit).includes(true) ?? false;
    if (matches) found.matches.add(id);
    if (holds) found.holders.add(id);
    return matches || holds;
  };
  nodes.forEach(visit);
  return found;
}

/** The first `limit` rows. `toggled` has the nodes that the user has opened, or closed where a search opened them. */
export function rowsOf(nodes: AttributeNode[], toggled: Set<string>, found: Found | undefined, limit: number): Row[] {
  const rows: Row[] = [];
  const add = (all: AttributeNode[], filter: Found | undefined, parent?: Row): void => {
    const shown = filter ? all.filter(({ id }) => filter.matches.has(id) || filter.holders.has(id)) : all;
    for (const [at, node] of shown.entries()) {
      if (rows.length === limit) return;
      const expanded = Boolean(node.children) && Boolean(found?.holders.has(node.id)) !== toggled.has(node.id);
      const row = { node, parent, level: (parent?.level ?? 0) + 1, position: at + 1, siblings: shown.length, expanded };
      rows.push(row);
      // The children of a matching node are shown too.
      if (expanded) add(node.children!(), filter?.matches.has(node.id) ? undefined : filter, row);
    }
  };
  add(nodes, found);
  return rows;
}
