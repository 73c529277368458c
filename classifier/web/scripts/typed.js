// Run the tab in which the user types one sample.

const typedCells = dictionary();
const showTypedSample = () => show("typed", "typed_sample", { cells: typedCells });
const showTypedSampleSoon = debounce(showTypedSample);

async function showTyped() {
  await fillForm($("typed-fields"), "typed_fields", typedCells);
  await showTypedSample();
}

$("typed-fields").oninput = ({ target }) => {
  typedCells[target.name] = target.value.trim();
  showTypedSampleSoon();
};
