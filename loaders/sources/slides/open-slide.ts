import { getLogger } from '../../../core/base/logging/logger.js';
import { DicomError, toDicomError, type Warning } from '../../../core/base/problem.js';
import type { Slide } from '../../../core/slides/slide.js';
import * as Tag from '../../dicom/tags.js';
import { buildSlide } from '../../formats/slides/pyramid.js';
import type { OpenImage } from '../../formats/slides/slide-image.js';
import { listInputs } from '../file-list.js';
import type { FileInput } from '../read-bytes.js';
import type { SourceOptions } from '../sources.js';
import { openFileImage } from './file-image.js';
import { serverImages, type Opener } from './server-images.js';

const log = getLogger('loaders.slides');

const MAX_FILES = 1000;

/**
 * Reads the headers of a slide's files, and no tiles. `series` chooses among several. `signal` ends the slide's requests,
 * then and later.
 */
export async function openSlide(
  inputs: readonly FileInput[],
  options: SourceOptions,
  signal: AbortSignal,
  series?: string,
): Promise<Slide> {
  const unlisted: Warning[] = [];
  const onPartial = (warning: Warning): void => void unlisted.push(warning);
  const listed = (await listInputs(inputs, options, signal)).map(async (each): Promise<Opener[]> =>
    'archive' in each
      ? serverImages({ ...each, call: { ...each.call, onPartial } }, options, signal)
      : [{ ...each, open: () => openFileImage(each, options, signal) }],
  );
  const openers = (await Promise.all(listed)).flat();
  if (openers.length > MAX_FILES)
    throw new DicomError('too-large', `This is ${openers.length} files. A slide may have ${MAX_FILES} at most.`);

  const outcomes = await Promise.all(
    openers.map((opener) =>
      options.engine.requests
        .add(
          () => opener.open(),
          () => 0,
          signal,
        )
        .catch((error: unknown) => toDicomError(error, opener.name, 'loader-failed', 'The file could not be read')),
    ),
  );
  const errors = outcomes.filter((outcome) => outcome instanceof DicomError);
  const images = outcomes.filter((outcome): outcome is OpenImage => !(outcome instanceof DicomError));
  const isStray = ({ code }: DicomError): boolean => code === 'not-dicom' || code === 'no-image';
  if (images.length === 0)
    throw errors.find((error) => !isStray(error)) ?? errors[0] ?? new DicomError('no-image', 'There is no slide here.');
  const chosen = images.filter(({ dataSet }) => !series || dataSet.text(Tag.SeriesInstanceUID) === series);
  if (chosen.length === 0)
    throw new DicomError('no-such-series', 'The source does not have this series. Check its UID.');
  // The file that is lost may be the finest level, without which the slide looks whole but blurred.
  const warnings = errors.map((error): Warning => ({
    code: isStray(error) ? 'skipped-file' : error.code,
    message: error.message,
    source: error.source,
    misleading: !isStray(error),
  }));
  const slide = buildSlide(chosen, [...unlisted, ...warnings], signal);
  log.info('Opened a slide', { levels: slide.levels.map(({ columns, rows }) => [columns, rows]) });
  return slide;
}
