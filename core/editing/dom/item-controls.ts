import { Eye, EyeOff, Lock, LockOpen, Trash2 } from 'lucide';
import { t } from '../../base/text/translate.js';
import { element, type Child } from '../../viewport/dom/elements.js';
import { iconButton } from './buttons.js';

/** The default of `--dicom-annotation-color`, for a colour input, which needs a value. */
const DEFAULT_COLOR = '#ffe14d';

/** What the user can set on both an annotation and a segment. */
interface ItemProperties {
  label: string;
  color?: string;
  locked: boolean;
  hidden: boolean;
}

export type Change = (changes: Partial<ItemProperties>) => void;

const valueOf = ({ target }: Event): string => (target as HTMLInputElement).value;

export const colorInput = (
  { color = DEFAULT_COLOR }: ItemProperties,
  change: Change,
  disabled: boolean = false,
): Child =>
  element('input', {
    type: 'color',
    title: t('Colour'),
    'aria-label': t('Colour'),
    disabled,
    value: color,
    onchange: (event: Event) => change({ color: valueOf(event) }),
  });

/** `done` is called after Enter, and after Escape, which puts the old text back. */
export function labelInput(
  { label }: ItemProperties,
  placeholder: string,
  change: Change,
  options: { quiet?: boolean; readOnly?: boolean; done?: () => void },
): Child {
  const commit = (event: Event): void => {
    if (valueOf(event) !== label) change({ label: valueOf(event) });
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    event.preventDefault();
    if (event.key === 'Escape') (event.target as HTMLInputElement).value = label;
    else commit(event);
    options.done?.();
  };
  return element('input', {
    type: 'text',
    class: options.quiet && 'quiet',
    dir: 'auto',
    'aria-label': t('Label'),
    placeholder,
    readonly: options.readOnly,
    value: label,
    onchange: commit,
    onkeydown: onKey,
  });
}

export const hideButton = ({ hidden }: ItemProperties, change: Change): Child =>
  iconButton({
    label: t('Hide'),
    icon: hidden ? EyeOff : Eye,
    pressed: hidden,
    press: () => change({ hidden: !hidden }),
  });

export const lockButton = ({ locked }: ItemProperties, change: Change): Child =>
  iconButton({
    label: t('Lock'),
    icon: locked ? Lock : LockOpen,
    pressed: locked,
    press: () => change({ locked: !locked }),
  });

export const deleteButton = ({ locked }: ItemProperties, press: () => void): Child =>
  iconButton({ label: t('Delete'), icon: Trash2, disabled: locked, press });
