// Switch the tab, the standard and the language, and start the page once the other scripts have run.

const tabs = [...document.querySelectorAll("[role=tab]")];
const panelOf = (tab) => tab.getAttribute("aria-controls");
const refreshers = {
  samples: showSamples,
  reading: showReading,
  rules: showRules,
  typed: showTyped,
  guide: () => show("guide", "guide"),
  ...Object.fromEntries(PART_TABS.map((tab) => [tab, () => showPart(tab)])),
};
let currentTab = "samples";

function selectTab(name) {
  currentTab = name;
  for (const tab of tabs) {
    const isChosen = panelOf(tab) === name;
    tab.setAttribute("aria-selected", String(isChosen));
    tab.tabIndex = isChosen ? 0 : -1;
    $(panelOf(tab)).hidden = !isChosen;
  }
  refreshers[name]?.();
}

function chooseStandard(name) {
  work.standard = $("standard").value = name;
  markUnsaved();
}

function setLanguage(lang) {
  document.documentElement.lang = lang;
  for (const option of document.querySelectorAll("option[data-en]")) option.textContent = option.dataset[lang];
}

for (const [index, tab] of tabs.entries()) {
  tab.onclick = () => selectTab(panelOf(tab));
  tab.onkeydown = ({ key }) => {
    const place = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[key];
    if (place === undefined) return;
    const next = tabs.at(place % tabs.length);
    next.focus();
    selectTab(panelOf(next));
  };
}
document.addEventListener("click", ({ target }) => {
  const name = target.closest("[data-tab]")?.dataset.tab;
  if (!name) return;
  selectTab(name);
  $(`tab-${name}`).focus();
});
for (const form of document.querySelectorAll("main form")) form.onsubmit = (event) => event.preventDefault();

$("standard").onchange = async () => {
  chooseStandard($("standard").value);
  if (work.standard === settings.ownRules && !work.rules) selectTab("rules");
  else selectTab(currentTab);
};
$("language").onclick = () => {
  setLanguage(t("ja", "en"));
  selectTab(currentTab);
};

const followsBrowser = "followsBrowser" in document.documentElement.dataset;
if (followsBrowser) setLanguage(navigator.languages.some((tag) => tag.startsWith("ja")) ? "ja" : "en");
showWork();
selectTab("samples");
// Files may have been chosen while the page was still loading.
takeFrom($("picker"));
