// Figures. Styles are attributes, so that a saved SVG file looks the same without this page.

/** Okabe and Ito's colours, which the colour-blind can tell apart. Vermilion is kept for what is wrong. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#333333", "#b8a800", "#999999"];
const [BLUE, ORANGE] = COLOURS;
const ALARM = "#d55e00";
const INK = "#1c2127";
const PALE = "#b9d7ea";
const FONT_SIZE = 11;
const CHAR_WIDTH = 0.62 * FONT_SIZE;

/** Adds a figure whose draw(svg, width) is called now and whenever its width changes, and returns the height. */
function figure(parent, title, note, draw, wide = false) {
  const box = parent.append("figure").classed("wide", wide);
  const svg = box.append("svg").attr("role", "img").attr("aria-label", title)
    .attr("font-family", "Helvetica, Arial, sans-serif").attr("font-size", FONT_SIZE).attr("color", INK);
  const caption = box.append("figcaption");
  add(caption, "b", title + ". ");
  add(caption, "span", note);
  add(caption, "button", "SVG", "save").attr("title", "Save this figure").on("click", () => save(svg.node(), title));
  let drawnWidth = 0;
  const render = () => {
    const width = box.node().clientWidth;
    if (width === drawnWidth || width === 0) return;
    drawnWidth = width;
    svg.selectChildren().remove();
    const height = draw(svg, width);
    svg.attr("width", width).attr("height", height).attr("viewBox", `0 0 ${width} ${height}`);
  };
  render();
  new ResizeObserver(() => requestAnimationFrame(render)).observe(box.node());
}

function save(svg, title) {
  const link = document.createElement("a");
  link.href = "data:image/svg+xml," + encodeURIComponent(new XMLSerializer().serializeToString(svg));
  link.download = title.toLowerCase().replace(/\W+/g, "-") + ".svg";
  link.click();
}

/** Returns the range of the finite values with a margin, and never an empty one. */
function span(values, margin = 0.04) {
  const [low = 0, high = 0] = d3.extent(values.filter(Number.isFinite));
  const pad = low === high ? Math.abs(low) * 0.01 || 0.5 : (high - low) * margin;
  return [low - pad, high + pad];
}

/** Returns round ticks for an axis {domain, whole, log}, and a format with just the digits that tell them apart. */
function ticksOf(axis, wanted) {
  if (axis.names) return { values: d3.range(axis.names.length), format: i => shorten(axis.names[i], 24) };
  const [low, high] = d3.extent(axis.domain);
  if (axis.log && high > 30 * low) {
    const powers = d3.ticks(Math.log10(low), Math.log10(high), wanted).filter(Number.isInteger);
    return { values: powers.map(power => 10 ** power), format: d3.format(high < 1e6 && low > 1e-4 ? ",~r" : "~e") };
  }
  const values = d3.ticks(low, high, wanted).filter(tick => !axis.whole || Number.isInteger(tick));
  const largest = Math.max(Math.abs(low), Math.abs(high));
  const step = d3.tickStep(low, high, wanted);
  const plain = d3.format(`${largest >= 1e4 ? "," : ""}.${axis.whole ? 0 : d3.precisionFixed(step)}f`);
  const exponent = d3.format(`.${Math.max(0, d3.precisionRound(step, largest))}~e`);
  return { values, format: largest >= 1e7 || largest < 1e-3 ? tick => tick ? exponent(tick) : "0" : plain };
}

function shorten(text, length) {
  return text.length > length ? "…" + text.slice(1 - length) : text;
}

function widest(ticks) {
  return CHAR_WIDTH * d3.max([1, ...ticks.values.map(tick => ticks.format(tick).length)]);
}

/** Draws two axes around the box {left, top, width, height}, and returns a plot for marks. An axis without a label is bare. */
function frame(svg, box, xAxis, yAxis) {
  const scale = axis => (axis.log ? d3.scaleLog() : d3.scaleLinear()).domain(axis.domain);
  const x = scale(xAxis).range([0, box.width]);
  const y = scale(yAxis).range([box.height, 0]);
  const root = svg.append("g").attr("transform", `translate(${box.left},${box.top})`);
  // A nested svg clips what lies outside the axes.
  const marks = root.append("svg").attr("width", box.width).attr("height", box.height);
  const rule = (axis, ticks, labelled) => root.append("g")
    .call(axis.tickValues(ticks.values).tickFormat(labelled ? ticks.format : () => "").tickSizeOuter(0).tickSizeInner(4))
    .attr("font-size", null).attr("font-family", null);
  const label = text => root.append("text").attr("text-anchor", "middle").attr("fill", INK).attr("font-size", 12).text(text);
  const room = Math.max(2, Math.min(7, box.width / (2 * widest(ticksOf(xAxis, 5)) + 16)));
  rule(d3.axisBottom(x), ticksOf(xAxis, room), xAxis.label != null).attr("transform", `translate(0,${box.height})`);
  rule(d3.axisLeft(y), ticksOf(yAxis, box.height / 40), yAxis.label != null);
  if (xAxis.label) label(shorten(xAxis.label, box.width / 6)).attr("x", box.width / 2).attr("y", box.height + 33);
  if (yAxis.label) {
    label(shorten(yAxis.label, box.height / 5.5)).attr("transform", `translate(${12 - box.left},${box.height / 2}) rotate(-90)`);
  }
  return new Plot(marks, x, y);
}

