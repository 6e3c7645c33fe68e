// The budget's slider runs from a twentieth to twice the amount that was last typed.

import { byId, grouped } from './dom.js';

const WHOLE = 100;

let anchor = null;
let isMoved = false;

export function anchorSlider(budget) {
  byId('slider').hidden = !budget;
  if (isMoved || !budget) return;
  anchor = budget;
  byId('slider').value = WHOLE;
  byId('slider').ariaValueText = grouped(budget);
}

export function releaseSlider() {
  isMoved = false;
}

/** The amount that the slider now stands for, as text for the field. */
export function slide() {
  isMoved = true;
  const percent = byId('slider').valueAsNumber;
  const amount = percent === WHOLE ? anchor : Number((anchor * percent / WHOLE).toPrecision(3));
  byId('slider').ariaValueText = grouped(amount);
  return grouped(amount);
}
