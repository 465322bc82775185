// Uses the page as a reader would, and leaves what it saw in the body, for ReportIT.
addEventListener("load", () => {
  const all = selector => [...document.querySelectorAll(selector)];
  const texts = selector => all(selector).map(element => element.textContent);
  const names = () => texts("#summary td:first-child");
  const broken = () => all("figure > svg").filter(svg => /NaN|Infinity|undefined/.test(svg.outerHTML) || !svg.querySelector("g"))
    .map(svg => svg.getAttribute("aria-label"));
  const seen = {
    ready: document.body.dataset.ready === "true",
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    requests: performance.getEntriesByType("resource").length,
    foreign: all("main img, main script, main marquee").length,
    first: texts("main > section")[0],
    text: document.querySelector("main").textContent.slice(0, 200000),
    figures: texts("figcaption b"),
    broken: broken(),
  };
  if (document.querySelector("#summary")) {
    const bySd = all("#summary th button").find(button => button.textContent === "sd");
    bySd?.click();
    bySd?.click();
    seen.widest = names()[0];
    const filter = document.querySelector("#summary input");
    filter.value = "[3]";
    filter.dispatchEvent(new Event("input"));
    seen.filtered = names();
    document.querySelector("#summary td button")?.click();
    seen.clicked = document.querySelector("#variables select")?.value;
  }
  for (const select of all("select")) {
    for (let option = 0; option < Math.min(select.length, 12); option++) {
      select.selectedIndex = option;
      select.dispatchEvent(new Event("change"));
      seen.broken.push(...broken().map(title => `${title} of ${select.value}`));
    }
  }
  document.body.textContent = "SEEN " + encodeURIComponent(JSON.stringify({ ...seen, errors })) + " END";
});
const errors = [];
addEventListener("error", event => errors.push(event.message));
