import { getLogger } from '../base/logging/logger.js';
import { commandFailure, noSuchCommand, type Command, type CommandOptions } from '../engine/commands.js';
import type { View } from './view.js';

const log = getLogger('core.commands');

/** The command, or if its code has not come, its name in the registry. A name may mean something else in each context. */
export function findCommand(view: View, name: string): Command<View> | string | undefined {
  const { commands, overrides } = view.registries;
  for (const context of [...(view.scene?.contexts ?? []), 'viewport', 'viewer']) {
    for (const override of overrides) {
      const command = override(name, context, view);
      if (command) return command;
    }
    const key = context === 'viewport' ? name : `${context}/${name}`;
    if (commands.has(key)) return commands.get(key) ?? key;
  }
  return undefined;
}

export function runCommand(view: View, name: string, options: CommandOptions): void {
  const command = findCommand(view, name);
  if (!command) throw noSuchCommand(name);
  if (typeof command !== 'string') {
    log.debug(name);
    command(view, options);
    return;
  }
  view.code.request({}, async () => {
    await view.registries.commands.load(command);
    try {
      runCommand(view, name, options);
    } catch (error) {
      view.warn(commandFailure(name, error));
    }
  });
}
