import { Directive, directive } from 'lit/directive.js';
import { DomRenderer, type Child } from '../../../core/viewport/dom/elements.js';

class PlainDom extends Directive {
  private readonly node = document.createElement('span');
  private readonly renderer = new DomRenderer(this.node);

  render(...children: Child[]): Node {
    this.node.style.display = 'contents';
    this.renderer.render(children);
    return this.node;
  }
}

/** A place in a Lit template for controls that the core describes, so that the panels and the bars have the same ones. */
export const plainDom = directive(PlainDom);
