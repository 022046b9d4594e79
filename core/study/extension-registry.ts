import { Emitter } from '../base/emitter.js';
import { getLogger } from '../base/logging/logger.js';
import { withoutSecrets } from '../base/logging/secrets.js';
import { DicomError, messageOf, type Problem } from '../base/problem.js';
import { toWord } from '../base/text/typed-values.js';
import { overlaid } from '../viewport/input/hotkeys.js';
import type { CommandDefinition, Customizations, ExtensionContext, ExtensionOf, Modules } from './extension.js';

const log = getLogger('core.extensions');

/** What each item of a module must have. */
const REQUIRED = {
  commands: { name: 'string', run: 'function' },
  toolbar: { id: 'string', label: 'string', command: 'string' },
  tools: { name: 'string' },
  painters: { id: 'string', draw: 'function' },
  panels: { id: 'string', label: 'string', create: 'function' },
  viewports: { id: 'string', create: 'function' },
  sopClassHandlers: { id: 'string', sopClassUids: 'list', displaySets: 'function' },
  dataSources: { id: 'string', open: 'function' },
};

type ListName = keyof typeof REQUIRED;

type MergedCustomizations = Customizations & Required<Pick<Customizations, 'hotkeys' | 'omit'>>;

const KNOWN = ['id', 'setup', 'customizations', ...Object.keys(REQUIRED)];

/** Milliseconds after which a hook is given up, so that it does not hold up those after it. */
const SETUP_TIME = 10_000;

const kindOf = (value: unknown): string => (Array.isArray(value) ? 'list' : typeof value);

/** `what` is `extension`, or the kind of part of one that has this id. */
export function extensionProblem(what: string, id: string, thrown: unknown): Problem {
  const message = `The ${what} "${id}" failed: ${withoutSecrets(messageOf(thrown)).replace(/\.$/, '')}.`;
  log.error(message);
  return { code: 'extension-failed', message, source: '' };
}

function modulesOf<Target, Config>(
  extension: ExtensionOf<Target, Config>,
  context: ExtensionContext<Config>,
): Modules<Target> {
  const read = (name: keyof Modules<Target>): unknown => {
    const module = extension[name];
    return typeof module === 'function' ? module(context) : module;
  };
  const lists = Object.entries(REQUIRED).map(([name, members]) => {
    const items = read(name as ListName) ?? [];
    if (!Array.isArray(items)) throw new Error(`"${name}" must be a list`);
    for (const [member, kind] of Object.entries(members))
      if (items.some((item) => kindOf((item as Record<string, unknown> | null)?.[member]) !== kind))
        throw new Error(`each of its "${name}" needs a ${kind} "${member}"`);
    return [name, items];
  });
  const { hotkeys = {}, omit = [], ...rest } = (read('customizations') ?? {}) as Customizations;
  const unknown = Object.keys(rest).find((name) => name !== 'layout' && name !== 'panel');
  if (unknown) log.warn(`The extension "${extension.id}" has "${unknown}", which is no customisation.`);
  if (!Array.isArray(omit)) throw new Error('"omit" must be a list');
  const refuse = (written: string): never => {
    throw new Error(`its hotkey "${written}" is not valid`);
  };
  return {
    ...Object.fromEntries(lists),
    customizations: { ...rest, omit, hotkeys: overlaid({}, hotkeys, refuse) },
  } as Modules<Target>;
}

/** Some extensions, in the order in which they were registered. Those that come later take precedence. */
export class ExtensionRegistry<Target> {
  readonly events = new Emitter<{ register: void }>();

  /** Settles once all that has been given to this registry has registered or failed. */
  private ready: Promise<unknown> = Promise.resolve();
  private readonly registered = new Map<string, Modules<Target>>();
  private readonly services = new Map<string, unknown>();

