import type { Attachment } from '../base/attachments.js';
import { Lazy } from '../base/lazy.js';
import type { DataStore } from '../data/data-store.js';
import type { SourceAccess } from '../data/source-controller.js';
import type { SourceInput } from '../data/volume-loader.js';
import type { Command, Override } from '../engine/commands.js';
import { getEngine, type Engine } from '../engine/engine.js';
import { Registry } from '../engine/registry.js';
import type { Layer } from './layer.js';
import type { Scene } from './scenes/scene.js';
import type { Tool } from './tools/tools.js';
import type { View } from './view.js';

/** Makes what a view shows of some sources. The assembly gives these, since they need the loaders. */
export interface SceneFactory {
  create(view: View, inputs: readonly SourceInput[], access: SourceAccess): Scene;
}

/** A layer of which a view has one takes no options. */
export type LayerFactory = (view: View, options: never) => Layer;

interface Items {
  tools: Tool;
  /** A name may begin with a context, as in `3d/rotate`. The default is `viewport`. */
  commands: Command<View>;
  layers: LayerFactory;
  scenes: SceneFactory;
}

type Kind = keyof Items;

/** What a feature adds to the viewports of an engine, by name. */
export type Feature = { [Each in Kind]?: Record<string, Items[Each]> };

/** The names that a feature will give, and the way to its code, which is fetched when one of them is first used. */
export type LazyFeature = { [Each in Kind]?: readonly string[] } & (
  | {
      /** Completes "The code for … could not be loaded". */
      purpose: string;
      load(): Promise<{ feature: Feature }>;
    }
  | { code: Lazy<{ feature: Feature }> }
);

export type Registries = { [Each in Kind]: Registry<Items[Each]> } & {
  /** Each may give a command in place of the registry's, as an extension does for the viewports of one viewer. */
  overrides: Set<Override<View>>;
};

const KINDS: Kind[] = ['tools', 'commands', 'layers', 'scenes'];

/** An engine of the page's own also has all that the page's engine has. */
const REGISTRIES: Attachment<DataStore, Registries> = {
  name: 'registries',
  create(engine) {
    const page = engine === getEngine() ? undefined : registriesOf(getEngine());
    return {
      tools: new Registry(() => page?.tools),
      commands: new Registry(() => page?.commands),
      layers: new Registry(() => page?.layers),
      scenes: new Registry(() => page?.scenes),
      overrides: page?.overrides ?? new Set(),
    };
  },
};

export const registriesOf = (engine: Engine): Registries => engine.attachments.get(REGISTRIES);

export function addFeature(engine: Engine, feature: Feature): void {
  for (const kind of KINDS) {
    const registry: Registry<unknown> = registriesOf(engine)[kind];
    for (const [name, item] of Object.entries(feature[kind] ?? {})) registry.register(name, item);
  }
}

export function addLazyFeature(engine: Engine, lazy: LazyFeature): void {
  const code = 'code' in lazy ? lazy.code : new Lazy(lazy.purpose, () => lazy.load());
  for (const kind of KINDS) {
    const registry: Registry<unknown> = registriesOf(engine)[kind];
    for (const name of lazy[kind] ?? []) registry.registerLazy(name, code, ({ feature }) => feature[kind]?.[name]);
  }
}
