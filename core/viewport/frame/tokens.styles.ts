import { css } from '../dom/styles.js';

/** Each public token is read once into a private property, so that a page can set it on any ancestor. */
export const tokenStyles = css`
  :host {
    color-scheme: var(--dicom-color-scheme, dark);
    --_background: var(--dicom-background, #000);
    --_surface: var(--dicom-surface, light-dark(#fafbfc, #14181f));
    --_raised: color-mix(in srgb, var(--_text) 11%, var(--_surface));
    --_text: var(--dicom-text, light-dark(#171c24, #e6eaf0));
    --_muted: color-mix(in srgb, var(--_text) 72%, var(--_surface));
    --_accent: var(--dicom-accent, light-dark(#0a5bb5, #5cb8ff));
    /* The accent over the picture, which is dark in every theme. */
    --_mark: oklch(from var(--dicom-accent, #5cb8ff) max(l, 0.72) c h);
    --_warning: var(--dicom-warning, light-dark(#8a5200, #ffc65c));
    --_font: var(--dicom-font, system-ui, sans-serif);
    --_radius: var(--dicom-radius, 6px);
  }

  @media (forced-colors) {
    :host {
      --_surface: Canvas;
      --_text: CanvasText;
      --_muted: CanvasText;
      --_accent: Highlight;
      --_warning: CanvasText;
    }
  }
`;
