// Show how each file was read, and let the user choose a column's field.

// In the lists, a field follows an equals sign, and the sign alone leaves the column out.
const CHOSEN = "=";

async function showReading() {
  const answer = await show("reading", "reading");
  if (!answer?.html) return;
  for (const list of $("reading-result").querySelectorAll("select")) {
    list.append($("field-options").content.cloneNode(true));
    const field = work.columns[decodeURIComponent(list.dataset.heading)];
    if (field !== undefined) list.value = CHOSEN + field;
  }
}

function readAgain() {
  markUnsaved();
  showReading();
}

$("reading-result").onchange = ({ target }) => {
  const heading = decodeURIComponent(target.dataset.heading);
  if (target.value) work.columns[heading] = target.value.slice(CHOSEN.length);
  else delete work.columns[heading];
  readAgain();
};
$("sheets").onchange = () => {
  work.sheets = $("sheets").value.split(/[,、，]/).map((name) => name.trim()).filter(Boolean);
  readAgain();
};
$("forget-columns").onclick = () => {
  work.columns = dictionary();
  readAgain();
};
