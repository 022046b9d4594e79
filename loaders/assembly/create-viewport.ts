import { inNextTask } from '../../core/base/async.js';
import { Emitter } from '../../core/base/emitter.js';
import { onDemand } from '../../core/base/lazy.js';
import { DicomError, invalidAttribute } from '../../core/base/problem.js';
import { watchLanguage } from '../../core/base/text/language.js';
import { toWord } from '../../core/base/text/typed-values.js';
import type { SeriesVoxels, SourceInput } from '../../core/data/volume-loader.js';
import type { MarkerOptions } from '../../core/editing/marker.js';
import type { PickResult } from '../../core/editing/pick-result.js';
import type { CommandOptions } from '../../core/engine/commands.js';
import type { Engine } from '../../core/engine/engine.js';
import type { Vec2, Vec3 } from '../../core/geometry/vector.js';
import type { TagValue } from '../../core/image/tag-value.js';
import type { PixelProbe, Probe } from '../../core/series/probe.js';
import { css } from '../../core/viewport/dom/styles.js';
import { CORNERS, type Corner } from '../../core/viewport/frame/corner-text.js';
import type { Bindings } from '../../core/viewport/input/bindings.js';
import type { Hotkeys } from '../../core/viewport/input/hotkeys.js';
import type { PublicViewEvents } from '../../core/viewport/load-events.js';
import {
  applySettings,
  PROPERTY_NAMES,
  readProperty,
  type DisplayArea,
  type PropertyName,
  type ViewProperties,
} from '../../core/viewport/properties.js';
import { SETTING_RULES } from '../../core/viewport/setting-rules.js';
import type { SettingName } from '../../core/viewport/settings.js';
import { PLAIN } from '../../core/viewport/view.js';
import { Viewport } from '../../core/viewport/viewport.js';
import type { FileInput } from '../sources/read-bytes.js';
import type { AnnotationsHandle } from './annotations.js';
import { addBuiltInFeatures, loadQueries } from './built-in-features.js';
import type { HandleOwner } from './editing/handle-host.js';
import type { SegmentationHandle } from './segmentation.js';

/** A setting as a page may give it: the value that its getter has, or the text of its attribute. Null unsets it. */
type Given<Value> = Value | string | null | undefined;

type ReadOnlyName = 'seriesList' | 'metadata' | 'sliceCount' | 'presets' | 'timePointCount';

/** What a viewport loads, and how it presents it. Each is as on `<dicom-viewport>`. */
interface HostProperties {
  src: string;
  sources: readonly SourceInput[] | undefined;
  crossOrigin: string | null;
  engine: Engine | undefined;
  alt: string;
  poster: string;
  loading: 'eager' | 'lazy';
  preload: 'auto' | 'nearby' | 'none';
  info: boolean;
  quiet: string;
  sync: string;
  scope: string;
  bindings: Bindings;
  hotkeys: Hotkeys;
  /** Your own text for some corners, as `<viewport-text>` gives it. */
  corners: Partial<Record<Corner, string>> | undefined;
}

export type ViewportOptions = { [Name in Exclude<PropertyName, ReadOnlyName>]?: Given<ViewProperties[Name]> } & {
  [Name in Exclude<keyof HostProperties, 'src' | 'sources'>]?: HostProperties[Name] | null;
} & { src?: string | URL | null; sources?: Iterable<SourceInput> | null };

export type ViewportEvents = PublicViewEvents & {
  command: { command: string; options?: CommandOptions };
  pick: PickResult;
};

