import type { Feature } from '../../viewport/features.js';
import type { Layer } from '../../viewport/layer.js';
import type { View } from '../../viewport/view.js';
import { Magnifier } from './magnifier.js';
import { Painters } from './painter-view.js';
import { ToolDriver } from './tool-driver.js';
import { WindowRegion } from './window-region.js';

function viewingTools(view: View): Layer {
  const magnifier = new Magnifier(view);
  const region = new WindowRegion();
  const painters = new Painters(view);
  return {
    input: new ToolDriver(view, (name) => [magnifier, region].find((tool) => tool.name === name)),
    drawing: { paintLast: (context) => painters.draw([region], context) },
    overlay: magnifier,
  };
}

export const feature: Feature = {
  tools: {
    magnify: { layer: 'viewing-tools', cursor: 'zoom-in' },
    'window-region': { layer: 'viewing-tools', cursor: 'crosshair' },
  },
  layers: { 'viewing-tools': viewingTools },
};
