import {
  Circle,
  Dot,
  DraftingCompass,
  Lasso,
  MoveUpLeft,
  Plus,
  Ruler,
  RulerDimensionLine,
  Square,
  type IconNode,
} from 'lucide';
import { t } from '../../../base/text/translate.js';
import type { ToolGroup } from '../../../viewport/layer.js';

const TOOLS: Record<string, [label: () => string, icon: IconNode]> = {
  'freehand-roi': [() => t('Freehand tool'), Lasso],
  length: [() => t('Length tool'), Ruler],
  angle: [() => t('Angle tool'), DraftingCompass],
  axes: [() => t('Long and short axis tool'), Plus],
  ellipse: [() => t('Ellipse tool'), Circle],
  rectangle: [() => t('Rectangle tool'), Square],
  point: [() => t('Point tool'), Dot],
  arrow: [() => t('Arrow tool'), MoveUpLeft],
  calibrate: [() => t('Calibration tool'), RulerDimensionLine],
};

/** The freehand tool has a button of its own. The measuring tools share one. */
export function drawingToolGroups(offered: string[]): ToolGroup[] {
  const groups = [offered.filter((name) => name === 'freehand-roi'), offered.filter((name) => name !== 'freehand-roi')];
  return groups.map((names) => ({
    label: t('Measuring tools'),
    tools: names.map((name) => ({ name, label: TOOLS[name][0](), icon: TOOLS[name][1] })),
  }));
}
