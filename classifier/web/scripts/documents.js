// Run the tabs that show parts of the report, the report's own settings, and every download.

const PART_TABS = ["audit", "figures", "layers", "tests"];
let chosenBorehole = 0;

const showPart = (tab) => show(tab, "parts", { tab, borehole: chosenBorehole });

for (const tab of PART_TABS) {
  $(`${tab}-result`).onchange = ({ target }) => {
    chosenBorehole = Number(target.value);
    showPart(tab);
  };
}

$("heading").oninput = ({ target }) => {
  work.heading[target.name] = target.value;
  markUnsaved();
};
$("parts").onchange = () => {
  work.parts_left_out = [...$("parts").elements].filter((box) => !box.checked).map((box) => box.name);
  markUnsaved();
};

function downloadName({ download, kind, audit }) {
  const stems = {
    results: audit ? t("audit", "照合結果") : t("classes", "分類結果"),
    report: t("report", "報告書"),
    template: t("template", "ひな形"),
  };
  return `${stems[download]}.${kind}`;
}

for (const button of document.querySelectorAll("[data-download]")) {
  button.onclick = async () => {
    if (button.ariaBusy === "true") return;
    const { download, kind, audit, view } = button.dataset;
    const waiting = Object.assign(document.createElement("progress"), { ariaLabel: t("Working", "作成中") });
    button.ariaBusy = "true";
    button.after(waiting);
    try {
      const answer = await ask(download, { kind, audit });
      saveFile([decodeBase64(answer.file)], downloadName(button.dataset));
      showError(view, answer.messages.length ? new Error(answer.messages.join("\n")) : null);
    } catch (problem) {
      showError(view, problem);
    }
    button.ariaBusy = "false";
    waiting.remove();
  };
}