interface ViewportMethods {
  /** Changes options. Those that are left out stay as they are. */
  set(options: ViewportOptions): void;
  /** Runs a command. One that fails is a `warning`. */
  run(command: string, options?: CommandOptions): void;
  /** Returns a function that stops listening. */
  on<Type extends keyof ViewportEvents>(type: Type, listener: (detail: ViewportEvents[Type]) => void): () => void;
  /** Resolves once what the options ask for is painted. It rejects, with a `DicomError`, only if that cannot be shown. */
  settled(): Promise<void>;
  /** Returns window, colours and camera to the options that it was made with. */
  reset(): void;
  setDisplayArea(area: DisplayArea, options?: { keep?: boolean }): void;
  worldToCanvas(point: Vec3): Vec2 | null;
  canvasToWorld(point: Vec2): Vec3 | null;
  probeWorld(point: Vec3): Promise<Probe | null>;
  /** Only for a stack. */
  probePixel(column: number, row: number): Promise<PixelProbe | null>;
  toBlob(): Promise<Blob>;
  /** What is at a canvas point. Null while nothing is shown, and in 3D. */
  pick(point: Vec2): PickResult | null;
  /** An attribute of the image shown, by keyword or tag. Undefined if it is absent. */
  readTag(keywordOrTag: string): Promise<TagValue | undefined>;
  /** The acquired values of the series, with their geometry. */
  voxels(): Promise<SeriesVoxels>;
  /** Pins an element to a position, as `<image-marker>` does. Returns a function that removes the element. */
  addMarker(content: HTMLElement, options: MarkerOptions): () => void;
  /** The view, and the annotations and masks of its study, as one file. */
  save(): Promise<Blob>;
  /** Brings back what `save()` gave. It rejects, and changes nothing, if the session is of another study. */
  restore(session: FileInput): Promise<void>;
  /** The members of `<measure-tool>` and `<freehand-roi>`. Each call gives the same object. */
  annotations(): Promise<AnnotationsHandle>;
  /** The members of `<segmentation-layer>`. Each call gives the same object. */
  segmentation(): Promise<SegmentationHandle>;
  /** Takes it out of its container, and frees its images and the edits that no other viewport shares. */
  destroy(): void;
}

/** What `createViewport` returns. */
export type ViewportHandle = ViewportMethods &
  HostProperties &
  Omit<ViewProperties, ReadOnlyName> &
  Readonly<Pick<ViewProperties, ReadOnlyName>>;

const PRELOADS = ['auto', 'nearby', 'none'] as const;

/** It fills a container that has a height. In any other it is square. */
const boxStyles = css`
  :host {
    height: 100%;
  }
`;

/** The box in a container that holds a viewport. It does for `createViewport` what an element does for its tag. */
class ViewportBox implements HandleOwner {
  readonly viewport: Viewport;
  crossOrigin: string | null = null;

  private readonly element: HTMLElement;
  private readonly commands = new Emitter<Pick<ViewportEvents, 'command'>>();
  private readonly watcher: ResizeObserver;
  private readonly presentation = { ...PLAIN };
  private readonly life = new AbortController();
  private engine?: Engine;
  private scope = '';
  private sync = '';

  /** `handle` is what the page gets. */
  constructor(container: Element, kind: 'stack' | 'volume', handle: object) {
    const element = container.ownerDocument.createElement('div');
    this.element = element;
    this.viewport = new Viewport(
      {
        element,
        handle,
        editsFreely: true,
        presentation: this.presentation,
        engine: () => this.engine,
        crossOrigin: () => this.crossOrigin,
        scope: () => (this.scope || this.sync).trim(),
        requestCommand: (command, options) => this.run(command, options),
      },
      kind,
    );
    this.viewport.view.layers.add({ overlay: { styles: [boxStyles] } });
    element.attachShadow({ mode: 'open', delegatesFocus: true });
    container.append(element);
    // A plain element is not told when it enters or leaves its page, but its size changes. Rendering changes that
    // again, which an observer's own callback must not do.
    this.watcher = new ResizeObserver(() => inNextTask(() => this.followPage()));
    this.watcher.observe(element);
  }

  get lifetime(): AbortSignal {
    return this.life.signal;
  }

