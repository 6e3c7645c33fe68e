// The two tables that the user fills in: pinned grants, and a whole proposal.

import { byId, grouped, headRow, make } from './dom.js';
import { draft } from './draft.js';
import { isOn, showValues, textInput } from './form.js';

const TABLES = { pins: 'Pinned grant', proposal: 'Proposed grant' };

let shape = '';

const cellsOf = table => Object.keys(draft.values).filter(name => name.startsWith(`${table}.`));

/** Built afresh only when the rows or the periods change, so that typing is not disturbed. */
export function showGrids(form) {
  const rows = form.programmes.filter(isOn);
  byId('own').hidden = !form.takesGrants || draft.periods.length === 0;
  const wanted = JSON.stringify([form.id, rows, draft.periods]);
  if (wanted === shape) return;
  shape = wanted;
  for (const [table, label] of Object.entries(TABLES)) {
    const cell = (programme, period, k) => make('td', {}, textInput(`${table}.${programme.name}.${k}`, {
      ariaLabel: `${label} for ${programme.label}, ${period}`,
      value: draft.values[`${table}.${programme.name}.${k}`] ?? '',
    }));
    const row = programme =>
      make('tr', {}, make('th', { scope: 'row' }, programme.label), ...draft.periods.map((period, k) => cell(programme, period, k)));
    const body = make('tbody', {}, ...rows.map(row));
    byId(`${table}-grid`).replaceChildren(make('table', { className: 'grid' }, headRow(['Programme', ...draft.periods]), body));
    if (cellsOf(table).some(name => draft.values[name])) byId(`${table}-box`).open = true;
  }
}

function neighbour(input, down, across) {
  const cell = input.closest('td');
  return cell.closest('tbody').rows[cell.parentElement.sectionRowIndex + down]?.cells[cell.cellIndex + across]?.querySelector('input');
}

function move(event) {
  const down = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
  if (!down || !event.target.name) return;
  event.preventDefault();
  neighbour(event.target, down, 0)?.focus();
}

/** A block of cells lands with its corner in this one. One that does not fit is refused whole, so that no amount is silently lost. */
function paste(event, changed) {
  const rows = event.clipboardData.getData('text').replace(/\r?\n$/, '').split(/\r?\n/).map(line => line.split('\t'));
  if (!event.target.name || rows.flat().length < 2) return;
  event.preventDefault();
  const cells = rows.flatMap((row, down) => row.map((text, across) => [neighbour(event.target, down, across), text.trim()]));
  if (cells.some(([input]) => !input)) {
    alert('That block does not fit here. Copy only the amounts, and paste them in the cell of the first.');
    return;
  }
  for (const [input, text] of cells) input.value = draft.values[input.name] = /^\$?\s*[-–]$/.test(text) ? '0' : text;
  changed();
}

/** `planned` gives the rows of the plan that is showing. */
export function wireGrids(changed, planned) {
  // An emptied cell is sent as such, or the value in the scenario's file would come back.
  const replace = (table, values) => {
    for (const name of cellsOf(table)) draft.values[name] = '';
    Object.assign(draft.values, values);
    showValues();
    changed();
  };
  for (const table of Object.keys(TABLES)) {
    byId(`${table}-grid`).addEventListener('keydown', move);
    byId(`${table}-grid`).addEventListener('paste', event => paste(event, changed));
    byId(`${table}-clear`).onclick = () => replace(table, {});
  }
  byId('proposal-copy').onclick = () => replace('proposal', Object.fromEntries(
    planned().flatMap(row => row.exact.map((amount, k) => [`proposal.${row.name}.${k}`, amount ? grouped(amount) : '']))));
}
