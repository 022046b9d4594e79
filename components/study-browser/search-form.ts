import { html, type TemplateResult } from 'lit';
import { Search, SlidersHorizontal } from 'lucide';
import { t } from '../../core/base/text/translate.js';
import type { StudyQuery } from '../../loaders/servers/archive.js';
import { icon } from '../shared/controls/icon.js';

const fields = (): [name: string, label: string, type: string][] => [
  ['patientId', t('Patient ID'), 'text'],
  ['accessionNumber', t('Accession number'), 'text'],
  ['from', t('From date'), 'date'],
  ['to', t('To date'), 'date'],
  ['modality', t('Modality'), 'text'],
];

/** "doe, jo" finds DOE^JOHN. Someone who types wildcards gets just what they typed. */
function namePattern(typed: string): string {
  const words = typed.match(/[^\s,^\\]+/g);
  return /[*?]/.test(typed) ? typed : words ? `*${words.join('*')}*` : '';
}

function queryOf(form: HTMLFormElement): StudyQuery {
  const field = (name: string): string => (form.elements.namedItem(name) as HTMLInputElement).value.trim();
  const dates = [field('from'), field('to')].map((date) => date.replaceAll('-', ''));
  return {
    patientName: namePattern(field('patientName')),
    patientId: field('patientId'),
    accessionNumber: field('accessionNumber'),
    modality: field('modality').toUpperCase(),
    date: dates.some(Boolean) ? (dates.every(Boolean) ? dates.sort() : dates).join('-') : '',
  };
}

/** The fields of a search. Those beyond the name are folded away, and count only while they show. */
export class SearchForm {
  private expanded = false;

  constructor(
    private readonly search: (query: StudyQuery) => void,
    private readonly update: () => void,
  ) {}

  render(): TemplateResult {
    return html`<form role="search" aria-label=${t('Studies')} autocomplete="off" @submit=${this.onSubmit}>
      <div class="row">
        <input type="search" name="patientName" placeholder=${t('Patient name')} aria-label=${t('Patient name')} />
        <button title=${t('Search')} aria-label=${t('Search')}>${icon(Search)}</button>
        <button
          type="button"
          title=${t('More filters')}
          aria-label=${t('More filters')}
          aria-expanded=${this.expanded}
          @click=${this.onToggle}
        >
          ${icon(SlidersHorizontal)}
        </button>
      </div>
      <div class="fields" ?hidden=${!this.expanded}>
        ${fields().map(([name, label, type]) => html`<label>${label} <input name=${name} type=${type} /></label>`)}
      </div>
    </form>`;
  }

  private readonly onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    this.search(queryOf(event.target as HTMLFormElement));
  };

  private readonly onToggle = ({ currentTarget }: Event): void => {
    const form = (currentTarget as HTMLButtonElement).form!;
    this.expanded = !this.expanded;
    const filled = [...form.querySelectorAll<HTMLInputElement>('.fields input')].filter(({ value }) => value);
    for (const input of filled) input.value = '';
    if (filled.length > 0) this.search(queryOf(form));
    this.update();
  };
}
