// Every string reaches the page as a text node or a property, and never as markup.

export const byId = id => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(child => child != null));
  return element;
}

export const paragraphs = remarks => remarks.map(remark => make('p', { className: remark.isWarning ? 'warning' : '' }, remark.text));

export const headRow = headings => make('thead', {}, make('tr', {}, ...headings.map(text => make('th', { scope: 'col' }, text))));

export const grouped = amount => amount.toLocaleString('en-US', { maximumFractionDigits: 6 });
