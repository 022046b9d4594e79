import { getLogger } from '../base/logging/logger.js';
import { DicomError } from '../base/problem.js';

const log = getLogger('core.commands');

export type CommandOptions = Readonly<Record<string, unknown>>;
export type Command<Target> = (target: Target, options: CommandOptions) => void;

/** Gives a command that takes the place of a registry's own, for one target in one context. */
export type Override<Target> = (name: string, context: string, target: Target) => Command<Target> | undefined;

/** Named actions. A name may mean something different in each context, such as `stack` and `viewport`. */
export class CommandRegistry<Target> {
  private readonly contexts = new Map<string, Map<string, Command<Target>>>();

  constructor(private readonly override?: Override<Target>) {}

  register(context: string, commands: Record<string, Command<Target>>): void {
    this.contexts.set(context, new Map([...(this.contexts.get(context) ?? []), ...Object.entries(commands)]));
  }

  find(name: string, contexts: readonly string[], target: Target): Command<Target> | undefined {
    for (const context of contexts) {
      const command = this.override?.(name, context, target) ?? this.contexts.get(context)?.get(name);
      if (command) return command;
    }
    return undefined;
  }

  /** Runs the command of the first context that has one by this name. */
  run(name: string, contexts: readonly string[], target: Target, options: CommandOptions = {}): void {
    const command = this.find(name, contexts, target);
    if (!command) throw new DicomError('invalid-command', `There is no command named "${name}" here.`);
    log.debug(name);
    command(target, options);
  }
}

/** Options come from events that anyone can dispatch, so a number is checked before it reaches the view. */
export function numberOption(options: CommandOptions, name: string, fallback?: number): number {
  const value = options[name] ?? fallback;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new DicomError('invalid-command', `The command's "${name}" option must be a number.`);
}
