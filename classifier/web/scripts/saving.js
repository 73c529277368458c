// Save the work, open it again, and save a copy of the page for colleagues.

function saveWork() {
  const files = work.files.map(({ id, path }) => ({ path, data: contents.get(id) }));
  const saved = { format: settings.format, version: settings.version, ...work, files };
  saveFile([JSON.stringify(saved)], `${t("work", "作業")}.soilclass`);
  $("unsaved").hidden = true;
}

async function openWork(file) {
  const { work: opened } = await ask("open", { saved: await file.text() });
  if (!isSaved() && !confirm(t("Discard the work that is not saved?", "保存していない作業を破棄しますか。"))) return;
  work = newWork({ ...opened, files: [] });
  setFiles(opened.files.map(({ path, data }) => ({ id: keepContent(data), path })));
  $("unsaved").hidden = true;
  forgetUndo();
  showWork();
  selectTab("samples");
}

// Set every control from the work.
function showWork() {
  $("standard").value = work.standard;
  $("pasted").value = work.pasted;
  $("paste").open = Boolean(work.pasted);
  $("merge").checked = work.merge;
  $("sheets").value = work.sheets.join(", ");
  for (const input of $("heading").elements) input.value = work.heading[input.name] ?? "";
  for (const box of $("parts").elements) box.checked = !work.parts_left_out.includes(box.name);
  showEditor();
}

// The copy has the rules and the columns, and nothing of a client's: no file, correction or heading.
async function savePage() {
  const answer = await checkRules();
  if (!answer || answer.problem) return;
  const unsound = t("These rules are not proved sound. Save the copy anyway?", "この規則は検査に合格していません。このまま保存しますか。");
  if (!answer.is_sound && !confirm(unsound)) return;
  const { rules, other_rules, columns } = work;
  const own = JSON.stringify({ standard: settings.ownRules, rules, other_rules, columns });
  const copy = untouchedPage.cloneNode(true);
  copy.querySelector("#built-in").textContent = own.replaceAll("<", "\\u003c");
  copy.querySelector("body").append($("embedded").cloneNode(true));
  saveFile(["<!DOCTYPE html>\n", copy.outerHTML], "soilclass-office.html");
}

$("save-work").onclick = saveWork;
$("open-work").onclick = () => $("work-picker").click();
$("save-page").onclick = savePage;
// Only the page that has Python inside it works as a file.
$("save-page").hidden = $("licences").hidden = !settings.isWholePage;
$("licences").ontoggle = () => ($("licence-text").textContent = $("licences-of-page").textContent);
window.onbeforeunload = (event) => {
  if (!isSaved()) event.preventDefault();
};
