import type { Warning } from '../base/problem.js';
import type { Drawable } from '../rendering/drawable.js';
import type { Child } from './dom/elements.js';
import type { Feature } from './features.js';
import { colorBarStyles, renderColorBar } from './frame/color-bar.js';
import type { Layer, Picking } from './layer.js';
import { pickedValue } from './pick.js';
import type { LayerScene } from './scenes/layer-scene.js';
import type { View } from './view.js';

/** What is fused: a view of its own that paints nothing itself, and whether it shows. */
export interface FusionOptions {
  source: View;
  hidden(): boolean;
}

/** Fuses a second series, on any grid, over a view. */
export class FusionLayer implements Layer {
  readonly drawing = {
    drawable: (): Drawable | undefined => (this.options.hidden() ? undefined : this.scene?.drawableOn(this.base)),
  };

  readonly status = {
    retry: (): void => this.options.source.retry(),
    problems: (): Warning[] => this.problems(),
  };

  readonly picking: Picking = {
    pick: ({ world, layers }) => {
      if (!this.drawing.drawable()) return;
      const isSlab = this.base.volumetric && (this.base.settings.current.mode ?? 'mpr') !== 'mpr';
      layers.push(pickedValue(this.options.source, isSlab ? undefined : this.scene?.load.probeNow(world)?.value));
    },
  };

  readonly colorBarStyles = colorBarStyles;

  private readonly stops: (() => void)[];
  private painted = '';

  constructor(
    readonly base: View,
    private readonly options: FusionOptions,
  ) {
    const { source } = options;
    this.stops = [
      base.events.on('series-ready', () => source.refreshSoon(true)),
      source.events.on('update', () => this.update()),
    ];
    base.layers.add(this);
    source.refreshSoon(true);
  }

  get fused(): View {
    return this.options.source;
  }

  /** Its place among the series that are fused over its base, from 0. */
  get order(): number {
    const fused = this.base.layers.parts('drawing').filter((drawing) => 'drawable' in drawing);
    return fused.indexOf(this.drawing);
  }

  private get scene(): LayerScene | undefined {
    const scene = this.options.source.scene as LayerScene | undefined;
    if (scene) scene.base = this.base;
    return scene;
  }

  /** Its colours with their values, or nothing while it does not show. */
  renderColorBar(): Child {
    return this.drawing.drawable() && renderColorBar(this.options.source, this.order);
  }

  remove(): void {
    for (const stop of this.stops) stop();
    this.base.layers.delete(this);
    this.base.layers.changed();
  }

  /** The picture under a layer that failed still shows, so the failure is a notice on it. */
  private problems(): Warning[] {
    const { source } = this.options;
    if (this.options.hidden()) return [];
    // Its warnings depend on the base view. Reading the scene also gives it that view.
    const error = this.scene?.error ?? source.error;
    if (!error) return source.warnings;
    const message = `A layer cannot be shown. ${error.message}`;
    return [{ code: error.code, source: error.source, message, misleading: true }];
  }

  private update(): void {
    const { source } = this.options;
    // The base view updates its layers when it changes. Telling it only of real changes avoids an endless loop.
    const state = JSON.stringify([
      this.scene?.revision,
      source.settings.current,
      this.options.hidden(),
      this.problems().length,
    ]);
    if (state !== this.painted) this.base.layers.changed();
    this.painted = state;
  }
}

export const feature: Feature = {
  layers: { fusion: (view, options: FusionOptions) => new FusionLayer(view, options) },
};
