import { annotationPresenterOf } from '../../core/editing/annotations/display/annotation-presenter.js';
import { Livewire } from '../../core/study/tools/livewire.js';
import { Painters } from '../../core/study/tools/painter-view.js';
import { ToolDriver } from '../../core/study/tools/tool-driver.js';
import type { Feature } from '../../core/viewport/features.js';
import type { Layer } from '../../core/viewport/layer.js';
import type { View } from '../../core/viewport/view.js';

/** It makes freehand contours, so it works wherever the freehand tool does. */
function livewireLayer(view: View): Layer {
  view.layers.attach('annotations');
  const { policy } = annotationPresenterOf(view);
  const color = (): string =>
    (view.host.element && getComputedStyle(view.host.element).getPropertyValue('--dicom-annotation-selected-color')) ||
    '#5dfc8d';
  const livewire = new Livewire(color);
  const painters = new Painters(view);
  return {
    input: new ToolDriver(view, (name) => (name === livewire.name && policy.offers(name) ? livewire : undefined)),
    drawing: { paintLast: (context) => painters.draw([livewire], context) },
  };
}

export const feature: Feature = {
  tools: { livewire: { layer: 'livewire', cursor: 'crosshair' } },
  layers: { livewire: livewireLayer },
};
