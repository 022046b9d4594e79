import { define } from '../shared/define.js';
import { DicomViewport } from './dicom-viewport.js';

define('dicom-viewport', DicomViewport);

export { DicomViewport };
export type { CommandRequest, DicomEvent } from '../shared/events.js';
export type { DisplayArea } from '../../core/viewport/properties.js';
