// The summary table, and the intervals that it gives.

const ROWS_AT_ONCE = 200;
const TITLES = { mcse: "MCSE", rhat: "R-hat", nested_rhat: "nested R-hat", ess_bulk: "bulk ESS", ess_tail: "tail ESS" };
const FLAGS = { rhat: value => value > 1.01, ess_bulk: value => value < 400, ess_tail: value => value < 400 };

function numberIn(cell) {
  return cell === "inf" ? Infinity : cell === "-inf" ? -Infinity : parseFloat(cell);
}

/** Takes the names that have plots, and what to call when one is clicked. */
function summaryTable(plotted, show) {
  const { header, rows, total } = data.table;
  const part = section("summary", "Summary", total > rows.length &&
    `This page lists ${count(rows.length)} of the ${count(total)} variables: those with the worst diagnostics, and the first of each container. result.json has all.`);
  const controls = add(part, "div", null, "controls");
  const filter = controls.append("input").attr("type", "search").attr("placeholder", "Filter by name").attr("aria-label", "Filter by name");
  const status = add(controls, "span", null, "soft");
  const scroll = add(part, "div", null, "scroll");
  const table = scroll.append("table");
  const heads = table.append("thead").append("tr").selectAll("th").data(d3.range(header.length)).join("th");
  const body = table.append("tbody");
  const more = add(scroll, "button", "Show more", "more");
  const titles = { ...TITLES, mean: data.result.command === "laplace" ? "mode" : "mean" };
  // R-hat says little of many short chains, and the few draws of an evidence run are a by-product.
  const flagged = !header.includes("nested_rhat") && data.result.command !== "evidence";
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  let [sorted, column, sign, limit] = [rows, -1, 1, ROWS_AT_ONCE];

  function fill() {
    const wanted = filter.property("value").trim().toLowerCase();
    const matches = sorted.filter(row => row[0].toLowerCase().includes(wanted));
    status.text(matches.length > limit ? `the first ${count(limit)} of ${plural(matches.length, "variable")}` : plural(matches.length, "variable"));
    more.attr("hidden", matches.length > limit ? null : "");
    body.selectChildren().remove();
    for (const [name, ...cells] of matches.slice(0, limit)) {
      const line = body.append("tr");
      if (plotted.has(name)) add(line.append("td"), "button", name).attr("title", "Show its plots").on("click", () => show(name));
      else add(line, "td", name);
      cells.forEach((cell, i) => add(line, "td", cell.replace(/^-/, "−"), flagged && FLAGS[header[i + 1]]?.(numberIn(cell)) ? "flag" : null));
    }
  }

  function sortBy(clicked) {
    [column, sign] = [clicked, clicked === column ? -sign : 1];
    sorted = column === 0
      ? d3.sort(rows, (a, b) => sign * byName(a[0], b[0]))
      : d3.sort(rows, row => sign * numberIn(row[column]));
    heads.attr("aria-sort", i => i !== column ? null : sign > 0 ? "ascending" : "descending");
    fill();
  }

  heads.append("button").text(i => titles[header[i]] ?? header[i]).on("click", (event, i) => sortBy(i));
  filter.on("input", fill);
  more.on("click", () => { limit += 5 * ROWS_AT_ONCE; fill(); });
  fill();
}

/** Plots the median and the 90% interval of each element of a container, or of all the scalars. */
function intervals() {
  const { header, rows } = data.table;
  const columns = ["5%", "50%", "95%"].map(title => header.indexOf(title));
  if (columns.includes(-1)) return;
  const predicting = data.result.command === "predict";
  const families = d3.groups(rows, ([name]) => name.includes("[") ? name.slice(0, name.indexOf("[")) : "")
    .filter(([name, members]) => predicting || (name && members.length > 1));
  if (!families.length) return;
  const part = section("intervals", predicting ? "Predictions" : "Intervals");
  const first = Math.max(0, families.findIndex(([name]) => name && name !== "log_lik"));
  menu(add(part, "div", null, "controls"), "Variable", families.map(([name]) => name || "(scalars)"), first, draw);
  const figures = add(part, "div", null, "figures");
  draw(first);

  function draw(index) {
    const [name, members] = families[index];
    const quantiles = members.map(row => columns.map(column => numberIn(row[column])));
    const values = { label: name || "value", domain: span(quantiles.flat()) };
    const common = { title: "Intervals", note: "Medians, and 90% intervals from the 5% to the 95% quantile.", wide: true };
    figures.selectChildren().remove();
    if (members.length <= 24) {
      const names = { label: "", names: members.map(row => row[0]), domain: [members.length - 0.5, -0.5] };
      chart(figures, { ...common, x: values, y: names, height: 18 * members.length + 10 }, plot => {
        plot.segments(quantiles.map(([low, , high], i) => [low, i, high, i]), BLUE, 1.5);
        plot.dots(quantiles.map(([, median], i) => [median, i]), INK, 3);
      });
      return;
    }
    const places = members.map(([element], i) => Number(/\[(\d+)]$/.exec(element)?.[1] ?? i + 1));
    const label = !name ? "scalar, in the table's order" : members[0][0].includes(",") ? "element, in the table's order" : "index";
    chart(figures, { ...common, x: { label, domain: span(places, 0.02), whole: true }, y: values, height: 220 }, plot => {
      plot.segments(quantiles.map(([low, , high], i) => [places[i], low, places[i], high]), "#7fb5d6", members.length > 200 ? 1 : 2);
      plot.dots(quantiles.map(([, median], i) => [places[i], median]), INK, members.length > 200 ? 0.9 : 2);
    });
  }
}
