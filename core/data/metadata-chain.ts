import { fromPageCode } from '../base/problem.js';
import { checkedProperties } from '../image/checked-properties.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { MetadataProvider, MetadataQuery } from './image-loader.js';
import type { Source } from './source.js';

function ask(provider: MetadataProvider, query: MetadataQuery): ReturnType<MetadataProvider> {
  try {
    return provider(query);
  } catch (error) {
    throw fromPageCode(error, 'loader-failed', 'A metadata provider failed');
  }
}

/** Metadata providers by priority. The file itself has priority 0, and each property comes from the highest that has it. */
export class MetadataChain {
  private links: { provider: MetadataProvider; priority: number }[] = [];

  add(provider: MetadataProvider, priority: number): () => void {
    const link = { provider, priority };
    this.links = [...this.links, link].sort((a, b) => a.priority - b.priority);
    return () => (this.links = this.links.filter((other) => other !== link));
  }

  resolve(file: ImageMetadata, { url, name }: Source, frame: number): ImageMetadata {
    const merged: Record<string, unknown> = { ...file };
    for (const { provider, priority } of this.links) {
      for (const [key, value] of Object.entries(checkedProperties(ask(provider, { url, name, frame, file }) ?? {}))) {
        if (priority < 0 && file[key as keyof ImageMetadata] !== undefined) continue;
        merged[key] = value;
        // When a provider replaces a value, the file's notes on the old value no longer apply.
        if (key === 'pixelSpacing') merged.spacingSource = undefined;
        if (priority >= 0 && key === 'unit') merged.pet = undefined;
        if (priority >= 0 && (key === 'slope' || key === 'intercept')) merged.modalityLut = undefined;
      }
    }
    return merged as unknown as ImageMetadata;
  }
}
