// The page, from the verdict down.

function heading() {
  const { result, provenance, draws } = data;
  const title = provenance ? provenance.model.split("/").slice(-2).join("/") : "Comparison of models";
  document.title = `${title}: zhat ${result.command}`;
  add(main, "h1", title);
  add(main, "p", [
    `zhat ${result.command}`,
    result.method,
    draws && (!draws.markov ? plural(draws.count, draws.weighted ? "weighted draw" : "draw") : `${plural(draws.chains, "chain")} of ${plural(draws.count / draws.chains, "draw")}`),
    provenance && `seed ${provenance.seed}`,
  ].filter(Boolean).join(" · "), "soft");
}

function verdict() {
  const { reliable, warnings = [] } = data.result;
  const box = add(main, "section", null, `verdict ${!reliable ? "bad" : warnings.length ? "noted" : ""}`).attr("id", "verdict");
  const line = box.append("p");
  add(line, "strong", reliable ? "These results can be used. " : "Do not use these results. ");
  add(line, "span", !reliable ? "Here is why, and what to do about it."
    : warnings.length ? `No diagnostic rules them out, but note ${warnings.length > 1 ? "these points" : "this"}.`
    : "No diagnostic found a problem.");
  if (!warnings.length) return;
  const list = box.append("ul");
  for (const warning of d3.sort(warnings, warning => !warning.unreliable)) {
    const item = add(list, "li", null, warning.unreliable ? "bad" : null);
    add(item, "code", warning.code);
    // Every second piece is a flag, which must not break after its hyphens.
    ` ${warning.message}`.split(/(--[a-z][a-z-]*)/).forEach((piece, i) => add(item, i % 2 ? "kbd" : "span", piece));
  }
}

function provenance() {
  const { command, seed, version, sources } = data.provenance;
  const { work, versions } = data.result;
  const part = section("run", "The run", data.provenance.by_program
    ? "A Java program made it, with this specification."
    : command.includes("--max-seconds")
    ? "This command repeats it, but where --max-seconds ends it depends on the machine."
    : "With the same files, this command repeats it on any number of cores.");
  add(part, "pre", command, "command");
  const facts = part.append("dl");
  const fact = (name, value) => { add(facts, "dt", name); add(facts, "dd", value); };
  fact("Seed", seed);
  fact("Versions", Object.entries({ zhat: version, ...versions }).filter(pair => pair[1]).map(pair => pair.join(" ")).join(", "));
  if (work) {
    fact("Evaluations", `${count(work.gradients)} with a gradient, ${count(work.densities)} without`);
    fact("Seconds", `${work.compile_seconds.toFixed(2)} to compile, ${work.compute_seconds.toFixed(2)} to compute, ${work.seconds.toFixed(2)} in all`);
  }
  for (const source of sources) {
    add(part, "h3", source.name);
    add(part, "pre", source.text, "source");
    if (source.cut) add(part, "p", "The rest is left out here. The run's inputs folder has all the source.", "soft");
  }
}

function build() {
  const sketches = data.draws?.sketches ?? [];
  sketches.forEach((sketch, i) => { sketch.name = data.draws.names[i]; });
  const predicting = data.result.command === "predict";
  let show;
  heading();
  verdict();
  if (data.result.models) comparison();
  if (data.result.evidence) evidence();
  if (data.table?.rows.length) {
    summaryTable(new Set(sketches.map(sketch => sketch.name)), name => show(name));
    if (predicting) intervals();
    if (sketches.length) {
      show = variablePlots();
      jointPlots();
    }
    if (!predicting) intervals();
  }
  if (data.draws?.chain_rows.length && !predicting) chainTable();
  if (data.checks?.length) predictiveChecks();
  if (data.loo) crossValidation();
  if (data.provenance) provenance();
  document.body.dataset.ready = "true";
}

build();
