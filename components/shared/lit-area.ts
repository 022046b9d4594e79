import { render } from 'lit';

/** A place for a Lit template inside the core's plain DOM. */
export class LitArea {
  private readonly node = document.createElement('div');

  constructor() {
    this.node.style.display = 'contents';
  }

  render(template: unknown): Node {
    render(template, this.node);
    return this.node;
  }
}
