// Takes deaths from an agency's file: the server asks which rows are meant, and the counts land in the box of deaths.

import { byId, make } from './dom.js';
import { draft, keep } from './draft.js';
import { showValues } from './form.js';
import { ask, takeFiles } from './server.js';

let changed;

const say = (...notes) => byId('table-notes').replaceChildren(...notes.map(([className, text]) => make('p', { className }, text)));

function question({ key, label, options, answer }, index) {
  const select = make('select', { id: `question-${index}` },
    answer === null ? make('option', { disabled: true }, 'Choose…') : null,
    ...options.map(option => make('option', { value: option }, option || '(empty)')));
  select.selectedIndex = answer === null ? 0 : options.indexOf(answer);

  // The answers after this one were given for other rows.
  select.onchange = () => {
    const earlier = draft.table.questions.slice(0, index).map(own => [own.key, own.answer]);
    read({ id: draft.table.id, values: Object.fromEntries([...earlier, [key, select.value]]) });
  };
  return make('div', { className: 'field' }, make('label', { htmlFor: select.id }, label), select);
}

export function showTable() {
  const table = draft.table;
  byId('table').hidden = !table;
  if (!table) return;
  const focused = document.activeElement.id;
  byId('table-name').textContent = table.name;
  byId('table-questions').replaceChildren(...table.questions.map(question));
  if (focused.startsWith('question-')) byId(focused)?.focus();
  const taken = 'The counts are now in the box above. Check that they are your place’s, and which kind of deaths they are.';
  if (table.fault) say(['note fault', table.fault]);
  else if (table.deaths) say(['hint', taken], ...table.warnings.map(text => ['note', text]));
  else say(['hint', 'Choose above which figures you mean.']);
}

function fail(text) {
  byId('table').hidden = false;
  say(['note fault', text]);
}

function read(request) {
  byId('table').hidden = false;
  say(['hint', 'Reading the file…']);
  return ask('table', request, ({ table, failure }) => {
    if (failure) fail(failure);
    if (!table) return;
    keep({ table });
    showTable();
    if (!table.deaths) return;
    Object.assign(draft.values, { deaths: table.deaths, source: table.source });
    showValues();
    byId('deaths').scrollTop = byId('deaths').scrollHeight;
    changed();
  });
}

export function wireTable(onChange, currentForm) {
  changed = onChange;
  byId('open-table').onclick = () => byId('table-file').click();
  byId('table-file').onchange = event => {
    keep({ table: null });
    byId('table-name').textContent = event.target.files[0].name;
    byId('table-questions').replaceChildren();
    takeFiles(event.target, currentForm()).then(files => read({ files }), failure => fail(failure.message));
  };
}
