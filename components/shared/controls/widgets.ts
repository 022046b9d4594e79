import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { ChevronDown, type IconNode } from 'lucide';
import { t } from '../../../core/base/text/translate.js';
import type { CommandOptions } from '../../../core/engine/commands.js';
import type { View } from '../../../core/viewport/view.js';
import { icon } from './icon.js';

export type RequestCommand = (command: string, options?: CommandOptions) => void;
export type Choice = [value: string, label: string];

interface Button {
  label: string;
  glyph: IconNode;
  press: () => void;
  pressed?: boolean;
  disabled?: boolean;
  wide?: boolean;
}

export const button = ({ label, glyph, press, pressed, disabled = false, wide }: Button): TemplateResult =>
  html`<button
    type="button"
    class=${wide ? 'wide' : ''}
    title=${label}
    aria-label=${label}
    aria-pressed=${pressed ?? nothing}
    ?disabled=${disabled}
    @click=${press}
  >
    ${icon(glyph)}
  </button>`;

/** A menu. If `chosen` is none of the choices, it opens on its own label. */
export function picker(
  label: string,
  glyph: IconNode,
  choices: Choice[],
  chosen: string | undefined,
  choose: (value: string) => void,
): TemplateResult {
  const listed = choices.some(([value]) => value === chosen);
  const onChange = ({ target }: Event): void => {
    const select = target as HTMLSelectElement;
    const { value } = select;
    if (chosen === undefined) select.selectedIndex = 0;
    choose(value);
  };
  return html`<span class="picker" title=${label}>
    ${icon(glyph)}
    <select aria-label=${label} ?disabled=${choices.length === 0} @change=${onChange}>
      <option disabled .selected=${live(!listed)}>${label}</option>
      ${choices.map(([value, text]) => html`<option dir="auto" value=${value} .selected=${live(value === chosen)}>${text}</option>`)}
    </select>
  </span>`;
}

export type ToolChoice = [tool: string, label: string, glyph: IconNode];

/** By view and first tool: the one of a group that was last in use. */
const lastTools = new WeakMap<View, Map<string, string>>();

/** A button for the last used of some tools, with a menu of the rest. */
export function toolPicker(label: string, choices: ToolChoice[], view: View, request: RequestCommand): unknown {
  if (choices.length === 0) return nothing;
  const [[group]] = choices;
  const last = lastTools.get(view) ?? lastTools.set(view, new Map()).get(view)!;
  if (choices.some(([tool]) => tool === view.tool)) last.set(group, view.tool);
  const [shown, name, glyph] = choices.find(([tool]) => tool === last.get(group)) ?? choices[0];
  const choose = (tool: string): void => request('set', { tool });
  const menu = choices.map(([tool, text]): Choice => [tool, text]);
  return html`${button({ label: name, glyph, pressed: shown === view.tool, disabled: !view.image, press: () => choose(shown) })}
  ${choices.length > 1 ? html`<span class="others">${picker(label, ChevronDown, menu, view.tool, choose)}</span>` : nothing}`;
}

/** A slider over `count` things from 0, which the reader sees counted from 1. */
export function slider(
  label: string,
  value: number,
  count: number,
  lead: unknown,
  choose: (value: number) => void,
): TemplateResult {
  const onInput = ({ target }: Event): void => choose((target as HTMLInputElement).valueAsNumber);
  return html`<div class="slices" dir="ltr">
    ${lead}
    <input
      type="range"
      title=${label}
      aria-label=${label}
      aria-valuetext=${t('{number} of {count}', { number: value + 1, count })}
      max=${count - 1}
      .value=${live(String(value))}
      .style=${`--_played:${(100 * value) / (count - 1)}%`}
      @input=${onInput}
    />
    <span aria-hidden="true">${value + 1} / ${count}</span>
  </div>`;
}
