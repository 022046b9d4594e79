import type { Feature } from '../features.js';
import { crosshairsCommands, crosshairsTool } from './crosshairs.js';
import { lineStyles, renderLines } from './reference-lines.js';

/** Lines where linked viewports cross, and the tool and keys that move and turn them. */
export const feature: Feature = {
  tools: { crosshairs: crosshairsTool },
  commands: crosshairsCommands,
  layers: {
    'reference-lines': (view) => ({ overlay: { styles: [lineStyles], render: () => renderLines(view) } }),
  },
};
