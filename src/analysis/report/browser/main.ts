// The report's script, run in the reader's browser.
import './report.css';
import { drawCharts } from './charts.ts';

const holder = document.querySelector('main');
if (holder) drawCharts(holder, JSON.parse(document.getElementById('data')?.textContent ?? ''));

function sortBy(heading: HTMLTableCellElement): void {
  const body = document.querySelector<HTMLTableSectionElement>('.hosts tbody');
  const direction = heading.ariaSort === 'ascending' ? -1 : 1;
  for (const other of document.querySelectorAll('th')) other.ariaSort = null;
  heading.ariaSort = direction > 0 ? 'ascending' : 'descending';
  const key = ({ cells }: HTMLTableRowElement): string =>
    cells[heading.cellIndex].dataset.value ?? cells[heading.cellIndex].textContent ?? '';
  body?.append(...[...body.rows].sort((a, b) => direction * key(a).localeCompare(key(b), 'en', { numeric: true })));
}

for (const heading of document.querySelectorAll<HTMLTableCellElement>('.hosts th'))
  heading.addEventListener('click', () => sortBy(heading));
for (const link of document.querySelectorAll('tbody a'))
  link.addEventListener('click', () =>
    document.querySelector(link.getAttribute('href') ?? '')?.setAttribute('open', ''),
  );
