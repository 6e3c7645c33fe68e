// Requests to DrugControl. An answer is a line of JSON for each message.

const tab = crypto.randomUUID();
const running = new Map();

const GONE = 'DrugControl is no longer running. Start it again, and it will open a new page.';

export const cancel = route => running.get(route)?.abort();

/** Gives each message to `hear`, and says whether this is still the route's latest request. A newer one cancels it. */
export async function ask(route, request, hear) {
  cancel(route);
  const control = new AbortController();
  running.set(route, control);
  for await (const message of messages(route, { ...request, tab }, control.signal)) {
    if (control.signal.aborted) break;
    hear(message);
  }
  return !control.signal.aborted;
}

async function* messages(route, request, signal) {
  try {
    const response = await fetch(route, { method: 'POST', body: JSON.stringify(request), signal });
    if (!response.ok) {
      yield { failure: await response.text() };
      return;
    }
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = '';
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      const lines = (rest + part.value).split('\n');
      rest = lines.pop();
      for (const message of lines.map(line => JSON.parse(line))) {
        // A request that is still wanted is cancelled only if an older one overtook it, or DrugControl is stopping.
        if (message.cancelled) yield* messages(route, request, signal);
        else yield message;
      }
    }
  } catch {
    yield { failure: GONE };
  }
}

/** The files of an input, which is then cleared so that the same one can be chosen again. Throws what the user should be told. */
export async function takeFiles(input, form) {
  const files = [...input.files];
  input.value = '';
  if (files.reduce((sum, file) => sum + file.size, 0) > form.uploadBytes) throw new Error(form.tooLarge);
  return Promise.all(files.map(file => new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, content: file.size ? reader.result.split(',').pop() : '' });
    reader.onerror = () => reject(new Error(`${file.name} could not be read. Close any program that has it open.`));
    reader.readAsDataURL(file);
  })));
}
