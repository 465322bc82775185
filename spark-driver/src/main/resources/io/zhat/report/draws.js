// Plots of the draws, from what DrawPlots.java made of them.

function chainLegend() {
  return d3.range(data.draws.picks.traces).map(chain => [`chain ${chain + 1}`, COLOURS[chain]]);
}

/** Returns the bins as [from, to, height], where height is a density unless the values are whole numbers. */
function binsOf({ start, width, shares }) {
  return floats(shares).map((share, i) => [start + i * width, start + (i + 1) * width, share / width]);
}

/** Returns the range of the values, less any that lie so far out that they would flatten the rest. */
function bulkSpan(sketch, values) {
  const reach = 8 * (sketch.q95 - sketch.q5);
  return span(reach > 0 ? values.filter(value => value > sketch.q5 - reach && value < sketch.q95 + reach) : values);
}

function tracePlot(figures, sketch) {
  const { picks, chains, count: draws } = data.draws;
  const values = floats(sketch.picked, sketch.origin);
  const traced = values.slice(0, picks.traces * picks.trace_length);
  const domain = bulkSpan(sketch, traced);
  const beyond = traced.filter(value => value < domain[0] || value > domain[1]).length;
  const byChain = d3.range(picks.traces).map(chain => traced.slice(chain * picks.trace_length, (chain + 1) * picks.trace_length));
  // A chain that covers under 1% of the axis would be a faint line.
  const isStuck = chain => byChain[chain].length > 1 && d3.max(byChain[chain]) - d3.min(byChain[chain]) < 0.01 * (domain[1] - domain[0]);
  const stuck = d3.range(picks.traces).filter(isStuck);
  const note = [
    "Look for a chain that stays apart from the others, drifts or stands still.",
    stuck.length && `Drawn thick, since on this scale ${stuck.length > 1 ? "they barely move: chains" : "it barely moves: chain"} ${stuck.map(chain => chain + 1).join(", ")}.`,
    picks.traces < chains && `The first ${picks.traces} of ${count(chains)} chains.`,
    picks.stride > 1 && `One draw in ${count(picks.stride)}.`,
    beyond > 0 && `${plural(beyond, "draw")} off the scale.`,
  ].filter(Boolean).join(" ");
  const legend = [...chainLegend(), ...(picks.divergent ? [["divergent", ALARM]] : [])];
  const x = { label: "draw", domain: [0, draws / chains + 1], whole: true };
  chart(figures, { title: "Trace", note, legend, wide: true, x, y: { label: sketch.name, domain } }, plot => {
    for (const chain of d3.sort(d3.range(picks.traces), isStuck)) {
      const points = byChain[chain].map((value, i) => [1 + i * picks.stride, value]);
      if (isStuck(chain)) plot.line(points, COLOURS[chain], 3.5, 0.8);
      else if (points.length > 1) plot.line(points, COLOURS[chain], points.length > 100 ? 0.6 : 1.2, 0.75);
      else plot.dots(points, COLOURS[chain], 3);
    }
    const tick = domain[0] + 0.05 * (domain[1] - domain[0]);
    plot.segments(floats(data.draws.divergent_draws).map(draw => [draw, domain[0], draw, tick]), ALARM, 1);
  });
}

function histogramPlot(figures, sketch) {
  const { discrete, outside } = sketch.histogram;
  const bins = binsOf(sketch.histogram);
  if (!bins.length) return;
  const top = 1.05 * d3.max(bins, bin => bin[2]);
  const note = `All ${data.draws.weighted ? "weighted " : ""}draws${discrete ? "" : "; the darker part is the central 90%"}.` +
    (outside > 0 ? ` ${d3.format(".2~p")(outside)} of them off the scale.` : "");
  const x = { label: sketch.name, domain: span(bins.flatMap(bin => bin.slice(0, 2)), 0.02), whole: discrete };
  chart(figures, { title: "Histogram", note, x, y: { label: discrete ? "probability" : "density", domain: [0, top] } }, plot => {
    plot.bars(bins, discrete ? BLUE : PALE);
    if (!discrete && sketch.q5 != null && sketch.q95 != null) {
      const central = bins.map(([from, to, height]) => [Math.max(from, sketch.q5), Math.min(to, sketch.q95), height]);
      plot.bars(central.filter(([from, to]) => from < to), "#3d94c4");
    }
  });
}

