import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { ChevronDown, type IconNode } from 'lucide';
import type { Attachment } from '../../../core/base/attachments.js';
import { t } from '../../../core/base/text/translate.js';
import type { CommandOptions } from '../../../core/engine/commands.js';
import type { CommandButton, ToolGroup } from '../../../core/viewport/layer.js';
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

/** For each group of tools, by the name of its first: the tool that was last in use. */
const LAST_TOOLS: Attachment<View, Map<string, string>> = { name: 'last tools', create: () => new Map() };

/** A button for the last used of some tools, with a menu of the rest. */
export function toolPicker({ label, tools }: ToolGroup, view: View, request: RequestCommand): unknown {
  if (tools.length === 0) return nothing;
  const [first] = tools;
  const last = view.attachments.get(LAST_TOOLS);
  if (tools.some(({ name }) => name === view.tool)) last.set(first.name, view.tool);
  const shown = tools.find(({ name }) => name === last.get(first.name)) ?? first;
  const choose = (tool: string): void => request('set', { tool });
  const menu = tools.map((tool): Choice => [tool.name, tool.label]);
  return html`${button({ label: shown.label, glyph: shown.icon, pressed: shown.name === view.tool, disabled: !view.image, press: () => choose(shown.name) })}
  ${tools.length > 1 ? html`<span class="others">${picker(label, ChevronDown, menu, view.tool, choose)}</span>` : nothing}`;
}

export const commandButton = (
  { label, icon: glyph, command, options, disabled }: CommandButton,
  request: RequestCommand,
): TemplateResult => button({ label, glyph, disabled, press: () => request(command, options) });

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