/** Adds a figure with one plot, on which mark(plot) draws. A legend is a list of [text, colour]. */
function chart(parent, { title, note, x, y, legend = [], wide, height = 160 }, mark) {
  figure(parent, title, note, (svg, width) => {
    const left = Math.max(y.label ? 50 : 0, widest(ticksOf(y, height / 40)) + (y.label ? 28 : 12));
    const top = drawLegend(svg, legend, left, width);
    mark(frame(svg, { left, top, width: width - left - 18, height }, x, y));
    return top + height + 40;
  }, wide);
}

/** Returns the height that it takes. */
function drawLegend(svg, legend, left, width) {
  let [x, y] = [left, 10];
  for (const [text, colour] of legend) {
    const length = 26 + text.length * CHAR_WIDTH * 0.85;
    if (x + length > width) [x, y] = [left, y + 15];
    svg.append("rect").attr("x", x).attr("y", y - 6).attr("width", 12).attr("height", 4).attr("fill", colour);
    svg.append("text").attr("x", x + 16).attr("y", y).attr("fill", INK).text(text);
    x += length;
  }
  return y + 8;
}

/** Marks in the coordinates of the data. Points are [x, y], or [x, low, high]; those that are not finite are left out. */
class Plot {
  constructor(marks, x, y) {
    Object.assign(this, { marks, x, y });
  }

  path(d, stroke, width, opacity = 1) {
    return this.marks.append("path").attr("d", d).attr("fill", "none").attr("stroke", stroke)
      .attr("stroke-width", width).attr("opacity", opacity).attr("stroke-linejoin", "round");
  }

  line(points, colour, width = 1.5, opacity = 1) {
    const line = d3.line().digits(1).defined(Plot.finite).x(p => this.x(p[0])).y(p => this.y(p[1]));
    return this.path(line(points), colour, width, opacity);
  }

  band(points, colour) {
    const area = d3.area().digits(1).defined(Plot.finite).x(p => this.x(p[0])).y0(p => this.y(p[1])).y1(p => this.y(p[2]));
    return this.path(area(points), "none", 0).attr("fill", colour);
  }

  /** Thousands of dots are a few paths, each of which darkens what lies under it. */
  dots(points, colour, radius, opacity = 1) {
    const dot = p => `M${this.x(p[0]).toFixed(1)} ${this.y(p[1]).toFixed(1)}h0`;
    for (const layer of d3.group(points.filter(Plot.finite), (p, i) => i % 12).values()) {
      this.path(layer.map(dot).join(""), colour, 2 * radius, opacity).attr("stroke-linecap", "round");
    }
  }

  /** Takes [x1, y1, x2, y2]. */
  segments(ends, colour, width) {
    const segment = e => `M${this.x(e[0]).toFixed(1)} ${this.y(e[1]).toFixed(1)}L${this.x(e[2]).toFixed(1)} ${this.y(e[3]).toFixed(1)}`;
    return this.path(ends.filter(Plot.finite).map(segment).join(""), colour, width);
  }

  /** Takes [from, to, height]. */
  bars(bars, colour) {
    for (const [from, to, height] of bars.filter(Plot.finite)) {
      this.marks.append("rect").attr("x", this.x(from)).attr("width", Math.max(0.5, this.x(to) - this.x(from) - 0.5))
        .attr("y", this.y(height)).attr("height", Math.max(0, this.y(0) - this.y(height))).attr("fill", colour);
    }
  }

  level(value) {
    const [from, to] = this.x.domain();
    return this.segments([[from, value, to, value]], INK, 0.8).attr("stroke-dasharray", "4 3");
  }

  static finite(point) {
    return point.every(Number.isFinite);
  }
}
