import type { Layer } from './layer.js';
import type { View } from './view.js';

/** The layers of one view, in the order in which they were added. */
export class ViewLayers {
  private readonly all = new Set<Layer>();
  private readonly named = new Map<string, Layer>();

  constructor(private readonly view: View) {}

  add(layer: Layer): void {
    this.all.add(layer);
  }

  delete(layer: Layer): void {
    this.all.delete(layer);
  }

  /** One part of each layer that has it. */
  parts<Part extends keyof Layer>(part: Part): NonNullable<Layer[Part]>[] {
    return [...this.all].flatMap((layer) => layer[part] ?? []);
  }

  /** The first answer that such a part gives. */
  ask<Part extends keyof Layer, Answer>(
    part: Part,
    question: (asked: NonNullable<Layer[Part]>) => Answer,
  ): Answer | undefined {
    for (const each of this.parts(part)) {
      const answer = question(each);
      if (answer) return answer;
    }
    return undefined;
  }

  /** The view's one layer of this name, if it has been attached. */
  get(name: string): Layer | undefined {
    return this.named.get(name);
  }

  /** Attaches the view's one layer of this name: at once if its code has come, and else as soon as it does. */
  attach(name: string): Layer | undefined {
    const { view } = this;
    const { layers } = view.registries;
    const create = layers.get(name);
    if (!create) view.code.request(`layer ${name}`, () => layers.load(name).then(() => this.attach(name)));
    else if (!this.named.has(name)) {
      const layer = create(view, undefined as never);
      this.named.set(name, layer);
      this.add(layer);
      this.changed();
    }
    return this.named.get(name);
  }

  /** The same, for a caller that waits for the code, and hears if it cannot be fetched. */
  async load(name: string): Promise<Layer | undefined> {
    await this.view.registries.layers.load(name);
    return this.attach(name);
  }

  /** Call it when what a layer draws or says has changed. */
  changed(): void {
    this.view.painter.invalidate();
    this.view.requestUpdate();
  }
}
