import { css, html, nothing, type TemplateResult } from 'lit';
import { Blend, Brush, Eraser, Globe, PaintBucket, PaintbrushVertical, WandSparkles } from 'lucide';
import { t } from '../../base/text/translate.js';
import { isBrush } from './mask-editor.js';
import type { Brush as BrushSettings } from './mask-store.js';
import { button, type RequestCommand, type ToolChoice } from '../../../components/shared/controls/widgets.js';

export const maskTools = (): ToolChoice[] => [
  ['brush', t('Brush tool'), Brush],
  ['eraser', t('Eraser tool'), Eraser],
  ['threshold-brush', t('Threshold brush tool'), PaintbrushVertical],
  ['fill', t('Fill tool'), PaintBucket],
  ['grow', t('Region growing tool'), WandSparkles],
];

export const settingStyles = css`
  label.setting {
    display: flex;
    align-items: center;
    gap: 4px;
    padding-inline: 4px;
    color: var(--_muted);
    font-size: 12px;
  }

  .setting input {
    width: 4.6em;
    padding: 0 4px;
  }
`;

function numberField(
  label: string,
  value: number | undefined,
  placeholder: string,
  set: (value: number | null) => void,
  least?: number,
): TemplateResult {
  const onChange = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    if (input.reportValidity()) set(input.value ? input.valueAsNumber : null);
  };
  const shown = value === undefined || !Number.isFinite(value) ? '' : String(value);
  return html`<label class="setting"
    >${label}<input
      type="number"
      step="any"
      min=${least ?? nothing}
      max=${least ? 500 : nothing}
      placeholder=${placeholder}
      .value=${shown}
      @change=${onChange}
  /></label>`;
}

function rangeFields({ threshold, tolerance }: BrushSettings, set: (changes: object) => void): TemplateResult {
  const [low, high] = threshold ?? [-Infinity, Infinity];
  // The end that was not typed gives way.
  const setRange = (from: number, to: number): void =>
    set({ threshold: Number.isFinite(from) || Number.isFinite(to) ? [from, to] : null });
  const setLow = (value: number | null): void => setRange(value ?? -Infinity, (value ?? high) > high ? Infinity : high);
  const setHigh = (value: number | null): void => setRange((value ?? low) < low ? -Infinity : low, value ?? Infinity);
  return html`${numberField(t('From'), low, '', setLow)} ${numberField(t('To'), high, '', setHigh)}
  ${threshold ? nothing : numberField(t('Or within'), tolerance, t('auto'), (value) => set({ tolerance: value }), 0)}`;
}

/** The settings that apply to a tool. `overlaps`: the segment that it paints overlaps others, whatever the brush says. */
export function toolSettings(
  tool: string,
  brush: BrushSettings,
  request: RequestCommand,
  overlaps: boolean = false,
): TemplateResult {
  const set = (changes: object): void => request('set-brush', { ...changes });
  const sphere = brush.shape === 'sphere';
  return html`${
    isBrush(tool)
      ? [
          numberField(t('Size in mm'), brush.size, '', (size) => set({ size }), 0.01),
          button({
            label: t('Sphere'),
            glyph: Globe,
            pressed: sphere,
            press: () => set({ shape: sphere ? 'circle' : 'sphere' }),
          }),
        ]
      : nothing
  }
  ${tool === 'eraser' ? nothing : button({ label: t('Let segments overlap'), glyph: Blend, pressed: brush.overlap || overlaps, disabled: overlaps, press: () => set({ overlap: !brush.overlap }) })}
  ${tool === 'threshold-brush' || tool === 'grow' ? rangeFields(brush, set) : nothing}`;
}
