// What the user has typed and chosen. The browser keeps it for this tab, so that a reload loses nothing.

const KEY = `draft ${location.pathname}`;

const fresh = () => ({ id: null, values: {}, table: null, periods: [], wantsPlan: false, isEdited: false });

export const draft = { ...fresh(), ...JSON.parse(sessionStorage.getItem(KEY)) };

export function keep(changes = {}) {
  sessionStorage.setItem(KEY, JSON.stringify(Object.assign(draft, changes)));
}

export const restart = form => keep({ ...fresh(), id: form.id, values: { ...form.values }, wantsPlan: !form.isBlank });
