// Send requests to Python, and show its answers. Python renders and escapes every piece of HTML.

const send = connect((fraction) => {
  $("progress").value = fraction;
  $("starting").hidden = fraction >= 1;
});

// Python already holds the files with these ids.
const sentFiles = new Set();
let lastRequest = Promise.resolve();

// Requests go one at a time, each with the work as it then stands. One that is no longer wanted is dropped.
function ask(action, details = {}, isWanted = () => true) {
  const answer = lastRequest.then(() => (isWanted() ? exchange(action, details) : null));
  lastRequest = answer.catch(() => {});
  return answer;
}

async function exchange(action, details, isRetry = false) {
  const unsent = work.files.map(({ id }) => id).filter((id) => !sentFiles.has(id));
  const request = {
    ...details,
    action,
    work,
    lang: document.documentElement.lang,
    contents: Object.fromEntries(unsent.map((id) => [id, contents.get(id)])),
  };
  const answer = JSON.parse(await send(JSON.stringify(request)));
  if (action !== "open") unsent.forEach((id) => sentFiles.add(id));
  if (answer.missing && !isRetry) {
    answer.missing.forEach((id) => sentFiles.delete(id));
    return exchange(action, details, true);
  }
  if (answer.error) throw Object.assign(new Error(answer.error), { lines: answer.lines });
  return answer;
}

function showError(view, problem) {
  $(`${view}-error`).hidden = !problem;
  $(`${view}-error`).textContent = problem?.message ?? "";
}

const latestTurn = {};

// Fill a view with an action's HTML, or show its error. Return the answer unless a newer one is coming.
async function show(view, action, details = {}) {
  const turn = (latestTurn[view] = Symbol());
  const isLatest = () => latestTurn[view] === turn;
  const result = $(`${view}-result`);
  result.setAttribute("aria-busy", "true");
  const answer = await ask(action, details, isLatest).catch((problem) => ({ problem }));
  if (!isLatest()) return null;
  const focused = result.contains(document.activeElement) && document.activeElement.id;
  result.setAttribute("aria-busy", "false");
  result.innerHTML = answer.html ?? "";
  if (focused) $(focused)?.focus();
  showError(view, answer.problem);
  return answer;
}

function decodeBase64(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function saveFile(pieces, name) {
  const href = URL.createObjectURL(new Blob(pieces, { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Give a form the fields of the standard in use, with what was typed in them before.
async function fillForm(form, action, values) {
  const answer = await ask(action).catch(() => null);
  if (answer && form.dataset.html !== answer.html) form.innerHTML = form.dataset.html = answer.html;
  for (const input of form.elements) {
    if (input !== document.activeElement) input.value = values[input.name] ?? "";
    if (input.value) input.closest("form details")?.setAttribute("open", "");
  }
}
