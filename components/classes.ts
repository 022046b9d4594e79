// The entry of `dicom-elements/classes`: each element's class, with no tag defined.

export { DicomReport } from './dicom-report/dicom-report.js';
export { DicomTags } from './dicom-tags/dicom-tags.js';
export { DicomViewport } from './dicom-viewport/dicom-viewport.js';
export { FreehandRoi } from './freehand-roi/freehand-roi.js';
export { ImageLayer } from './image-layer/image-layer.js';
export { ImageMarker } from './image-marker/image-marker.js';
export { MeasureTool } from './measure-tool/measure-tool.js';
export { MeasurementTable } from './measurement-table/measurement-table.js';
export { OrthancGateway } from './orthanc-gateway/orthanc-gateway.js';
export { SegmentList } from './segment-list/segment-list.js';
export { SegmentationLayer } from './segmentation-layer/segmentation-layer.js';
export { SeriesList } from './series-list/series-list.js';
export { ShareLink } from './share-link/share-link.js';
export { SlideViewport } from './slide-viewport/slide-viewport.js';
export { SourcePicker } from './source-picker/source-picker.js';
export { StudyBrowser } from './study-browser/study-browser.js';
export { StudyViewer } from './study-viewer/study-viewer.js';
export { ViewportText } from './viewport-text/viewport-text.js';
export { ViewportToolbar } from './viewport-toolbar/viewport-toolbar.js';
export { VolumeViewport } from './volume-viewport/volume-viewport.js';
