// Asks for the plan of the draft, and never leaves an older one looking current.

import { byId } from './dom.js';
import { draft, keep } from './draft.js';
import { showNotes } from './form.js';
import { showGrids } from './grids.js';
import { showCharts, showPlan, showVerdict } from './results.js';
import { ask, cancel } from './server.js';
import { anchorSlider } from './slider.js';

let timer;
let rows = [];

export const plannedRows = () => rows;

function setState(state, status) {
  document.body.dataset.state = state;
  document.body.classList.toggle('is-stale', state === 'planning');
  byId('busy').hidden = !['planning', 'planned'].includes(state);
  byId('status').textContent = status;
}

function setShown(isShown) {
  byId('plan').hidden = byId('files').hidden = !isShown;
  byId('welcome').hidden = isShown;
}

export function clearPlan() {
  clearTimeout(timer);
  cancel('plan');
  setState('new', '');
  setShown(false);
  rows = [];
  showVerdict('pins');
  showVerdict('proposal');
  byId('charts').replaceChildren();
  byId('failure').textContent = byId('deaths-read').textContent = '';
}

function fail(text, hasPlan) {
  byId('failure').textContent = text;
  setState('failed', '');
  if (hasPlan) return;
  byId('plan').inert = true;
  byId('deaths-read').textContent = '';
  showVerdict('pins');
  showVerdict('proposal');
}

function showFaults(faults) {
  const strays = showNotes(faults, true);
  const marked = faults.length - strays.length;
  const mend = marked ? [`There is no plan for these figures yet. Mend ${marked === 1 ? 'what is' : `the ${marked} fields`} marked in red.`] : [];
  fail([...mend, ...strays].join('\n'), false);
  byId('files').inert = true;
}

/** Plans after `delay` milliseconds, unless it is asked again first. `arrived` is told whether there is a plan. */
export function plan(form, delay = 0, arrived = () => {}) {
  clearTimeout(timer);
  cancel('plan');
  setState('planning', 'Planning…');
  timer = setTimeout(() => request(form, arrived), delay);
}

function request(form, arrived) {
  let [reading, warnings, hasPlan, last] = [null, [], false, 'The plan is up to date.'];
  return ask('plan', { id: form.id, values: draft.values, width: byId('work').clientWidth - 1 }, message => {
    if (message.progress) byId('status').textContent = `${message.progress}…`;
    if (message.read) {
      reading = message.read;
      keep({ periods: reading.periods });
      showGrids(form);
      anchorSlider(reading.budget);
      warnings = showNotes(reading.warnings);
      byId('deaths-read').textContent = reading.deaths ?? '';
      byId('failure').textContent = '';
      byId('files').inert = byId('files').hidden = false;
    }
    if (message.plan) {
      rows = message.plan.rows;
      showPlan(message.plan, reading.title, warnings);
    }
    if (message.plan && !hasPlan) {
      hasPlan = true;
      [byId('plan').inert, byId('charts').inert] = [false, true];
      showVerdict('pins');
      showVerdict('proposal');
      setShown(true);
      setState('planned', 'Drawing the charts…');
      arrived(true);
    }
    if (message.charts) showCharts(message.charts);
    for (const table of ['pins', 'proposal']) if (table in message) showVerdict(table, message[table]);
    last = message.noIntervals ?? last;
    if (message.done) setState('done', last);
    if (message.faults) showFaults(message.faults);
    if (message.failure) fail(message.failure, hasPlan);
    if (!hasPlan && (message.faults || message.failure)) arrived(false);
  });
}
