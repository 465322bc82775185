// Log Z, how it was reached, and the comparison of models.

function progressPlot(figures, steps, estimate) {
  const points = steps.map(step => [step.evaluations, step.log_z - 2 * (step.se ?? 0), step.log_z + 2 * (step.se ?? 0), step.log_z]);
  const [first, last] = d3.extent(points, point => Math.max(1, point[0]));
  const log = last > 30 * first;
  const x = { label: "evaluations of the density", domain: log ? [first / 1.15, last * 1.15] : span([first, last]), log, whole: true };
  const y = { label: "log Z", domain: span(points.flatMap(point => point.slice(1))) };
  chart(figures, { title: "The estimate as work grew", note: "With two standard errors.", x, y }, plot => {
    const estimates = points.map(point => [point[0], point[3]]);
    plot.band(points, PALE);
    if (points.length === 1) plot.segments(points.map(([at, low, high]) => [at, low, at, high]), PALE, 8);
    plot.level(estimate);
    plot.line(estimates, BLUE);
    if (points.length <= 30) plot.dots(estimates, BLUE, 2.5);
  });
}

function replicatesPlot(figures, replicates, estimate) {
  const empty = replicates.filter(value => value == null).length;
  const note = "Independent parts of the run. Z is their mean, so a few that stand far above the rest decide it." +
    (empty ? ` ${count(empty)} had no weight.` : "");
  const x = { label: "replicate", domain: [0, replicates.length + 1], whole: true };
  chart(figures, { title: "Replicates", note, x, y: { label: "log Z", domain: span([...replicates, estimate], 0.08) } }, plot => {
    plot.level(estimate);
    plot.dots(replicates.map((value, i) => [i + 1, value]), BLUE, 2.5);
  });
}

function repeatsPlot(figures, repeats, estimate) {
  const bars = repeats.map((repeat, i) => [i + 1, repeat.log_z - 2 * (repeat.se ?? 0), i + 1, repeat.log_z + 2 * (repeat.se ?? 0)]);
  const x = { label: "repeat", domain: [0, repeats.length + 1], whole: true };
  const y = { label: "log Z", domain: span(bars.flatMap(bar => [bar[1], bar[3]])) };
  const note = "Wholly independent runs, with two standard errors. About 19 in 20 should reach their common value.";
  chart(figures, { title: "Repeats", note, x, y }, plot => {
    plot.level(estimate);
    plot.segments(bars, BLUE, 1.2);
    plot.dots(repeats.map((repeat, i) => [i + 1, repeat.log_z]), INK, 2);
  });
}

function weightsPlot(figures, logWeights, shape) {
  const points = d3.sort(logWeights, value => -value).map((value, i) => [i + 1, Math.exp(value)]);
  const [low, high] = d3.extent(points, point => point[1]);
  const x = { label: "rank", domain: [0.85, 1.1 * points.length], log: true, whole: true };
  const y = { label: "weight / mean weight", domain: [Math.max(low, high * 1e-8) / 1.05, high * 1.05], log: true };
  const note = "The largest weights, on log scales. A Pareto tail is a line of slope −k, and k above 0.7 is too heavy." +
    (shape == null ? "" : ` Here k-hat is ${d3.format(".2f")(shape)}.`);
  chart(figures, { title: "The weights' tail", note, x, y }, plot => plot.dots(points, BLUE, 2));
}

function schedulePlot(figures, schedule) {
  const points = [0, ...schedule.filter(beta => beta > 0)].map((beta, step) => [step, beta]);
  const log = points[1][1] < 0.01;
  const x = { label: "step", domain: span([0, points.length - 1]), whole: true };
  const y = { label: "inverse temperature", domain: log ? [points[1][1] / 1.3, 1.3] : span([0, 1]), log };
  if (log) points.shift();
  chart(figures, { title: "Annealing schedule", note: "From the reference, at 0, to the target, at 1.", x, y }, plot => {
    plot.line(points, BLUE);
    if (points.length <= 60) plot.dots(points, BLUE, 2.2);
  });
}

function modesTable(part, { modes, blocks }) {
  const titles = [...(blocks > 1 ? ["block"] : []), "mass", "log density", "found by", "where"];
  const table = add(part, "div", null, "scroll").append("table");
  table.append("thead").append("tr").selectAll("th").data(titles).join("th").text(title => title);
  table.append("tbody").selectAll("tr").data(modes).join("tr").selectAll("td").data(mode => [
    ...(blocks > 1 ? [mode.block] : []),
    d3.format(".1%")(mode.mass),
    d3.format(".2f")(mode.log_density),
    mode.found_by_both ? "both searches" : "one search",
    mode.place,
  ]).join("td").text(cell => cell);
}

function evidence() {
  const { log_z: estimate, se, method, pareto_k: shape, reasons = [], details, search } = data.result.evidence;
  const { progress = [], replicates = [], tail_log_weights: tail = [], schedule = [] } = details ?? data.result.evidence;
  const part = section("evidence", "Evidence");
  add(part, "p", `log Z = ${withError(estimate, se)}`, "headline");
  const { prior_correction: correction, prior_correction_se: correctionSe, priors_normalised: normalised } = data.result.evidence;
  if (correction != null && estimate != null) {
    add(part, "p", normalised
      ? `That includes ${correction.toFixed(4)}, which normalises the prior.`
      : `With the prior normalised, log Z = ${withError(estimate + correction, se && Math.hypot(se, correctionSe))}.`);
  }
  add(part, "p", [`By the method ${method}${se == null ? "" : ", with one standard error"}.`, ...reasons].join(" "), "soft");
  if (search?.modes.length > 1) modesTable(part, search);
  const figures = add(part, "div", null, "figures");
  const estimated = list => list.filter(item => item.log_z != null);
  const weights = tail.filter(value => value != null && value > -700);
  if (estimated(progress).length) progressPlot(figures, estimated(progress), estimate);
  if (estimated(data.result.repeats ?? []).length) repeatsPlot(figures, estimated(data.result.repeats), estimate);
  if (replicates.length > 1) replicatesPlot(figures, replicates, estimate);
  if (weights.length > 1) weightsPlot(figures, weights, shape);
  if (schedule.some(beta => beta > 0)) schedulePlot(figures, schedule);
}

function comparison() {
  const models = d3.sort(data.result.models, model => -model.probability);
  const part = section("models", "Model probabilities", "Errors are Monte Carlo standard errors. Bayes factors are against the model with the largest Z.");
  const table = add(part, "div", null, "scroll").append("table");
  table.append("thead").append("tr").selectAll("th").data(["run", "log Z", "log Bayes factor", "probability"]).join("th").text(title => title);
  table.append("tbody").selectAll("tr").data(models).join("tr").selectAll("td").data(model => [
    model.run,
    withError(model.log_z, model.se),
    model.log_bayes_factor ? withError(model.log_bayes_factor, model.log_bayes_factor_se) : "0",
    model.probability < 1e-6 ? model.probability.toExponential(1) : withError(model.probability, model.probability_se),
  ]).join("td").text(cell => cell);
  const y = { label: "", names: models.map(model => model.run), domain: [models.length - 0.5, -0.5] };
  const x = { label: "posterior probability", domain: [0, 1] };
  const options = { title: "Model probabilities", note: "With two standard errors.", x, y, wide: true, height: 34 * models.length };
  chart(add(part, "div", null, "figures"), options, plot => {
    plot.segments(models.map((model, i) => [0, i, model.probability, i]), "#3d94c4", 20);
    plot.segments(models.map(({ probability, probability_se: se }, i) => [probability - 2 * se, i, probability + 2 * se, i]), INK, 1.5);
  });
}
