import { maskCommands } from '../../core/editing/segmentation/mask-commands.js';
import type { Feature } from '../../core/viewport/features.js';
import { MASK_TOOLS } from '../../core/viewport/tools/tools.js';

/** Masks. Their tools' presses go to the layer. */
export const feature: Feature = {
  tools: Object.fromEntries(MASK_TOOLS.map((name) => [name, {}])),
  commands: maskCommands,
};
