// A viewport keeps the pixels of its files. This finds their attributes again, with as few requests as it can.

import { withIdleTimeout } from '../../core/base/idle-timeout.js';
import { toDicomError } from '../../core/base/problem.js';
import type { SharedFile } from '../../core/data/shared-file.js';
import type { Source } from '../../core/data/source.js';
import type { Slice } from '../../core/series/slice.js';
import { entryOf, readAttribute, type Attribute } from '../dicom/attributes/attribute-value.js';
import { detached } from '../dicom/copies.js';
import type { DataSet } from '../dicom/data-set.js';
import { openDicom } from '../dicom/open-dicom.js';
import type { ServedSource } from '../servers/dicomweb/frame-source.js';

/** Reads a file again. Empty for one that is not DICOM. */
export async function dataSetsOf(source: Source, timeout: number, outer: AbortSignal): Promise<DataSet[]> {
  try {
    const file = await withIdleTimeout(timeout, outer, (signal, onProgress) => source.read({ signal, onProgress }));
    return ('header' in file && (file.header as DataSet[])) || [];
  } catch (error) {
    throw toDicomError(error, source.name, 'loader-failed', 'The file could not be read');
  }
}

/** A cache, which lasts as long as a viewport has the file. */
const headers = new WeakMap<SharedFile, Promise<DataSet[]>>();

async function readHeader(file: SharedFile, source: Source, timeout: number): Promise<DataSet[]> {
  if (file.headerBytes) {
    const { meta, dataSet } = await openDicom(file.headerBytes);
    return [meta, dataSet];
  }
  const dataSets = await dataSetsOf(source, timeout, new AbortController().signal);
  return dataSets.map((dataSet) => detached(dataSet, (tag) => tag >>> 16 !== 0x7fe0));
}

function headerOf(file: SharedFile, source: Source, timeout: number): Promise<DataSet[]> {
  const header = headers.get(file) ?? readHeader(file, source, timeout);
  headers.set(file, header);
  header.catch(() => headers.delete(file));
  return header;
}

/** Undefined if the image lacks the attribute, or is not DICOM. */
export async function attributeOf(slice: Slice, tag: number, timeout: number): Promise<Attribute | undefined> {
  const { entry, frame, metadata } = slice;
  const { served } = entry.source as ServedSource;
  if (!entry.file.headerBytes && !entry.source.known && !metadata?.sopClassUid) return undefined;
  if (served) {
    let isHeldBack = false;
    const attribute = await readAttribute([served.dataSet(() => (isHeldBack = true))], frame, tag);
    // Metadata has no meta header and no character set of its own. Orthanc also leaves out what may have either of two VRs.
    const mayBeLeftOut = async (): Promise<boolean> =>
      tag <= 0x00080005 || /^[a-z]/.test((await entryOf(tag))?.vr ?? '');
    if (!isHeldBack && (attribute ?? !(await mayBeLeftOut()))) return attribute;
  }
  return readAttribute(await headerOf(entry.file, served?.file ?? entry.source, timeout), frame, tag);
}