function rankPlot(figures, sketch) {
  const chains = sketch.ranks.map(text => floats(text));
  const even = 1 / chains[0].length;
  const y = { label: "share of the chain", domain: [0, Math.max(2 * even, 1.05 * d3.max(chains.flat()))] };
  const note = "Where each chain's draws rank among all. Look for a chain that strays far from the dashed line.";
  chart(figures, { title: "Ranks", note, legend: chainLegend(), x: { label: "rank (%)", domain: [0, 100] }, y }, plot => {
    chains.forEach((shares, chain) =>
      plot.line(shares.flatMap((share, i) => [[100 * i * even, share], [100 * (i + 1) * even, share]]), COLOURS[chain], 1.3, 0.9));
    plot.level(even);
  });
}

function autocorrelationPlot(figures, sketch) {
  const chains = sketch.autocorrelation.map(text => floats(text).map((value, lag) => [lag, value]));
  const x = { label: "lag", domain: [-0.5, chains[0].length - 0.5], whole: true };
  const y = { label: "autocorrelation", domain: [Math.min(-0.1, d3.min(chains.flat(), p => p[1]) - 0.06 || 0), 1.05] };
  const note = "Look for a chain that stays high. This plot is of each chain alone, and cannot show whether they agree.";
  chart(figures, { title: "Autocorrelation", note, legend: chainLegend(), x, y }, plot => {
    plot.level(0);
    chains.forEach((lags, chain) => plot.line(lags, COLOURS[chain], 1.3, 0.9));
  });
}

/** Chains get no band: the error of those that disagree is large for that very reason, and would excuse them. */
function runningMeanPlot(figures, sketch) {
  const { markov, chains, count: draws } = data.draws;
  const length = markov ? draws / chains : draws;
  const lines = sketch.running.map(text => floats(text, sketch.origin).map((mean, i, all) => [length * (i + 1) / all.length, mean]));
  const band = lines[0].map(([at]) => {
    const error = 2 * (sketch.mcse ?? 0) * Math.sqrt(draws / at);
    return [at, sketch.mean - error, sketch.mean + error];
  });
  const x = { label: "draws", domain: [0, length], whole: true };
  const shown = [...lines.flat().map(point => point[1]), ...(markov ? [] : band.slice(1).flatMap(point => point.slice(1)))];
  const note = markov ? "Look for chains that settle at different levels. The dashed line is the mean of all."
    : "Look for jumps, and for stretches outside the band of two standard errors around the final mean.";
  // On an axis that they fill, even chains that agree would seem far apart.
  const reach = markov ? (sketch.q95 - sketch.q5) / 4 : 0;
  const y = { label: `mean of ${sketch.name}`, domain: span([...shown, sketch.mean - reach, sketch.mean + reach]) };
  chart(figures, { title: "Running mean", note, legend: markov ? chainLegend() : [], x, y }, plot => {
    if (!markov) plot.band(band, PALE);
    plot.level(sketch.mean);
    lines.forEach((points, chain) => plot.line(points, COLOURS[chain]));
  });
}

/** Returns the index of the plotted variable with the fewest effective draws. The terms of log_lik only echo others. */
function weakestSketch() {
  const column = data.table.header.indexOf("ess_bulk");
  const ess = new Map(data.table.rows.map(row => [row[0], numberIn(row[column])]));
  return Math.max(0, d3.minIndex(data.draws.sketches, sketch => sketch.name.startsWith("log_lik[") ? NaN : ess.get(sketch.name)));
}

/** Returns a function that shows the plots of the variable with a given name. */
function variablePlots() {
  const { sketches, picks } = data.draws;
  const unplotted = data.table.total - sketches.length;
  const part = section("variables", "Each variable", "Shown first is the one with the fewest effective draws. Choose another here or in the table." +
    (unplotted ? ` ${count(sketches.length)} of the ${count(data.table.total)} variables have plots. Left out are constants, those not stored and, when there are many, later elements whose diagnostics are not among the worst.` : ""));
  const select = menu(add(part, "div", null, "controls"), "Variable", sketches.map(sketch => sketch.name), weakestSketch(), draw);
  const figures = add(part, "div", null, "figures");
  draw(weakestSketch());

  function draw(index) {
    const sketch = sketches[index];
    figures.selectChildren().remove();
    if (picks.traces) tracePlot(figures, sketch);
    histogramPlot(figures, sketch);
    if (sketch.ranks.length) rankPlot(figures, sketch);
    if (sketch.autocorrelation.length) autocorrelationPlot(figures, sketch);
    if (sketch.mean != null) runningMeanPlot(figures, sketch);
  }

  return name => {
    const index = sketches.findIndex(sketch => sketch.name === name);
    select.property("selectedIndex", index);
    draw(index);
    part.node().scrollIntoView();
  };
}

