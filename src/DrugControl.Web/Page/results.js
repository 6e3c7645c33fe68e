// Shows the server's answers, which come already in words.

import { byId, headRow, make, paragraphs } from './dom.js';
import { draft } from './draft.js';

function moneyTable(caption, heading, rows, total) {
  const isPinned = (row, k) => Boolean(draft.values[`pins.${row.name}.${k - 1}`]?.trim());
  const line = row => make('tr', {},
    make('th', { scope: 'row' }, row.label, row.note && make('small', {}, row.note)),
    ...row.cells.map((text, k) => make('td', isPinned(row, k) ? { className: 'is-pinned', title: 'Pinned' } : {}, text)));
  return make('table', { className: 'money' }, make('caption', {}, caption), headRow([heading, 'Total', ...draft.periods]),
    make('tbody', {}, ...rows.map(line)), total && make('tfoot', {}, line(total)));
}

function keyFigure(figure) {
  const range = make('p', { className: 'range' }, figure.range);
  return make('div', { id: `key-${figure.key}` }, make('strong', {}, figure.text), make('p', {}, figure.label), range);
}

/** `warnings` are those on the scenario that belong to no field. */
export function showPlan(plan, title, warnings) {
  byId('title').textContent = title;
  byId('headline').textContent = plan.headline;
  byId('key-figures').replaceChildren(...plan.figures.map(keyFigure));
  const all = [...warnings.map(text => ({ text, isWarning: true })), ...plan.remarks];
  byId('warnings').replaceChildren(...paragraphs(all.filter(remark => remark.isWarning)));
  byId('remarks').replaceChildren(...paragraphs(all.filter(remark => !remark.isWarning)));
  byId('grants').replaceChildren(moneyTable(plan.caption, 'Programme', plan.rows, plan.total));
  byId('unfunded').textContent = plan.unfunded ?? '';
  byId('places').replaceChildren(...plan.places.length ? [moneyTable('The same money, by place', 'Place', plan.places)] : []);
}

export function showCharts(charts) {
  byId('charts').inert = false;
  byId('charts').replaceChildren(...charts.map(chart => make('figure', {},
    make('figcaption', {}, chart.title),
    make('img', { alt: `Line chart: ${chart.title}`, src: `data:image/svg+xml,${encodeURIComponent(chart.svg)}` }),
    make('p', { className: 'hint' }, chart.note))));
}

export const showVerdict = (table, remarks) => byId(`${table}-words`).replaceChildren(...paragraphs(remarks ?? []));
