import { Engine } from '../../core/engine/engine.js';
import { readContent } from '../../loaders/formats/content.js';

/** Every frame of some files, as the readers and writers of annotations and masks are given them. */
export async function openImages(files) {
  const engine = new Engine();
  const contents = await Promise.all(files.map((bytes) => readContent(new Uint8Array(bytes), engine)));
  return contents.flatMap(({ images }, at) =>
    images.map((metadata, frame) => ({ metadata, frame, frameCount: images.length, name: `file-${at}` })),
  );
}
