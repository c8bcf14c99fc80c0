// Positions and counts are BigInts throughout, and text from the data enters the page only as textContent.
import { drawPlot } from "./plot.js";

const $ = (id) => document.getElementById(id);
const grouped = (count) => BigInt(count).toLocaleString("en");
const SLIDER_STEPS = BigInt($("slider").max);
const QUARTILES = ["Least", "Lower quartile", "Median", "Upper quartile", "Greatest"];

let total = 0n;
let first = 1n;
let pageRows = 1n;
let passing = 0n;
let plot;

function element(name, text, className = "") {
  return Object.assign(document.createElement(name), { textContent: text, className });
}

async function get(path) {
  const response = await fetch(path);
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  $("error").hidden = true;
  return body;
}

function showError(error) {
  Object.assign($("error"), { textContent: error.message, hidden: false });
}

/** Keeps one request under way, and of the calls made meanwhile runs only the last, so that dragging never queues up. */
function latestOnly(load) {
  let waiting = null;
  let busy = false;
  return async (argument) => {
    waiting = argument;
    if (busy) return;
    busy = true;
    while (waiting !== null) {
      const taken = waiting;
      waiting = null;
      await load(taken).catch(showError);
    }
    busy = false;
  };
}

const loadPage = latestOnly(async (row) => {
  const start = performance.now();
  const page = await get(`page?${row}`);
  $("timing").textContent = `This page came in ${(performance.now() - start).toFixed(1)} ms`;
  if (page.rows.length > pageRows) pageRows = BigInt(page.rows.length);
  plot?.showPage(page.rows[0]?.[page.scoreColumn] ?? null);
  showRows(page);
});

function showRows({ first, columns, scoreColumn, rows }) {
  const kinds = columns.map((column, i) => `${column.numeric ? "number" : ""} ${i === scoreColumn ? "score" : ""}`);
  const head = element("tr");
  head.append(element("th", "row", "position"), ...columns.map((column, i) => element("th", column.label, kinds[i])));
  head.firstChild.style.width = `${grouped(total).length + 6}ch`;
  document.querySelector("table").style.minWidth = `${grouped(total).length + 6 + 16 * columns.length}ch`;
  document.querySelector("thead").replaceChildren(head);
  document.querySelector("tbody").replaceChildren(
    ...rows.map((cells, index) => {
      const line = element("tr");
      line.append(
        element("td", grouped(BigInt(first) + BigInt(index)), "position"),
        ...cells.map((cell, i) => element("td", cell ?? "NULL", cell === null ? `${kinds[i]} null` : kinds[i])),
      );
      return line;
    }),
  );
}

function goTo(row) {
  first = row > total ? total : row;
  if (first < 1n) first = 1n;
  $("row").value = grouped(first);
  $("row").ariaInvalid = false;
  $("previous").disabled = first === 1n;
  $("next").disabled = first >= total;
  loadPage(first);
}

function goToAndSlide(row) {
  goTo(row);
  $("slider").value = total > 1n ? ((first - 1n) * SLIDER_STEPS) / (total - 1n) : 0;
}

const loadCount = latestOnly(async (threshold) => {
  passing = BigInt(await get(`count?${threshold}`));
  const percent = Number((passing * 10n ** 8n) / total) / 1e6;
  $("passing").textContent = grouped(passing);
  $("passing").classList.toggle("long", total >= 10n ** 12n);
  $("share").textContent = `rows pass, ${percent.toFixed(2)}% of all`;
  $("slider").style.setProperty("--passing", `${percent}%`);
});

function setThreshold(text) {
  if ($("threshold").value !== text) $("threshold").value = text;
  const valid = /^-?\d+(\.\d+)?(e-?\d+)?$/.test(text);
  $("threshold").ariaInvalid = !valid;
  if (!valid) return;
  plot.showThreshold(Number(text));
  loadCount(text);
}

function showDistribution(summary) {
  plot = drawPlot($("plot"), summary, setThreshold, (bin) => {
    $("bin").textContent = `${grouped(bin.count)} rows from ${bin.from} to under ${bin.to}`;
  });
  $("quartiles").append(...QUARTILES.flatMap((name, i) => [element("dt", name), element("dd", summary.quartiles[i])]));
  $("threshold").oninput = () => setThreshold($("threshold").value);
  $("cut-off").onclick = () => goToAndSlide(passing - pageRows / 2n + 1n);
  setThreshold(summary.quartiles[3]);
}

async function start() {
  const summary = await get("summary");
  total = BigInt(summary.count);
  $("total").textContent = grouped(total);
  $("sql").textContent = summary.sql;
  for (const name of document.querySelectorAll(".score-name")) name.textContent = summary.score;
  if (summary.bins.length > 0) showDistribution(summary);
  else $("distribution").hidden = $("filter").hidden = true;

  $("row").size = grouped(total).length + 1;
  $("row").onchange = () => {
    const digits = $("row").value.replace(/[,_\s]/g, "");
    if (/^\d+$/.test(digits)) goToAndSlide(BigInt(digits));
    else $("row").ariaInvalid = true;
  };
  $("slider").oninput = () => goTo(1n + ((total - pageRows) * BigInt($("slider").value)) / SLIDER_STEPS);
  $("previous").onclick = () => goToAndSlide(first - pageRows);
  $("next").onclick = () => goToAndSlide(first + pageRows);
  goTo(1n);
}

start().catch(showError);
