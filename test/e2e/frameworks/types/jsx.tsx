// Checked once for React and once for Preact.
import type { DicomViewport } from 'dicom-elements';

const ref: { current: DicomViewport | null } = { current: null };

export const good = (
  <orthanc-gateway url="/pacs" tokenProvider={() => 'token'} ondicom-error={({ detail }) => detail.code.length}>
    <dicom-viewport
      ref={ref}
      key="ct"
      className="wide"
      style={{ height: 300 }}
      sources={['a.dcm', new Blob()]}
      slice={3}
      window-center="40"
      image-area="0.5 0.5"
      crossorigin="use-credentials"
      controls
      ondicom-view-change={(event) => event.detail.slice + event.currentTarget.sliceCount}
      ondicom-pick={({ detail, currentTarget }) => currentTarget.readTag(detail.segments[0].label)}
    >
      <freehand-roi always-close readonly={false} drafts hidden />
      <image-marker at="1 2 3" within={5} />
      <viewport-text at="top-left">{'{PatientAge}'}</viewport-text>
    </dicom-viewport>
    <volume-viewport orientation="sagittal" mode="mip" slab={undefined} />
  </orthanc-gateway>
);

export const bad = [
  // @ts-expect-error: not a number
  <dicom-viewport window-center="bright" />,
  // @ts-expect-error: not a mode
  <volume-viewport mode="4d" />,
  // @ts-expect-error: not a list of sources
  <dicom-viewport sources={[1]} />,
  // @ts-expect-error: read-only
  <dicom-viewport sliceCount={3} />,
  // @ts-expect-error: a server would write it as an attribute that does not exist
  <dicom-viewport windowCenter={40} />,
  // @ts-expect-error: another event's detail
  <dicom-viewport ondicom-load={({ detail }) => detail.code} />,
  // @ts-expect-error: no such element
  <dicom-viewpoint />,
];
