import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { Eye, EyeOff, Lock, LockOpen, Trash2 } from 'lucide';
import { t } from '../../base/text/translate.js';
import { button } from '../../../components/shared/controls/widgets.js';

/** The default of `--dicom-annotation-color`, for a colour input, which needs a value. */
export const DEFAULT_COLOR = '#ffe14d';

/** What annotations and segments have in common. */
interface Looks {
  label: string;
  color?: string;
  locked: boolean;
  hidden: boolean;
}

export type Change = (changes: Partial<Looks>) => void;

const valueOf = ({ target }: Event): string => (target as HTMLInputElement).value;

export const colorInput = (
  { color = DEFAULT_COLOR }: Looks,
  change: Change,
  disabled: boolean = false,
): TemplateResult =>
  html`<input
    type="color"
    title=${t('Colour')}
    aria-label=${t('Colour')}
    ?disabled=${disabled}
    .value=${live(color)}
    @change=${(event: Event) => change({ color: valueOf(event) })}
  />`;

/** `done` is called after Enter, and after Escape, which puts the old text back. */
export function labelInput(
  looks: Looks,
  placeholder: string,
  change: Change,
  options: { quiet?: boolean; readOnly?: boolean; done?: () => void },
): TemplateResult {
  const commit = (event: Event): void => {
    if (valueOf(event) !== looks.label) change({ label: valueOf(event) });
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    event.preventDefault();
    if (event.key === 'Escape') (event.target as HTMLInputElement).value = looks.label;
    else commit(event);
    options.done?.();
  };
  return html`<input
    type="text"
    class=${options.quiet ? 'quiet' : ''}
    dir="auto"
    aria-label=${t('Label')}
    placeholder=${placeholder}
    ?readonly=${options.readOnly}
    .value=${looks.label}
    @change=${commit}
    @keydown=${onKey}
  />`;
}

export const hideButton = ({ hidden }: Looks, change: Change): TemplateResult =>
  button({ label: t('Hide'), glyph: hidden ? EyeOff : Eye, pressed: hidden, press: () => change({ hidden: !hidden }) });

export const lockButton = ({ locked }: Looks, change: Change): TemplateResult =>
  button({
    label: t('Lock'),
    glyph: locked ? Lock : LockOpen,
    pressed: locked,
    press: () => change({ locked: !locked }),
  });

export const deleteButton = ({ locked }: Looks, press: () => void): TemplateResult =>
  button({ label: t('Delete'), glyph: Trash2, disabled: locked, press });
