// The histogram and box plot. Only drawing happens here, so counts may be rounded to doubles.

const LEFT = 46;
const RIGHT = 832;
const TOP = 36;
const BASE = 216;
const BOX = 263;
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const short = (number) => (Math.abs(number) >= 1e15 ? number.toExponential(1) : compact.format(number));

function add(parent, name, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

/** Returns the least of 1, 2 or 5 times a power of ten that is at least `size`. */
function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * [1, 2, 5, 10].find((factor) => power * factor >= size);
}

/** Draws the summary. Calls onPick with a score as the user drags, and onHover with the bin under the pointer. */
export function drawPlot(svg, { bins, quartiles }, onPick, onHover) {
  const low = Number(bins[0].from);
  const high = Number(bins.at(-1).to);
  const x = (score) => LEFT + Math.min(1, Math.max(0, (score - low) / (high - low))) * (RIGHT - LEFT);
  const most = Math.max(...bins.map((bin) => Number(bin.count)));
  const y = (count) => BASE - (count / most) * (BASE - TOP);

  drawAxes(svg, x, y, low, high, most);
  const passing = drawBars(svg, bins, x, y);
  drawBox(svg, quartiles.map(Number).map(x));
  const cut = drawMarker(svg, "cut", 9, "threshold");
  const here = drawMarker(svg, "here", 24, "this page");

  const decimals = Math.min(40, Math.max(0, Math.ceil(-Math.log10((high - low) / 500))));
  svg.onpointerdown = svg.onpointermove = (event) => {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const share = Math.min(1, Math.max(0, (point.x - LEFT) / (RIGHT - LEFT)));
    onHover(bins[Math.min(bins.length - 1, Math.floor(share * bins.length))]);
    if (event.buttons === 1) onPick((low + share * (high - low)).toFixed(decimals).replace("+", ""));
  };

  return {
    showThreshold(score) {
      cut.setAttribute("transform", `translate(${x(score)})`);
      passing.setAttribute("x", x(score));
    },
    showPage(score) {
      here.setAttribute("visibility", score === null ? "hidden" : "visible");
      here.setAttribute("transform", `translate(${x(Number(score))})`);
    },
  };
}

function drawAxes(svg, x, y, low, high, most) {
  const countStep = Math.max(1, roundStep(most / 5));
  for (let count = 0; count <= most; count += countStep) {
    add(svg, "path", { class: "grid", d: `M${LEFT} ${y(count)}H${RIGHT}` });
    add(svg, "text", { class: "count", x: LEFT - 8, y: y(count) + 4 }, short(count));
  }
  const step = roundStep((high - low) / 11);
  for (let tick = 0; tick <= 11; tick++) {
    const score = Number(((Math.ceil(low / step) + tick) * step).toPrecision(12));
    const label = step >= 1e4 ? short(score) : score;
    if (score <= high) add(svg, "text", { x: x(score), y: BASE + 19 }, label);
  }
}

/** Draws the bars twice, and returns the window through which the bright ones show. */
function drawBars(svg, bins, x, y) {
  const definitions = add(svg, "defs");
  const glow = add(definitions, "linearGradient", { id: "glow", gradientUnits: "userSpaceOnUse", x2: 0, y1: TOP, y2: BASE });
  add(glow, "stop", { offset: 0 });
  add(glow, "stop", { offset: 1, "stop-opacity": 0.55 });
  const passing = add(add(definitions, "clipPath", { id: "passing-bars" }), "rect", { width: RIGHT, height: BASE });
  const layers = [add(svg, "g", { class: "below" }), add(svg, "g", { fill: "url(#glow)", "clip-path": "url(#passing-bars)" })];
  for (const bin of bins.filter(({ count }) => count !== "0")) {
    const height = Math.max(1.5, BASE - y(Number(bin.count)));
    const width = Math.max(1, x(bin.to) - x(bin.from) - 2.5);
    for (const layer of layers) add(layer, "rect", { x: x(bin.from) + 1.25, y: BASE - height, width, height, rx: 2.5 });
  }
  return passing;
}

function drawBox(svg, [least, lower, median, upper, greatest]) {
  add(svg, "path", { class: "box", d: `M${least} ${BOX - 6}v12M${least} ${BOX}H${greatest}M${greatest} ${BOX - 6}v12` });
  add(svg, "rect", { class: "box", x: lower, y: BOX - 11, width: upper - lower, height: 22, rx: 4 });
  add(svg, "path", { class: "median", d: `M${median} ${BOX - 11}v22` });
}

function drawMarker(svg, kind, top, label) {
  const marker = add(svg, "g", { class: kind });
  add(marker, "path", { d: `M0 ${top + 5}V${BASE}` });
  add(marker, "text", { y: top }, label);
  return marker;
}