  get hostProperties(): HostProperties {
    const { viewport, crossOrigin, scope, sync } = this;
    const { source, hotkeys } = viewport;
    const { alt, poster, info, quiet, corners } = this.presentation;
    const loading = toWord(this.presentation.loading) === 'lazy' ? 'lazy' : 'eager';
    const { src, sources } = source;
    const bindings = { ...viewport.bindings };
    return {
      src,
      sources,
      crossOrigin,
      engine: this.engine,
      alt,
      poster,
      loading,
      preload: PRELOADS.find((each) => each === toWord(this.presentation.preload)) ?? 'auto',
      info,
      quiet,
      sync,
      scope,
      bindings,
      hotkeys,
      corners: corners && { ...corners },
    };
  }

  /** With `keep`, the settings are those that a reset returns to, as an element's attributes are. */
  set(options: ViewportOptions, keep: boolean): void {
    const { view, source } = this.viewport;
    const settings: Partial<Record<SettingName, unknown>> = {};
    for (const [name, value] of Object.entries(options)) {
      if (Object.hasOwn(SETTING_RULES, name)) settings[name as SettingName] = value;
      else this.setHostProperty(name, options);
    }
    // After the source, which drops what the reader had set.
    applySettings(view, settings, keep);
    source.changed();
    queueMicrotask(() => source.update());
    view.requestUpdate();
  }

  run(command: string, options?: CommandOptions): void {
    this.commands.emit('command', { command, options });
    this.viewport.run(command, options);
  }

  on(type: keyof ViewportEvents, listener: (detail: never) => void): () => void {
    const events: Emitter<Record<string, unknown>> = (
      type === 'command' ? this.commands : this.viewport.view.events
    ) as never;
    return events.on(type, listener as (detail: unknown) => void);
  }

  started(needsImages?: boolean): Promise<void> {
    this.followPage();
    return this.viewport.source.start(() => undefined, needsImages);
  }

  settled(): Promise<void> {
    return this.viewport.settled(() => this.started(false));
  }

  /** Attaches a layer, and resolves to the code of its feature. */
  async withLayer<Code>(name: string, importCode: () => Promise<Code>): Promise<Code> {
    const [code] = await Promise.all([onDemand(importCode, name), this.viewport.view.layers.load(name)]);
    if (this.lifetime.aborted) throw new DicomError('invalid-command', 'The viewport has been destroyed.');
    return code;
  }

  followPage(): void {
    const { element, viewport } = this;
    if (element.isConnected === viewport.view.connected || !element.shadowRoot) return;
    if (element.isConnected) viewport.connect(element.shadowRoot);
    else viewport.disconnect();
  }

  destroy(): void {
    this.watcher.disconnect();
    this.element.remove();
    this.followPage();
    this.life.abort();
  }

  private setHostProperty(name: string, options: ViewportOptions): void {
    const { viewport } = this;
    const { view, source } = viewport;
    switch (name) {
      case 'src':
        return source.setSrc(options.src);
      case 'sources':
        return source.setSources(options.sources);
      case 'state':
        return viewport.setState(options.state);
      case 'bindings':
        return viewport.setBindings(options.bindings);
      case 'hotkeys':
        return viewport.setHotkeys(options.hotkeys);
      case 'sync':
        this.sync = options.sync ?? '';
        return view.link(this.sync.trim());
      case 'scope':
        this.scope = options.scope ?? '';
        return;
      case 'crossOrigin':
        this.crossOrigin = options.crossOrigin ?? null;
        return;
      case 'engine':
        this.engine = options.engine ?? undefined;
        return;
      case 'corners':
        for (const corner of Object.keys(options.corners ?? {}))
          if (!CORNERS.some((known) => known === corner))
            view.warn(invalidAttribute('corners', corner, `one of ${CORNERS.join(', ')}`));
        this.presentation.corners = options.corners ? { ...options.corners } : undefined;
        return;
      case 'info':
        this.presentation.info = Boolean(options.info);
        return;
      case 'preload':
        if (!['', ...PRELOADS].includes(toWord(options.preload)))
          view.warn(invalidAttribute(name, options.preload, `one of ${PRELOADS.join(', ')}`));
        this.presentation.preload = options.preload ?? '';
        return;
      case 'alt':
      case 'poster':
      case 'loading':
      case 'quiet':
        this.presentation[name] = options[name] ?? '';
        return;
      default:
        view.warn({
          code: 'invalid-attribute',
          message: `"${name}" is ignored: it is no option that can be set.`,
          source: '',
        });
    }
  }
}

