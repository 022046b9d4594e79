// The plain DOM that annotations and masks share: buttons, fields, styles and a surface to draw on. The panels use the
// same buttons and fields.

import type { CommandOptions } from '../../engine/commands.js';
import { element, type Child } from '../../viewport/dom/elements.js';
import { iconElement, type IconNode } from '../../viewport/dom/icon.js';
import type { CommandButton } from '../../viewport/layer.js';
import type { View } from '../../viewport/view.js';

export type RequestCommand = (command: string, options?: CommandOptions) => void;

/** Asks a viewport for a command as its own controls do, so that the page hears of it. */
export const requestOf =
  (view: View | undefined): RequestCommand =>
  (command, options) =>
    view?.host.requestCommand?.(command, options);

interface IconButton {
  label: string;
  icon: IconNode;
  press: () => void;
  pressed?: boolean;
  disabled?: boolean;
}

export function iconButton({ label, icon, press, pressed, disabled }: IconButton): Child {
  const names = { title: label, 'aria-label': label };
  const state = { 'aria-pressed': pressed === undefined ? undefined : String(pressed), disabled };
  return element('button', { type: 'button', ...names, ...state, onclick: press }, iconElement(icon));
}

export const commandButton = ({ command, options, ...button }: CommandButton, request: RequestCommand): Child =>
  iconButton({ ...button, press: () => request(command, options) });
