// Keeps plain DOM in step with a description of it. The core cannot use Lit, and needs only this much.

const SVG = 'http://www.w3.org/2000/svg';

/**
 * `false` and `undefined` leave an attribute out. `on…` is a listener. `style` and `value` are set as properties, the
 * first because a Content Security Policy may forbid the attribute. An element whose `key` changes is made anew.
 */
export type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => unknown)>;

interface Description {
  tag: string;
  attributes: Attributes;
  children: Child[];
}

/** Text is only ever text. What is falsy shows nothing, and keeps the places of those after it. */
export type Child = Description | Node | string | false | null | undefined | Child[];

export const element = (tag: string, attributes: Attributes = {}, ...children: Child[]): Description => ({
  tag,
  attributes,
  children,
});

/** What has been made for a child: a node, or for a list its items. */
interface Made {
  child: Child;
  node?: Node;
  items?: Made[];
  content?: DomRenderer;
}

const isDescription = (child: Child): child is Description =>
  typeof child === 'object' && child !== null && 'attributes' in child && !('nodeType' in child);

function setAttributes(made: Made, target: HTMLElement, before: Attributes, now: Attributes): void {
  for (const name of Object.keys({ ...before, ...now })) {
    const value = now[name];
    if (value === before[name] || name === 'key') continue;
    if (name.startsWith('on')) {
      const listener = (event: Event): unknown => {
        const current = (made.child as Description).attributes[name];
        return typeof current === 'function' && current(event as never);
      };
      // The listener is added once, and calls the latest function.
      if (!(name in before)) target.addEventListener(name.slice(2), listener);
    } else if (name === 'style') target.style.cssText = String(value || '');
    else if (name === 'value') Object.assign(target, { value });
    else if (value === undefined || value === false) target.removeAttribute(name);
    else target.setAttribute(name, value === true ? '' : String(value));
  }
}

function updateElement(old: Made | undefined, child: Description, parent: Node): Made {
  const before = old && isDescription(old.child) ? old.child : undefined;
  if (old?.content && before?.tag === child.tag && before.attributes.key === child.attributes.key) {
    old.child = child;
    old.content.render(child.children);
    setAttributes(old, old.node as HTMLElement, before.attributes, child.attributes);
    return old;
  }
  const isSvg = child.tag === 'svg' || (parent as Element).namespaceURI === SVG;
  const node = isSvg ? document.createElementNS(SVG, child.tag) : document.createElement(child.tag);
  const made = { child, node, content: new DomRenderer(node) };
  made.content.render(child.children);
  setAttributes(made, node as HTMLElement, {}, child.attributes);
  return made;
}

function update(old: Made | undefined, child: Child, parent: Node): Made {
  if (!child) return { child };
  if (Array.isArray(child)) return { child, items: child.map((item, at) => update(old?.items?.[at], item, parent)) };
  if (isDescription(child)) return updateElement(old, child, parent);
  if (typeof child !== 'string') return { child, node: child };
  if (typeof old?.child !== 'string' || !old.node) return { child, node: document.createTextNode(child) };
  if (child !== old.child) old.node.nodeValue = child;
  return { child, node: old.node };
}

const nodesOf = ({ node, items = [] }: Made): Node[] => (node ? [node] : items.flatMap(nodesOf));

/** Renders into one parent again and again, and changes only what differs. Nodes that others put there stay, at the end. */
export class DomRenderer {
  private made?: Made;
  private nodes: Node[] = [];

  constructor(private readonly parent: Node) {}

  render(child: Child): void {
    const { parent } = this;
    this.made = update(this.made, child, parent);
    const nodes = nodesOf(this.made);
    const kept = new Set(nodes);
    for (const node of this.nodes) if (!kept.has(node) && node.parentNode === parent) parent.removeChild(node);
    this.nodes = nodes;
    // A node that is moved loses its focus, so those that are in order are left alone.
    let next = parent.firstChild;
    for (const node of nodes) {
      if (node === next) next = next.nextSibling;
      else parent.insertBefore(node, next);
    }
  }
}
