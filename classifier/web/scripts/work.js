// Hold the work: all that the user has loaded, chosen and typed. web/work.py describes its fields.

// A saved copy of the page starts from this clone, taken before any change and before #embedded loads.
const untouchedPage = document.documentElement.cloneNode(true);

const $ = (id) => document.getElementById(id);
const t = (en, ja) => (document.documentElement.lang === "ja" ? ja : en);
const settings = JSON.parse($("settings").textContent);

// A copy of the page that was saved for colleagues has the office's rules and columns built in.
const builtIn = JSON.parse($("built-in").textContent);

// Keys come from users' files, and one may be `constructor`.
const dictionary = (entries = {}) => Object.assign(Object.create(null), entries);

function newWork(from) {
  return {
    files: [],
    pasted: "",
    merge: false,
    sheets: [],
    standard: $("standard").options[0].value,
    rules: "",
    parts_left_out: [],
    ...from,
    columns: dictionary(from.columns),
    other_rules: dictionary(from.other_rules),
    defaults: dictionary(from.defaults),
    corrections: dictionary(from.corrections),
    heading: dictionary(from.heading),
  };
}

let work = newWork(builtIn);

// Each file's content is kept in base64, by id. It is read at once, since the file on disk may change.
const contents = new Map();

const isSaved = () => $("unsaved").hidden;

function markUnsaved() {
  $("unsaved").hidden = false;
}

function debounce(action) {
  let timer;
  const cancel = () => clearTimeout(timer);
  const start = () => {
    cancel();
    timer = setTimeout(action, 250);
  };
  return Object.assign(start, { cancel });
}
