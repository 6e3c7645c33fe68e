// Lays out the form that the server describes, and puts faults and warnings beside their fields.

import { byId, make } from './dom.js';
import { draft } from './draft.js';

export const isOn = programme => draft.values[`on.${programme.name}`] !== 'no';

export const textOf = input => input.type !== 'checkbox' ? input.value : input.checked ? 'yes' : 'no';

export const textInput = (name, properties) => make('input', { id: name, name, autocomplete: 'off', ...properties });

const field = (name, label) => make('div', { className: 'field' }, make('label', { htmlFor: name }, label), textInput(name));

function offer(programme, form) {
  const [on, price] = [`on.${programme.name}`, `price.${programme.name}`];
  const check = make('label', { className: 'switch' }, make('input', { type: 'checkbox', id: on, name: on }), programme.label);
  const per = make('p', { className: 'hint' }, programme.per && `Price for ${programme.per}`);
  const input = price in form.values ? textInput(price, { ariaLabel: `Price of ${programme.label}` }) : null;
  return make('div', { className: 'field offer' }, make('div', {}, check, per), input);
}

function pricesHint(form) {
  if (!form.programmes.some(programme => programme.per)) return 'Untick any that you would not fund. 100% is its cost in the scenario.';
  const money = [form.currency, form.priceYear].filter(Boolean).join(' of ');
  return `Untick any that you would not fund, and put in your own prices${money && `, in ${money}`}.`;
}

export function layOut(form) {
  byId('opened').hidden = form.isBlank || 'population' in form.values;
  byId('opened').textContent = form.title;
  byId('opened-warnings').replaceChildren(...form.warnings.map(text => make('p', { className: 'warning' }, text)));
  byId('currency').textContent = form.currency && `(${form.currency})`;
  byId('own-timing').hidden = byId('own-timing').disabled = form.values.timing !== 'own';
  byId('deaths_from').replaceChildren(...form.deathKinds.map(kind => make('option', { value: kind.name }, kind.label)));
  byId('figures').replaceChildren(...form.figures.map(figure => field(`figure.${figure.name}`, figure.label)));
  byId('prices-hint').textContent = pricesHint(form);
  byId('offers').replaceChildren(...form.programmes.map(programme => offer(programme, form)));
  const limited = form.programmes.filter(programme => programme.hasCapacity);
  byId('capacity-fields').replaceChildren(...limited.map(programme => field(`capacity.${programme.name}`, programme.label)));
  byId('capacities').hidden = limited.length === 0;
  for (const part of document.querySelectorAll('[data-for]')) part.hidden = !(part.dataset.for in form.values);
  byId('form').hidden = false;
  showValues();
  showNotes([]);
}

export function showValues() {
  for (const input of document.querySelectorAll('main [name]')) {
    const value = draft.values[input.name] ?? '';
    if (input.type === 'checkbox') input.checked = value !== 'no';
    else input.value = value;
  }
}

/** Replaces every note. Returns those that belong to no field on the page. */
export function showNotes(notes, areFaults = false) {
  for (const old of document.querySelectorAll('.field > .note')) old.remove();
  for (const input of document.querySelectorAll('main [name]')) {
    input.ariaInvalid = null;
    input.setAttribute('aria-describedby', input.dataset.hint ?? '');
  }
  const strays = [];
  for (const [index, { field: name, text }] of notes.entries()) {
    const input = name ? byId(name) : null;
    if (!input) {
      strays.push(text);
      continue;
    }
    const note = make('p', { id: `note-${index}`, className: areFaults ? 'note fault' : 'note' }, text);
    input.closest('.field').append(note);
    if (input.closest('details')) input.closest('details').open = true;
    if (!input.name) continue;
    input.ariaInvalid = areFaults ? 'true' : null;
    input.setAttribute('aria-describedby', `${note.id} ${input.getAttribute('aria-describedby')}`);
  }
  return strays;
}
