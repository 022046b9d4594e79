import { annotationCommands } from '../../core/editing/annotations/annotation-commands.js';
import type { Feature } from '../../core/viewport/features.js';
import { MEASURE_TOOLS } from '../../core/viewport/tools/tools.js';

/** Contours and measurements. Their tools' presses go to the layer. */
export const feature: Feature = {
  tools: Object.fromEntries(['freehand-roi', ...MEASURE_TOOLS].map((name) => [name, {}])),
  commands: annotationCommands,
};