  /**
   * `beneath` gives the registries that this one takes precedence over, the weakest first. `prepare` fetches the code that an
   * extension's modules need, before it counts as registered.
   */
  constructor(
    private readonly beneath: () => ExtensionRegistry<Target>[] = () => [],
    private readonly prepare?: (modules: Modules<Target>) => unknown,
  ) {}

  private get layers(): ExtensionRegistry<Target>[] {
    return [...this.beneath(), this];
  }

  get customizations(): MergedCustomizations {
    return this.modules.reduce<MergedCustomizations>(
      (all, { customizations: own }) => ({
        ...all,
        ...own,
        hotkeys: { ...all.hotkeys, ...own.hotkeys },
        omit: [...all.omit, ...(own.omit ?? [])],
      }),
      { hotkeys: {}, omit: [] },
    );
  }

  /** By their names in lower case. Of two with one name, the later counts. */
  get tools(): Map<string, Modules<Target>['tools'][number]> {
    return new Map(this.modules.flatMap(({ tools }) => tools.map((tool) => [toWord(tool.name), tool] as const)));
  }

  /** An id that is registered again replaces the earlier extension, in its place. */
  private get modules(): Modules<Target>[] {
    return [...new Map(this.layers.flatMap(({ registered }) => [...registered])).values()];
  }

  /** Resolves to the reason if it has failed, and then nothing of it is registered. */
  register<Config>(extension: ExtensionOf<Target, Config>, config?: Config): Promise<Problem | undefined> {
    const outcome = this.allReady()
      .then(() => this.add(extension, config ?? ({} as Config)))
      .then(
        () => void this.events.emit('register'),
        (thrown: unknown) => extensionProblem('extension', String(extension?.id), thrown),
      );
    this.ready = outcome;
    return outcome;
  }

  /** Resolves once every extension so far, here and beneath, has registered or failed. */
  allReady(): Promise<unknown> {
    return Promise.all(this.layers.map(({ ready }) => ready));
  }

  /** Of two items with one id, the later counts. */
  list<Name extends Exclude<ListName, 'commands' | 'tools'>>(name: Name): Modules<Target>[Name] {
    const items = this.modules.flatMap((modules): { id: string }[] => modules[name]);
    return [...new Map(items.map((item) => [item.id, item])).values()] as Modules<Target>[Name];
  }

  /** Without a context, any will do. */
  command(name: string, context?: string): CommandDefinition<Target> | undefined {
    return this.modules
      .flatMap(({ commands }) => commands)
      .filter((each) => each.name === name && (!context || context === (each.context ?? 'viewport')))
      .at(-1);
  }

  private async add<Config>(extension: ExtensionOf<Target, Config>, config: Config): Promise<void> {
    if (!extension?.id || typeof extension.id !== 'string') throw new Error('it needs an id');
    const unknown = Object.keys(extension).find((name) => !KNOWN.includes(name));
    if (unknown) log.warn(`The extension "${extension.id}" has "${unknown}", which is no module.`);
    const offered = new Map<string, unknown>();
    const get = <Service>(name: string): Service => {
      const holder = [...this.layers.map(({ services }) => services), offered].reverse().find((each) => each.has(name));
      if (!holder) throw new DicomError('extension-failed', `No extension has offered the service "${name}".`);
      return holder.get(name) as Service;
    };
    const context: ExtensionContext<Config> = {
      config,
      log: getLogger(`extensions.${extension.id}`),
      services: { offer: (name, service) => void offered.set(name, service), get },
    };
    let timer: ReturnType<typeof setTimeout> | undefined;
    const late = new Promise((_, reject) => (timer = setTimeout(reject, SETUP_TIME, 'its setup did not finish')));
    try {
      await Promise.race([extension.setup?.(context), late]);
    } finally {
      clearTimeout(timer);
    }
    const modules = modulesOf(extension, context);
    await this.prepare?.(modules);
    this.registered.set(extension.id, modules);
    for (const [name, service] of offered) this.services.set(name, service);
  }
}
