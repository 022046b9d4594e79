import { clearDrafts } from 'dicom-elements';
import { LIVER_LESION, UIDS } from '../sample-study/facts.js';

const viewer = document.querySelector('study-viewer')!;

function onChoice(id: string, apply: (value: string) => void): void {
  const select = document.getElementById(id) as HTMLSelectElement;
  select.addEventListener('change', () => apply(select.value));
  // A browser may have restored the choice on a reload.
  apply(select.value);
}

onChoice('theme', (theme) => (document.documentElement.dataset.theme = theme));
onChoice('language', (language) => {
  document.documentElement.lang = language;
  viewer.dir = language === 'ar' ? 'rtl' : 'ltr';
});

document.getElementById('clear-drafts')!.addEventListener('click', () => void clearDrafts());

// The sample's first slice is the top of the neck, and its liver has more to show.
viewer.addEventListener(
  'dicom-load',
  () => {
    const viewport = viewer.activeViewport;
    if (location.hash || viewport?.series !== UIDS.ctSeries || viewport.slice !== 0) return;
    viewer.run('set', { slice: LIVER_LESION.ctSlice });
    viewer.run('toggle-sync');
  },
  { once: true },
);