function methodsOf(box: ViewportBox): ViewportMethods {
  const { viewport } = box;
  const { view } = viewport;
  return {
    set: (options) => box.set(options, false),
    run: (command, options) => box.run(command, options),
    on: (type, listener) => box.on(type, listener),
    settled: () => box.settled(),
    reset: () => viewport.reset(),
    setDisplayArea: (area, { keep = false } = {}) => viewport.setDisplayArea(area, keep),
    worldToCanvas: (point) => viewport.worldToCanvas(point),
    canvasToWorld: (point) => viewport.canvasToWorld(point),
    probeWorld: (point) => box.started().then(() => viewport.view.probeWorld(point)),
    probePixel: (column, row) => box.started().then(() => viewport.probePixel(column, row)),
    toBlob: () => box.started().then(() => viewport.toBlob()),
    pick: (point) => viewport.pick(point) as PickResult | null,
    readTag: async (keywordOrTag) => (await loadQueries(box.started())).readTag(view, keywordOrTag),
    voxels: async () => (await loadQueries(box.started())).voxels(view),
    save: async () => (await loadQueries(box.started())).save(view),
    restore: async (session) => (await loadQueries(box.started())).restore(view, session),
    addMarker(content, options) {
      let removed = false;
      let remove: (() => void) | undefined;
      view.code.request({}, async () => {
        const { addMarker } = await onDemand(() => import('../../core/editing/marker.js'), 'markers');
        if (!removed) remove = addMarker(view, content, options);
      });
      return () => {
        removed = true;
        remove?.();
      };
    },
    async annotations() {
      const code = await box.withLayer('annotations', () => import('./annotations.js'));
      return code.annotationsHandleOf(viewport.view, box);
    },
    async segmentation() {
      const code = await box.withLayer('segmentation', () => import('./segmentation.js'));
      return code.segmentationHandleOf(viewport.view, box);
    },
    destroy: () => box.destroy(),
  };
}

/**
 * Shows a series in any element, with no custom element and no framework. Its options, properties and methods are those
 * of `<dicom-viewport>`, or with `kind: 'volume'` those of `<volume-viewport>`.
 */
export function createViewport(
  container: Element,
  { kind = 'stack', ...options }: ViewportOptions & { kind?: 'stack' | 'volume' } = {},
): ViewportHandle {
  if (container?.nodeType !== Node.ELEMENT_NODE) throw new TypeError('createViewport needs an element to go in first.');
  if (kind !== 'stack' && kind !== 'volume') throw new TypeError('The kind of a viewport must be "stack" or "volume".');
  addBuiltInFeatures();
  watchLanguage();
  const handle = {};
  const box = new ViewportBox(container, kind, handle);
  box.set(options, true);
  box.followPage();

  Object.assign(handle, methodsOf(box));
  const expose = (name: string, get: () => unknown): void => {
    const set = (value: unknown): void => box.set({ [name]: value }, false);
    Object.defineProperty(handle, name, { get, set, enumerable: true });
  };
  for (const name of PROPERTY_NAMES) expose(name, () => readProperty(box.viewport.view, name));
  for (const name of Object.keys(box.hostProperties))
    expose(name, () => box.hostProperties[name as keyof HostProperties]);
  return handle as ViewportHandle;
}
