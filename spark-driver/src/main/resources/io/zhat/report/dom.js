// Building the page. Text only ever goes in as text, never as markup.

const data = JSON.parse(document.getElementById("data").textContent);
const main = d3.select("main");
const count = d3.format(",d");

function add(parent, tag, text, className) {
  return parent.append(tag).attr("class", className ?? null).text(text ?? null);
}

function section(id, title, note) {
  const part = main.append("section").attr("id", id);
  add(part, "h2", title);
  if (note) add(part, "p", note, "soft");
  return part;
}

function plural(n, noun) {
  return `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
}

/** Adds a labelled menu, and calls onChange with the index of the choice. */
function menu(parent, label, names, selected, onChange) {
  const select = add(parent, "label", label + " ").append("select");
  select.selectAll("option").data(names).join("option").text(name => name);
  select.on("change", () => onChange(select.property("selectedIndex")));
  return select.property("selectedIndex", selected);
}

/** Decodes what Floats.java encoded. */
function floats(text, origin = 0) {
  const bytes = new DataView(Uint8Array.from(atob(text), c => c.charCodeAt(0)).buffer);
  return d3.range(bytes.byteLength / 4).map(i => origin + bytes.getFloat32(4 * i, true));
}

/** Shows a value to the second digit of its error. */
function withError(value, error) {
  if (value == null) return "undefined";
  const decimals = error > 0 ? Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(error)))) : 3;
  const format = d3.format(`.${decimals}f`);
  return error == null ? format(value) : `${format(value)} ± ${format(error)}`;
}
