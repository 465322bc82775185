// The table of the chains, and checks of the model against its data.

function chainTable() {
  const { chain_rows: rows, chains } = data.draws;
  const { warmup = [] } = data.result.sampler ?? {};
  const hamiltonian = rows.some(row => row.leapfrogs > 0);
  const digits = d3.format(".3~g");
  const fixed = d3.format(".2f");
  // Each column is [title, value, format, whether a value is flagged].
  const columns = [
    ["chain", (row, i) => i + 1, count],
    ["warm-up", (row, i) => warmup[i], count],
    ["mean log density", row => row.health.mean_log_density, fixed],
    ["acceptance", row => row.health.mean_acceptance, fixed, value => value < 0.05],
    ["step size", row => row.step_size || null, digits],
    ...(!hamiltonian ? [] : [
      ["leapfrogs per draw", row => row.leapfrogs, d3.format(".1f")],
      ["divergences", row => row.health.divergences, count, value => value > 0],
      ["at the depth limit", row => row.health.depth_limit_hits, count],
      ["E-BFMI", row => row.health.ebfmi, fixed, value => value < 0.3],
    ]),
  ].filter(([, value]) => rows.some((row, i) => value(row, i) != null));
  const part = section("chains", "Chains", "Look for a chain that differs from the rest." +
    (rows.length < chains ? ` These are the first ${rows.length} of ${count(chains)}.` : ""));
  const table = add(part, "div", null, "scroll").append("table");
  const head = table.append("thead").append("tr");
  const body = table.append("tbody");
  columns.forEach(([title]) => add(head, "th", title));
  rows.forEach((row, i) => {
    const line = body.append("tr");
    for (const [, valueOf, format, isFlagged] of columns) {
      const value = valueOf(row, i);
      add(line, "td", value == null ? "−" : format(value), value != null && isFlagged?.(value) ? "flag" : null);
    }
  });
}

function distributionsPlot(figures, check) {
  const steps = text => floats(text, check.origin).flatMap((value, i) => [[value, i / 100], [value, (i + 1) / 100]]);
  const [observed, ...replicates] = [check.observed, ...check.replicates].map(steps);
  // The widest replicates of a vague prior would flatten the rest.
  const ends = [d3.median(replicates, curve => curve[0][0]), d3.median(replicates, curve => curve.at(-1)[0])];
  const x = { label: check.data, domain: span([observed[0][0], observed.at(-1)[0], ...ends], 0.1) };
  const note = `Look for places where ${check.data} leaves the band of ${plural(replicates.length, "draw")} of ${check.replicate}.` +
    (check.shown < check.size ? ` These plots rest on ${count(check.shown)} of the ${count(check.size)} observations, evenly spaced.` : "");
  const legend = [[check.data, INK], [check.replicate, "#7fb5d6"]];
  chart(figures, { title: "Data and replicates", note, legend, wide: true, x, y: { label: "share at or below", domain: [0, 1] } }, plot => {
    replicates.forEach(curve => plot.line(curve, "#7fb5d6", 1, 0.5));
    plot.line(observed, INK, 2);
  });
}

function statisticPlot(figures, check, { name, observed, replicated, at_least: share }) {
  const bins = binsOf(replicated);
  if (!bins.length || observed == null) return;
  const top = 1.05 * d3.max(bins, bin => bin[2]);
  const x = { label: `${name} of ${check.data}`, domain: span([bins[0][0], bins.at(-1)[1], observed]) };
  const note = `The line is the data's; ${d3.format(".0%")(share)} of the replicates are at least as large. Look for a line outside the bars.`;
  chart(figures, { title: `Replicated ${name}`, note, x, y: { label: "density", domain: [0, top] }, height: 120 }, plot => {
    plot.bars(bins, PALE);
    plot.segments([[observed, 0, observed, top]], INK, 2);
  });
}

function predictiveChecks() {
  const part = section("checks", `${data.result.method === "prior" ? "Prior" : "Posterior"} predictive checks`);
  for (const check of data.checks) {
    const figures = add(part, "div", null, "figures");
    distributionsPlot(figures, check);
    check.statistics.forEach(statistic => statisticPlot(figures, check, statistic));
  }
}

function crossValidation() {
  const { total, penalty, limit } = data.loo;
  const [shapes, densities] = [data.loo.khat, data.loo.elpd].map(text => floats(text));
  const high = i => !(shapes[i] <= limit);
  const doubtful = d3.range(shapes.length).filter(high);
  const part = section("loo", "Cross-validation", "From log_lik, as zhat loo gives it. The error is over the observations.");
  add(part, "p", `elpd_loo = ${withError(total.estimate, total.se)}, with ${penalty?.toFixed(1)} effective parameters.` +
    (doubtful.length ? ` Do not rely on it: k-hat is too high for ${count(doubtful.length)} of the ${count(shapes.length)} observations.` : ""));
  const figures = add(part, "div", null, "figures");
  const x = { label: "observation", domain: [0, shapes.length + 1], whole: true };
  const plotPoints = (plot, values) => {
    const points = values.map((value, i) => [i + 1, value]);
    plot.dots(points.filter((point, i) => !high(i)), BLUE, values.length > 500 ? 1 : 2.2);
    plot.dots(points.filter((point, i) => high(i)), ALARM, 2.8);
  };
  const note = "Look for points above the dashed line: the fit depends on those so much that their estimates fail.";
  chart(figures, { title: "Pareto k-hat", note, x, y: { label: "k-hat", domain: span([...shapes, 0, limit]) } }, plot => {
    plot.level(limit);
    plotPoints(plot, shapes);
  });
  const y = { label: "log predictive density", domain: span(densities) };
  chart(figures, { title: "Each observation left out", note: "Look for low points, which the others predict badly.", x, y },
    plot => plotPoints(plot, densities));
}