function pairPlot(figures, sketches) {
  const { picks, count: draws, weighted } = data.draws;
  const columns = sketches.map(sketch => floats(sketch.picked, sketch.origin));
  const axes = sketches.map((sketch, i) => ({ label: sketch.name, domain: bulkSpan(sketch, columns[i]) }));
  const plain = picks.count - picks.divergent;
  const note = (weighted ? `${plural(plain, "draw")} resampled by weight.` : plain < draws ? `${count(plain)} of ${plural(draws, "draw")}.` : "All draws.") +
    (picks.divergent ? ` ${count(picks.divergent)} of ${plural(picks.all_divergent, "divergent draw")} marked. Look for a place where they gather.` : "");
  figure(figures, "Pairs", note, (svg, width) => {
    const panels = sketches.length - 1;
    const left = 30 + d3.max(axes.slice(1), axis => widest(ticksOf(axis, 5)));
    const top = drawLegend(svg, picks.divergent ? [["draw", BLUE], ["divergent", ALARM]] : [], left, width);
    const step = Math.min(360, (width - left) / panels);
    const rise = Math.min(step, 480 / panels, 280);
    for (const [across, down] of d3.cross(d3.range(panels), d3.range(1, panels + 1)).filter(([a, b]) => a < b)) {
      const box = { left: left + across * step, top: top + (down - 1) * rise, width: step - 16, height: rise - 14 };
      const plot = frame(svg, box, { ...axes[across], label: down === panels ? axes[across].label : null },
        { ...axes[down], label: across === 0 ? axes[down].label : null });
      const points = d3.zip(columns[across], columns[down]);
      plot.dots(points.slice(0, plain), BLUE, step < 150 ? 0.8 : 1.2, plain > 500 ? 0.25 : 0.6);
      plot.dots(points.slice(plain), ALARM, step < 150 ? 1.5 : 2.2, 0.9);
    }
    return top + panels * rise + 26;
  }, true);
}

function energyPlot(figures) {
  const { levels, transitions, ebfmi } = data.draws.energy;
  const [wide, narrow] = [levels, transitions].map(binsOf);
  const both = [...wide, ...narrow];
  const x = { label: "energy − mean, or its change", domain: span(both.flatMap(bin => bin.slice(0, 2)), 0.02) };
  const y = { label: "density", domain: [0, 1.05 * d3.max(both, bin => bin[2])] };
  const note = "Look for transitions much narrower than the levels, which explore the tails slowly. " +
    `E-BFMI by chain: ${ebfmi.map(value => value?.toFixed(2) ?? "undefined").join(", ")}; below 0.3 is low.`;
  chart(figures, { title: "Energy", note, x, y, legend: [["levels", PALE], ["transitions", ORANGE]] }, plot => {
    plot.bars(wide, PALE);
    plot.line(narrow.flatMap(([from, to, height]) => [[from, height], [to, height]]), ORANGE);
  });
}

/** Pairs start with the weakest variable and the first element of others, since funnels lie between variables. */
function jointPlots() {
  const { sketches, energy } = data.draws;
  if (sketches.length < 2 && !energy) return;
  const part = section("joint", energy ? "Pairs and energy" : "Pairs");
  const firsts = d3.groups(d3.range(sketches.length), i => sketches[i].name.split("[")[0]).map(([, members]) => members[0]);
  const chosen = d3.sort([...new Set([weakestSketch(), ...firsts, ...d3.range(sketches.length)])].slice(0, 3));
  const controls = add(part, "div", null, "controls");
  const figures = add(part, "div", null, "figures");
  const names = ["(none)", ...sketches.map(sketch => sketch.name)];
  for (const slot of d3.range(sketches.length > 1 ? Math.min(4, sketches.length) : 0)) {
    menu(controls, slot ? "and" : "Variables", names, (chosen[slot] ?? -1) + 1, index => { chosen[slot] = index - 1; draw(); });
  }
  draw();

  function draw() {
    const shown = chosen.filter(index => index >= 0).map(index => sketches[index]);
    figures.selectChildren().remove();
    if (shown.length > 1) pairPlot(figures, shown);
    if (energy) energyPlot(figures);
  }
}
