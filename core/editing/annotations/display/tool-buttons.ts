import { html, nothing } from 'lit';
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
import type { View } from '../../../viewport/view.js';
import { toolPicker, type RequestCommand, type ToolChoice } from '../../../../components/shared/controls/widgets.js';

const TOOLS: Record<string, [label: () => string, glyph: IconNode]> = {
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

const choiceOf = (tool: string): ToolChoice => [tool, TOOLS[tool][0](), TOOLS[tool][1]];

/** The drawing tools in a viewport's controls. */
export function toolButtons(view: View, offered: string[], request: RequestCommand): unknown {
  if (view.is3d) return nothing;
  const groups = [true, false].map((free) =>
    offered.filter((tool) => (tool === 'freehand-roi') === free).map(choiceOf),
  );
  return html`${groups.map((choices) => toolPicker(t('Measuring tools'), choices, view, request))}`;
}
