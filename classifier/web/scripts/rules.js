// Run the rules tab, whose editor starts with an amendment of a shipped standard.

// While the editor still holds this text, as started or opened, it can be replaced without asking.
let untouchedRules = "";
let rulesBase = $("base").value;

function drawGutter(faulty = []) {
  const numbers = $("editor").value.split("\n").map((_, index) =>
    Object.assign(document.createElement("div"), {
      textContent: index + 1,
      className: faulty.includes(index + 1) ? "faulty" : "",
    }),
  );
  $("gutter").replaceChildren(...numbers);
  $("gutter").scrollTop = $("editor").scrollTop;
}

function goToLine(number) {
  const lines = $("editor").value.split("\n");
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  $("editor").focus();
  $("editor").setSelectionRange(start, start + (lines[number - 1] ?? "").length);
  $("editor").scrollTo(0, $("gutter").children[0].offsetHeight * (number - 4));
}

async function showFindings(action) {
  const answer = await show("rules", action, { base: $("base").value });
  if (!answer) return null;
  const faultyLines = answer.problem?.lines ?? [];
  drawGutter(answer.lines ?? faultyLines);
  $("go-to-error").hidden = !faultyLines.length;
  $("go-to-error").dataset.line = faultyLines[0];
  return answer;
}

function showEditor() {
  $("editor").value = work.rules;
  $("other-names").textContent = Object.keys(work.other_rules).join(", ");
  $("other-rules").hidden = !$("other-names").textContent;
  drawGutter();
}

function setRules(text, others = {}) {
  work.rules = untouchedRules = text.replace(/\r\n?/g, "\n");
  work.other_rules = dictionary(others);
  showEditor();
}

async function startAmendment() {
  const typedBefore = work.rules;
  rulesBase = $("base").value;
  const { text } = await ask("amendment", { base: rulesBase });
  if (work.rules === typedBefore) setRules(text);
  showBaseText();
}

async function showRules() {
  if (!work.rules) await startAmendment().catch((problem) => showError("rules", problem));
  await showFindings("syntax");
}

async function showBaseText() {
  if ($("base-details").open) $("base-text").textContent = (await ask("shipped_text", { base: $("base").value })).text;
}

const mayReplaceRules = () =>
  work.rules === untouchedRules || confirm(t("Discard the rules in the editor?", "編集中の規則を破棄しますか。"));

async function readText(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder(bytes[0] === 0xff ? "utf-16" : "shift_jis").decode(bytes);
  }
}

// Find the paths that a rule text extends or uses.
const findPaths = (text) =>
  [...text.matchAll(/^[^#＃\n]*?\b(?:extends|use)\s*["“”＂]([^"“”＂\n]+)/gm)].map(([, path]) => path.replaceAll("\\", "/"));

// Edit the file that no other file refers to. Keep the rest under the paths that refer to them.
async function openRules(files) {
  if (!mayReplaceRules()) return;
  const texts = await Promise.all(files.map(readText));
  const paths = texts.flatMap(findPaths);
  const namesOf = files.map(({ name }) => paths.filter((path) => path.split("/").at(-1) === name));
  const main = Math.max(0, namesOf.findIndex((names) => !names.length));
  const others = texts.flatMap((text, index) => (index === main ? [] : namesOf[index].map((path) => [path, text])));
  setRules(texts[main], Object.fromEntries(others));
  chooseStandard(settings.ownRules);
  selectTab("rules");
}

const showSyntaxSoon = debounce(() => showFindings("syntax"));

function checkRules() {
  showSyntaxSoon.cancel();
  return showFindings("checked");
}

$("editor").oninput = () => {
  work.rules = $("editor").value;
  markUnsaved();
  drawGutter();
  showSyntaxSoon();
};
$("editor").onscroll = () => ($("gutter").scrollTop = $("editor").scrollTop);
$("base").onchange = () => {
  if (mayReplaceRules()) startAmendment().then(showRules);
  else $("base").value = rulesBase;
};
$("base-details").ontoggle = showBaseText;
$("open-rules").onclick = () => $("rules-picker").click();
$("save-rules").onclick = () => saveFile(["\ufeff", work.rules.replaceAll("\n", "\r\n")], settings.ownRules);
$("check").onclick = checkRules;
$("use-rules").onclick = () => {
  chooseStandard(settings.ownRules);
  selectTab("samples");
};
$("rules").addEventListener("click", ({ target }) => {
  const line = target.closest("[data-line]")?.dataset.line;
  if (line) goToLine(Number(line));
});
