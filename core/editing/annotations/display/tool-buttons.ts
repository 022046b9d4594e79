import {
  Bone,
  Box,
  Circle,
  Dot,
  DraftingCompass,
  Lasso,
  Magnet,
  MoveUpLeft,
  Plus,
  Ruler,
  RulerDimensionLine,
  Square,
  Type,
  type IconNode,
} from 'lucide';
import { t } from '../../../base/text/translate.js';
import type { ToolGroup } from '../../../viewport/layer.js';
import { CONTOUR_TOOLS } from '../options.js';

const TOOLS: Record<string, [label: () => string, icon: IconNode]> = {
  'freehand-roi': [() => t('Freehand tool'), Lasso],
  livewire: [() => t('Livewire tool'), Magnet],
  length: [() => t('Length tool'), Ruler],
  angle: [() => t('Angle tool'), DraftingCompass],
  axes: [() => t('Long and short axis tool'), Plus],
  ellipse: [() => t('Ellipse tool'), Circle],
  rectangle: [() => t('Rectangle tool'), Square],
  point: [() => t('Point tool'), Dot],
  arrow: [() => t('Arrow tool'), MoveUpLeft],
  text: [() => t('Text tool'), Type],
  cobb: [() => t('Cobb angle tool'), Bone],
  box: [() => t('Box tool'), Box],
  calibrate: [() => t('Calibration tool'), RulerDimensionLine],
};

/** The contour tools share one button, and the measuring tools another. */
export function drawingToolGroups(offered: string[]): ToolGroup[] {
  const groups = [true, false].map((wanted) => offered.filter((name) => CONTOUR_TOOLS.includes(name) === wanted));
  return groups.map((names, at) => ({
    label: at === 0 ? t('Contour tools') : t('Measuring tools'),
    tools: names.map((name) => ({ name, label: TOOLS[name][0](), icon: TOOLS[name][1] })),
  }));
}
