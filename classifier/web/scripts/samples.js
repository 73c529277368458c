// Run the grid of samples, its corrections, and the values that are set for all samples.

let gridPage = 0;
let undoSteps = [];

async function showSamples() {
  const details = { page: gridPage, search: $("search").value, only: $("only").value };
  const showing = show("samples", "samples", details);
  showSiteFields();
  const answer = await showing;
  if (!answer) return;
  $("grid-tools").hidden = !answer.total;
  $("counts").innerHTML = answer.counts ?? "";
}

function turnTo(page) {
  gridPage = page;
  showSamples();
}

// ── Corrections

const keyOf = (element) => decodeURIComponent(element.closest("tr").dataset.key);
const rowOf = (key) => [...document.querySelectorAll("#grid tr[data-key]")].find((row) => keyOf(row) === key);

// Correct a cell, or restore the file's own value if the text is undefined.
function setCorrection(key, field, text) {
  const cells = dictionary(work.corrections[key]);
  if (text === undefined) delete cells[field];
  else cells[field] = text;
  if (Object.keys(cells).length) work.corrections[key] = cells;
  else delete work.corrections[key];
  markUnsaved();
  return showLine(key, field);
}

function correct(key, field, text) {
  undoSteps.push([key, field, work.corrections[key]?.[field]]);
  $("undo").disabled = false;
  return setCorrection(key, field, text);
}

function undo() {
  const step = undoSteps.pop();
  $("undo").disabled = !undoSteps.length;
  if (step) setCorrection(...step);
}

function forgetUndo() {
  undoSteps = [];
  $("undo").disabled = true;
}

async function showLine(key, field) {
  const answer = await ask("line", { key }).catch((problem) => showError("samples", problem));
  if (!answer) return;
  $("counts").innerHTML = answer.counts;
  const row = rowOf(key);
  if (!row) return;
  const holder = document.createElement("template");
  holder.innerHTML = answer.html;
  const fresh = holder.content.querySelector("tr");
  row.className = fresh.className;
  [...fresh.cells].forEach((cell, index) => renewCell(row.cells[index], cell, field));
}

// The user may already be typing in the next cell, so an input that has the focus stays.
function renewCell(old, fresh, correctedField) {
  const focused = document.activeElement;
  if (!old.contains(focused)) return old.replaceWith(fresh);
  if (focused.tagName !== "INPUT") {
    old.replaceWith(fresh);
    return fresh.querySelector("input, select, button").focus();
  }
  const input = fresh.querySelector("input");
  if (old.dataset.field === correctedField) focused.value = input.value;
  focused.placeholder = input.placeholder;
  old.className = fresh.className;
  old.querySelector(".revert")?.remove();
  old.append(...fresh.querySelectorAll(".revert"));
}

$("samples-result").onchange = ({ target }) => {
  const text = target.value.trim();
  correct(keyOf(target), target.closest("td").dataset.field, text === target.dataset.original ? undefined : text);
};

$("samples-result").onclick = ({ target }) => {
  const button = target.closest("button");
  if (button?.dataset.page) turnTo(Number(button.dataset.page));
  if (button?.matches(".revert")) correct(keyOf(button), button.closest("td").dataset.field, undefined);
  if (button?.matches(".why")) {
    $("reasons-result").replaceChildren();
    $("reasons").showModal();
    show("reasons", "reasons", { key: keyOf(button) });
  }
};

// Enter and the arrows go up and down a column, as in a spreadsheet.
$("samples-result").onkeydown = (event) => {
  const cell = event.target.closest("td");
  if (event.target.tagName !== "INPUT" || event.isComposing) return;
  const isUp = event.key === "ArrowUp" || (event.key === "Enter" && event.shiftKey);
  if (!isUp && event.key !== "ArrowDown" && event.key !== "Enter") return;
  const row = isUp ? cell.parentElement.previousElementSibling : cell.parentElement.nextElementSibling;
  const next = row?.cells[cell.cellIndex].querySelector("input");
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
};

$("undo").onclick = undo;
$("search").oninput = debounce(() => turnTo(0));
$("only").onchange = () => turnTo(0);

// ── For all samples

function showSiteFields() {
  const count = Object.keys(work.defaults).length + Number(work.merge);
  $("site-count").textContent = count ? t(`(${count} set)`, `（${count} 件を設定中）`) : "";
  if ($("site").open) fillForm($("site-fields"), "site_fields", work.defaults);
}

$("site").ontoggle = showSiteFields;
$("site-fields").oninput = ({ target }) => {
  if (target.value.trim()) work.defaults[target.name] = target.value;
  else delete work.defaults[target.name];
  markUnsaved();
  showSamplesSoon();
};
$("merge").onchange = () => {
  work.merge = $("merge").checked;
  markUnsaved();
  showSamples();
};
