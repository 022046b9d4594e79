import type { Attachment } from '../../base/attachments.js';
import type { Controls, Drawing, Layer } from '../../viewport/layer.js';
import type { View } from '../../viewport/view.js';
import type { ExtensionRegistry } from '../extension-registry.js';
import type { Painter, ToolDefinition } from '../extension.js';
import { Painters } from './painter-view.js';
import { ToolDriver } from './tool-driver.js';
import { offerRecordedSteps } from './undo-steps.js';

/** The tools and painters that extensions give one view. */
class ExtensionLayer implements Layer {
  readonly input: ToolDriver;
  readonly drawing: Drawing;
  readonly controls: Controls = {
    tools: () => [...this.tools].map(([name, tool]) => ({ name, label: tool.label ?? tool.name, icon: tool.icon })),
  };

  private tools = new Map<string, ToolDefinition<unknown>>();
  private painters: Painter<unknown>[] = [];
  private unregister: (() => void)[] = [];

  constructor(private readonly view: View) {
    const painters = new Painters(view);
    this.input = new ToolDriver(view, (name) => this.tools.get(name));
    this.drawing = { paintLast: (context) => painters.draw(this.painters, context) };
    view.events.on('update', () => offerRecordedSteps(view));
    view.layers.add(this);
  }

  take(extensions: ExtensionRegistry<object>): void {
    const { view } = this;
    for (const unregister of this.unregister) unregister();
    this.tools = extensions.tools;
    this.painters = extensions.list('painters');
    this.unregister = [...this.tools].map(([name, { cursor = 'crosshair' }]) => view.tools.register(name, { cursor }));
    view.layers.changed();
  }
}

const EXTENSION_LAYER: Attachment<View, ExtensionLayer> = {
  name: 'extension layer',
  create: (view) => new ExtensionLayer(view),
};

/** Call it whenever the extensions that apply to a view may have changed. */
export function extendView(view: View, extensions: ExtensionRegistry<object>): void {
  const hasAny = extensions.tools.size + extensions.list('painters').length > 0;
  if (hasAny || view.attachments.peek(EXTENSION_LAYER)) view.attachments.get(EXTENSION_LAYER).take(extensions);
}
