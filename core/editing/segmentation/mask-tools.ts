import { Blend, Brush, Eraser, Globe, PaintBucket, PaintbrushVertical, WandSparkles } from 'lucide';
import { t } from '../../base/text/translate.js';
import { element, type Child } from '../../viewport/dom/elements.js';
import type { ToolGroup } from '../../viewport/layer.js';
import { iconButton, type RequestCommand } from '../dom/buttons.js';
import { isBrush } from './mask-editor.js';
import type { Brush as BrushSettings } from './mask-store.js';

export const maskToolGroup = (): ToolGroup => ({
  label: t('Segmentation tools'),
  tools: [
    { name: 'brush', label: t('Brush tool'), icon: Brush },
    { name: 'eraser', label: t('Eraser tool'), icon: Eraser },
    { name: 'threshold-brush', label: t('Threshold brush tool'), icon: PaintbrushVertical },
    { name: 'fill', label: t('Fill tool'), icon: PaintBucket },
    { name: 'grow', label: t('Region growing tool'), icon: WandSparkles },
  ],
});

function numberField(
  label: string,
  value: number | undefined,
  placeholder: string,
  set: (value: number | null) => void,
  least?: number,
): Child {
  const onchange = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    if (input.reportValidity()) set(input.value ? input.valueAsNumber : null);
  };
  const shown = value === undefined || !Number.isFinite(value) ? '' : String(value);
  const limits = { min: least, max: least ? 500 : undefined };
  const input = element('input', { type: 'number', step: 'any', ...limits, placeholder, value: shown, onchange });
  return element('label', { class: 'setting' }, label, input);
}

function rangeFields({ threshold, tolerance }: BrushSettings, set: (changes: object) => void): Child {
  const [low, high] = threshold ?? [-Infinity, Infinity];
  const setRange = (from: number, to: number): void =>
    set({ threshold: Number.isFinite(from) || Number.isFinite(to) ? [from, to] : null });
  // If the typed end passes the other end, the other end is cleared.
  const setLow = (value: number | null): void => setRange(value ?? -Infinity, (value ?? high) > high ? Infinity : high);
  const setHigh = (value: number | null): void => setRange((value ?? low) < low ? -Infinity : low, value ?? Infinity);
  return [
    numberField(t('From'), low, '', setLow),
    numberField(t('To'), high, '', setHigh),
    !threshold && numberField(t('Or within'), tolerance, t('auto'), (value) => set({ tolerance: value }), 0),
  ];
}

/** The settings that apply to a tool. `overlaps`: the segment that it paints overlaps others, whatever the brush says. */
export function toolSettings(
  tool: string,
  brush: BrushSettings,
  request: RequestCommand,
  overlaps: boolean = false,
): Child {
  const set = (changes: object): void => request('set-brush', { ...changes });
  const sphere = brush.shape === 'sphere';
  return [
    isBrush(tool) && [
      numberField(t('Size in mm'), brush.size, '', (size) => set({ size }), 0.01),
      iconButton({
        label: t('Sphere'),
        icon: Globe,
        pressed: sphere,
        press: () => set({ shape: sphere ? 'circle' : 'sphere' }),
      }),
    ],
    tool !== 'eraser' &&
      iconButton({
        label: t('Let segments overlap'),
        icon: Blend,
        pressed: brush.overlap || overlaps,
        disabled: overlaps,
        press: () => set({ overlap: !brush.overlap }),
      }),
    (tool === 'threshold-brush' || tool === 'grow') && rangeFields(brush, set),
  ];
}
