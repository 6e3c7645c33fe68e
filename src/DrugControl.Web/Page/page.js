// Starts the page, and joins what the user does to the requests that it needs.

import { byId, make } from './dom.js';
import { draft, keep, restart } from './draft.js';
import { layOut, textOf } from './form.js';
import { showGrids, wireGrids } from './grids.js';
import { clearPlan, plan, plannedRows } from './planning.js';
import { ask, cancel, takeFiles } from './server.js';
import { anchorSlider, releaseSlider, slide } from './slider.js';
import { showTable, wireTable } from './table.js';

// In milliseconds: how long a pause ends some typing, or a drag.
const TYPING_PAUSE = 250;
const SLIDING_PAUSE = 40;

let form;

/** A brief that is still being written would be of the figures before the change. */
function dropFile() {
  cancel('file');
  byId('file-status').textContent = byId('file-busy').hidden ? '' : 'The figures changed, so that file was not finished. Ask for it again.';
  byId('file-busy').hidden = true;
}

function changed(delay = 0) {
  keep({ isEdited: true });
  dropFile();
  if (draft.wantsPlan) plan(form, delay);
}

function open(request, keepsDraft = false) {
  return ask('open', request, message => {
    if (message.failure) byId('open-failure').textContent = `That could not be opened. ${message.failure}`;
    if (!message.form) return;
    form = message.form;
    if (!keepsDraft) restart(form);
    byId('open-failure').textContent = '';
    if (byId('built-in').length === 0)
      byId('built-in').append(...form.builtIns.map(name => make('option', { selected: name === 'opioids' }, name)));
    layOut(form);
    clearPlan();
    dropFile();
    releaseSlider();
    anchorSlider(null);
    showTable();
    showGrids(form);
    if (draft.wantsPlan) plan(form);
  });
}

const mayReplace = () => !draft.isEdited || confirm('Replace what you have entered? To keep it, cancel and save the scenario file first.');

async function save(format) {
  const say = text => { byId('file-status').textContent = text; };
  byId('file-busy').hidden = false;
  say('Starting…');
  const isLetter = byId('paper').value === 'letter' && ['pdf', 'docx'].includes(format);
  const request = { id: form.id, values: draft.values, format, isLetter };
  const isLatest = await ask('file', request, ({ progress, file, failure, faults }) => {
    if (progress) say(`${progress}…`);
    if (failure || faults) say(`No file was written. ${failure ?? faults.map(fault => fault.text).join(' ')}`);
    if (!file) return;
    make('a', { href: file.address, download: file.name }).click();
    const use = format === 'yaml' ? 'You can open it here again, or give it to the command line.' : '';
    say([`${file.name} is in your downloads.`, use, ...file.warnings].join(' '));
    if (format === 'yaml') keep({ isEdited: false });
  });
  if (isLatest) byId('file-busy').hidden = true;
}

function showResults() {
  byId('results').focus({ preventScroll: true });
  byId('results').scrollIntoView();
  byId('results').scrollTop = 0;
}

document.querySelector('main').addEventListener('input', ({ target }) => {
  if (target.id === 'slider') {
    draft.values.budget = byId('budget').value = slide();
    changed(SLIDING_PAUSE);
  } else if (target.name) {
    if (target.name === 'budget') releaseSlider();
    draft.values[target.name] = textOf(target);
    changed(target.matches('select, [type=checkbox]') ? 0 : TYPING_PAUSE);
  }
});

byId('form').onsubmit = event => {
  event.preventDefault();
  keep({ wantsPlan: true });
  const wantsMove = byId('plan').hidden || document.activeElement.type === 'submit';
  plan(form, 0, hasPlan => {
    const fault = hasPlan ? null : document.querySelector('[aria-invalid=true]') ?? document.querySelector('.field:has(> .fault)');
    if (fault) fault.focus();
    else if (wantsMove) showResults();
  });
};

byId('new').onclick = () => mayReplace() && open({ id: 'blank' });
byId('open-built-in').onclick = () => mayReplace() && open({ builtIn: byId('built-in').value });
byId('open-file').onclick = () => mayReplace() && byId('scenario-files').click();
byId('scenario-files').onchange = event =>
  takeFiles(event.target, form).then(files => open({ files }), failure => { byId('open-failure').textContent = failure.message; });
for (const button of document.querySelectorAll('[data-format]')) button.onclick = () => save(button.dataset.format);
byId('paper').value = draft.paper ?? (/-(US|CA)$/.test(navigator.language) ? 'letter' : 'a4');
byId('paper').onchange = event => keep({ paper: event.target.value });
wireGrids(changed, plannedRows);
wireTable(changed, () => form);

await open({ id: draft.id }, draft.id !== null);
if (!form && draft.id !== null) await open({});
