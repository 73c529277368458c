// Take in the files that are chosen, dropped or pasted, whether or not Python has started.

// A delivery's photographs and PDFs would only fill the memory.
const READABLE = /\.(csv|tsv|txt|xls[xm]?|ods|jsonl?|xml|ags|zip)$/i;

function readBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.replace(/^data:[^,]*,?/, ""));
    reader.onerror = () => reject(new Error(`${file.name}: ${t("it could not be read.", "読み込めませんでした。")}`));
    reader.readAsDataURL(file);
  });
}

function keepContent(data) {
  const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  contents.set(id, data);
  return id;
}

function setFiles(files) {
  work.files = files;
  const ids = new Set(files.map(({ id }) => id));
  for (const id of contents.keys()) if (!ids.has(id)) contents.delete(id);
  const names = files.slice(0, 5).map(({ path }) => path).join(", ");
  $("loaded-names").textContent = files.length > 5 ? `${names}, … (${files.length})` : names;
  $("loaded").hidden = !files.length;
}

// A file of the same name is replaced, so that one edited in Excel can simply be chosen again.
async function addFiles(added) {
  const size = added.reduce((sum, { file }) => sum + file.size, 0);
  const held = [...contents.values()].reduce((sum, data) => sum + data.length * 0.75, 0);
  if (size + held > settings.maxSize) {
    throw new Error(t(
      "The files are larger than the limit of 200 MB. Choose only the TEST and DATA folders.",
      "ファイルが上限の 200 MB を超えています。TEST と DATA のフォルダーだけを選んでください。",
    ));
  }
  const data = await Promise.all(added.map(({ file }) => readBase64(file)));
  const paths = new Set(added.map(({ path }) => path));
  const fresh = added.map(({ path }, index) => ({ id: keepContent(data[index]), path }));
  setFiles([...work.files.filter(({ path }) => !paths.has(path)), ...fresh]);
  markUnsaved();
  selectTab("samples");
}

// Saved work and rule files may come the same way as samples.
async function receive(chosen) {
  const withExtension = (extension) => chosen.filter(({ path }) => path.toLowerCase().endsWith(extension));
  const [saved, rules] = [withExtension(".soilclass"), withExtension(".rules")];
  const data = chosen.filter((each) => !saved.includes(each) && !rules.includes(each));
  showError("page", null);
  try {
    if (saved.length) await openWork(saved[0].file);
    if (rules.length) await openRules(rules.map(({ file }) => file));
    if (data.length) await addFiles(data);
  } catch (problem) {
    showError("page", problem);
  }
}

async function listFiles(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = entry.createReader();
  const nextBatch = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const found = [];
  for (let batch = await nextBatch(); batch.length; batch = await nextBatch()) {
    for (const each of batch) found.push(...(await listFiles(each)));
  }
  return found.filter(({ file }) => READABLE.test(file.name) && !/^(~\$|\.)/.test(file.name));
}

const withNames = (files) => [...files].map((file) => ({ file, path: file.name }));
const carriesFiles = (event) => event.dataTransfer.types.includes("Files");

document.ondragover = (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  $("drop").classList.add("over");
};
document.ondragleave = () => $("drop").classList.remove("over");
document.ondrop = async (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  $("drop").classList.remove("over");
  const plain = withNames(event.dataTransfer.files);
  const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  if (!entries.some((entry) => entry.isDirectory)) return receive(plain);
  try {
    await receive((await Promise.all(entries.map(listFiles))).flat());
  } catch {
    showError("page", new Error(t(
      "This browser will not read the folder. Make a zip of it, and drop that.",
      "このブラウザーではフォルダーを読み込めませんでした。zip に圧縮してからドロップしてください。",
    )));
  }
};

async function takeFrom(picker) {
  const chosen = withNames(picker.files);
  picker.value = "";
  await receive(chosen);
}

for (const picker of document.querySelectorAll("input[type=file]")) picker.onchange = () => takeFrom(picker);

$("clear").onclick = () => {
  const hasCorrections = Object.keys(work.corrections).length > 0;
  if (hasCorrections && !confirm(t("Your corrections go with the files. Remove them?", "訂正した内容も消えます。ファイルを外しますか。"))) return;
  work.corrections = dictionary();
  forgetUndo();
  setFiles([]);
  markUnsaved();
  $("picker").focus();
  showSamples();
};

const showSamplesSoon = debounce(() => showSamples());
$("pasted").oninput = () => {
  work.pasted = $("pasted").value;
  markUnsaved();
  showSamplesSoon();
};
