// annotations/ reads and writes annotations as JSON and DICOM SR, and writes them as CSV. Reading starts here.

import { onDemand } from '../../../core/base/lazy.js';
import { DicomError } from '../../../core/base/problem.js';
import { withContentKeys } from '../../../core/editing/annotations/name-keys.js';
import { plainKeyOf } from '../../../core/editing/calibration-keys.js';
import { calibrationKeyOf, type OpenImage } from '../../../core/series/frame-of-reference.js';
import { decodeTextFile } from '../../bytes/text.js';
import { dicomStart, parseDicom } from '../../dicom/part10.js';
import type { Annotations } from './exchange.js';
import { isHtml } from './html.js';
import { fromStored } from './json.js';
import { invalid, MAX_BYTES } from './limits.js';
import { nameOf, OpenImages, otherStudy } from './open-images.js';

function parseJson(bytes: Uint8Array): unknown {
  const text = decodeTextFile(bytes).trim();
  if (!text) throw invalid('the file is empty');
  if (!/^[{[]/.test(text)) throw invalid('the file is neither JSON nor a DICOM structured report');
  try {
    decodeTextFile(bytes, true);
  } catch (cause) {
    // A guess at the code page could change a label.
    throw invalid('the file is not saved as UTF-8', cause);
  }
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw invalid('the file is not valid JSON, and may be cut short', cause);
  }
}

/** Leaves out what is known to be of another study. */
function ownedPart(file: Annotations, open: OpenImages): Annotations {
  const calibrated = new Set([...open.byFrameOfReference.keys()].map(calibrationKeyOf));
  const keys = Object.keys(file.calibrations).map(plainKeyOf);
  const belongs = file.shapes.some((shape) => open.owns(shape)) || keys.some((key) => calibrated.has(key));
  if (!belongs && file.shapes.length + keys.length > 0) throw otherStudy();
  const foreign = new Set(file.shapes.filter((shape) => shape.image?.studyUid && !open.owns(shape)));
  return {
    shapes: file.shapes.filter((shape) => !foreign.has(shape)),
    calibrations: file.calibrations,
    skipped: [...foreign].map(({ label }) => `${nameOf(label)} was left out: it is for another study.`),
  };
}

/** Reads our JSON or a DICOM structured report. With no `images`, no study counts as another. */
export async function readAnnotations(bytes: Uint8Array, images: OpenImage[]): Promise<Annotations> {
  if (bytes.length > MAX_BYTES) {
    throw new DicomError(
      'too-large',
      'A file of annotations can have at most 256 MB. Check that it is the right file.',
    );
  }
  const open = new OpenImages(images);
  const start = dicomStart(bytes);
  if (start !== undefined) {
    const { readReport } = await onDemand(() => import('./sr-reader.js'), 'structured reports');
    return readReport(await parseDicom(bytes, start), open);
  }
  if (isHtml(bytes)) {
    throw new DicomError(
      'html-page',
      'This is an HTML web page, not annotations: probably a login or error page. Sign in, or use the address of the file itself.',
    );
  }
  const file = fromStored(parseJson(bytes));
  return images.length ? ownedPart({ ...file, ...withContentKeys(file, images) }, open) : file;
}
