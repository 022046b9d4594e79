import { fromPageCode } from '../../core/base/problem.js';
import type { ReadContext, Source, SourceList } from '../../core/data/source.js';
import type { RawVolume, SourceInput, VolumeLoader } from '../../core/data/volume-loader.js';
import { displayUrl, resolveUrl, schemeOf } from '../bytes/urls.js';
import { rawVolumeFile } from '../formats/raw-images.js';
import { pageScriptsHaveRun, sourcesOf, toSources, WEB_SCHEMES, type SourceOptions } from './sources.js';

const streamingLoader: VolumeLoader = (url) => ({ sources: [url] });

function loaderSource(url: string, scheme: string, options: SourceOptions): Source {
  const { engine, credentials } = options;
  const id = `volume ${options.gateway?.key} ${credentials} ${url}`;
  const registered = (key: string): VolumeLoader | undefined => engine.volumeLoaders.get(key)?.[0];
  return {
    id,
    name: displayUrl(url),
    async read(context): Promise<SourceList> {
      if (!registered(scheme)) await pageScriptsHaveRun();
      const loader =
        registered(scheme) ?? (engine.loaders.get(scheme)?.length ? undefined : registered('*')) ?? streamingLoader;
      const load = async (current: ReadContext): Promise<Awaited<ReturnType<VolumeLoader>>> => {
        try {
          return await loader(url, { ...current, credentials });
        } catch (error) {
          throw fromPageCode(error, 'loader-failed', 'The file could not be loaded');
        }
      };
      const result = await load(context);
      const { modifiers } = result ?? {};
      if (result && 'sources' in result) return { modifiers, sources: () => toSources(result.sources, options) };
      // The voxels are read again from the loader if the cache lets them go, so that they are not held twice.
      let first: RawVolume | undefined = result;
      const read: Source['read'] = async (again) => {
        const volume = first ?? ((await load(again)) as RawVolume);
        first = undefined;
        return rawVolumeFile(volume ?? {}, 'loader-failed');
      };
      return { modifiers, sources: () => [{ id: `${id}\nvoxels`, name: displayUrl(url), url, read }] };
    },
  };
}

/** As `toSources`, but a URL goes to the volume loader of its scheme first, if there is one. */
export function toVolumeSources(inputs: readonly SourceInput[], options: SourceOptions): Source[] {
  return inputs.flatMap((input, index) => {
    const written = typeof input === 'string' || input instanceof URL ? input.toString().trim() : undefined;
    const scheme = written !== undefined && (schemeOf(written) ?? schemeOf(options.base ?? ''));
    const direct =
      !scheme ||
      scheme === 'gateway' ||
      (WEB_SCHEMES.includes(scheme) && !options.engine.volumeLoaders.get(scheme)?.length);
    const forImages =
      scheme && options.engine.loaders.get(scheme)?.length && !options.engine.volumeLoaders.get(scheme)?.length;
    return direct || forImages
      ? sourcesOf(input, index, inputs.length, options)
      : loaderSource(resolveUrl(written, options.base), scheme, options);
  });
}
