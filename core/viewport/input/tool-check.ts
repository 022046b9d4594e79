import { invalidAttribute } from '../../base/problem.js';
import type { Status } from '../layer.js';
import { pageViews } from '../page-views.js';
import type { View } from '../view.js';
import { withDefaults, type Bindings } from './bindings.js';

/**
 * Warns of a `tool` or a binding that does nothing. It waits for the page to load, since the extension or the element that
 * provides a tool may come after the viewport.
 */
export class ToolCheck implements Status {
  private checking?: Promise<void>;
  private checked: { tool?: string; bindings?: Bindings } = {};

  constructor(
    private readonly view: View,
    private readonly bindings: () => Bindings,
  ) {
    view.events.on('update', () => this.start());
    if (document.readyState !== 'complete') addEventListener('load', () => this.start(), { once: true });
    this.start();
  }

  async loaded(): Promise<void> {
    this.start();
    await this.checking;
  }

  /** Only a tool that the page has named. A toolbar passes the user's choice to viewports that may not have it. */
  private get askedTool(): string | undefined {
    const { settings } = this.view;
    return settings.originOf('tool') === 'page' ? settings.current.tool : undefined;
  }

  private start(): void {
    const { askedTool: tool, checked } = this;
    const bindings = this.bindings();
    if (document.readyState !== 'complete' || (tool === checked.tool && bindings === checked.bindings)) return;
    this.checked = { tool, bindings };
    this.checking = Promise.all([
      bindings !== checked.bindings && this.checkBindings(bindings),
      tool && tool !== checked.tool && this.checkTool(tool),
    ]).then(() => undefined);
  }

  private async checkBindings(given: Bindings): Promise<void> {
    const { view } = this;
    await pageViews().registering;
    withDefaults(given, view.tools, (input) => {
      const message = `The binding of "${input}" to "${given[input]}" is ignored: it must join an input, such as "shift+primary", to a tool, such as "pan".`;
      view.warn({ code: 'invalid-attribute', message, source: '' });
    });
  }

  private async checkTool(tool: string): Promise<void> {
    const { view } = this;
    await pageViews().registering;
    if (!view.tools.has(tool))
      return view.warn(invalidAttribute('tool', tool, `one of ${view.tools.names.join(', ')}`));
    view.prepareTool(tool);
    await view.code.loaded();
    const lacking = (): string | undefined => view.layers.ask('input', (input) => input.lacks?.(tool));
    if (!lacking()) return;
    // The code of the element that provides it may still be on its way.
    const others = [...pageViews().views].flatMap(({ layers }) => layers.parts('status'));
    await Promise.allSettled(others.map(async (status) => status.codeLoaded?.()));
    const tag = lacking();
    if (!tag || tool !== this.askedTool || !view.connected) return;
    const message = `tool="${tool}" does nothing: no element provides it. Put a <${tag}> that offers it in the viewport.`;
    view.warn({ code: 'invalid-attribute', message, source: '' });
  }
}
