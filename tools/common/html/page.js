// Draws each figure from the JSON beside its canvas. Text reaches only the canvas, never the DOM.
"use strict";

// Okabe and Ito's colours, which stay apart for colour-blind readers, then evenly spread hues.
const palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"];
const colourOf = (number) => palette[number] ?? `hsl(${(number * 137.5) % 360}, 55%, 50%)`;
const mostInLegend = 24;

const day = 86400;
const timeSteps = [1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 7200, 21600, 43200]
  .concat([1, 2, 7, 14, 28, 56, 91, 182, 365, 730, 1825, 3650].map((days) => days * day));

const utc = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " ");

function brief(value) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(5));
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

function placeTimeTicks(scale) {
  const room = Math.min(6, scale.chart.width / 120);
  const step = timeSteps.find((size) => (scale.max - scale.min) / size <= room) ?? 36500 * day;
  scale.ticks = [];
  for (let value = Math.ceil(scale.min / step) * step; value <= scale.max; value += step) {
    scale.ticks.push({ value });
  }
  scale.part = step >= day ? [0, 10] : step >= 21600 ? [5, 16] : step >= 60 ? [11, 16] : [11, 19];
}

function keepRoundTicks(scale) {
  const digits = scale.max / scale.min > 50 ? /^1e/ : scale.max / scale.min > 5 ? /^[125]e/ : /./;
  scale.ticks = scale.ticks.filter((tick) => digits.test(Number(tick.value.toPrecision(6)).toExponential()));
}

function scaleOf(axis) {
  const scale = {
    type: axis.scale === "logarithmic" ? "logarithmic" : "linear",
    min: axis.low ?? undefined,
    max: axis.high ?? undefined,
    title: { display: axis.title !== "", text: axis.title },
    grid: { color: "#eceef2" },
    ticks: { maxRotation: 0, callback: brief },
  };
  if (axis.scale === "utc") {
    scale.bounds = "data";
    scale.afterBuildTicks = placeTimeTicks;
    scale.ticks.callback = function (value) { return utc(value).slice(...this.part); };
  } else if (axis.scale === "logarithmic") {
    scale.afterBuildTicks = keepRoundTicks;
  }
  return scale;
}

function datasetOf(series, position) {
  const colour = colourOf(series.colour ?? position);
  // Chart.js takes unparsed points for sorted, and would fit the axis to the first and the last.
  const points = series.xs.map((x, i) => ({ x, y: series.ys[i] }));
  // A point with no neighbour would make no line.
  const alone = ({ dataIndex: i }) => (series.ys[i - 1] ?? series.ys[i + 1] ?? null) === null;
  return {
    type: series.style === "bars" ? "bar" : "line",
    label: series.name,
    data: series.style === "dots" ? points.sort((one, other) => one.x - other.x) : points,
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: series.style === "bars" ? 0 : 1.5,
    borderDash: series.style === "dashed" ? [5, 4] : [],
    stepped: series.style === "steps",
    showLine: series.style !== "dots",
    pointRadius: (point) => (series.style === "dots" ? 3.5 : alone(point) ? 2 : 0),
    maxBarThickness: 60,
  };
}

function plot({ x, y, categories, series }) {
  const scales = { x: scaleOf(x), y: scaleOf(y) };
  if (series.some((one) => one.style === "bars")) {
    scales.x.stacked = scales.y.stacked = true;
    scales.x.offset = categories.length > 0;
  }
  if (categories.length > 0) {
    scales.x = { ...scales.x, type: "category", labels: categories, ticks: {} };
  }
  const place = (value) => (x.scale === "utc" ? utc(value) : categories[value] ?? brief(value));
  const callbacks = {
    title: ([item]) => place(item.parsed.x),
    label: (item) => `${item.dataset.label}: ${brief(item.parsed.y)}`,
  };
  return {
    type: "line",
    data: { datasets: series.map(datasetOf) },
    options: { scales, parsing: false, interaction: { mode: "nearest", intersect: false }, plugins: { tooltip: { callbacks } } },
  };
}

// A group has the same colour in every schedule of the page.
const groupNumbers = new Map();
function colourOfGroup(group) {
  if (!groupNumbers.has(group)) {
    groupNumbers.set(group, groupNumbers.size);
  }
  return colourOf(groupNumbers.get(group));
}

// Writes each slot's label in it, as far as its first comma and without any path, where that fits.
const slotNames = {
  id: "slotNames",
  afterDatasetsDraw(chart) {
    const { ctx } = chart;
    ctx.save();
    Object.assign(ctx, { fillStyle: "#fff", font: "11px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
    for (const meta of chart.getSortedVisibleDatasetMetas()) {
      meta.data.forEach((bar, i) => {
        const name = chart.data.datasets[meta.index].data[i].label.split(",")[0];
        const fitting = [name, name.split("/").pop()].find((text) => ctx.measureText(text).width + 4 < bar.width);
        ctx.fillText(fitting ?? "", (bar.x + bar.base) / 2, bar.y);
      });
    }
    ctx.restore();
  },
};

function schedule({ x, lanes, slots }, frame) {
  const groups = new Map();
  for (const [lane, from, to, group, label] of slots) {
    if (!groups.has(group)) {
      groups.set(group, { label: group, data: [], backgroundColor: colourOfGroup(group), borderColor: "#fff",
                          borderWidth: { right: 0.5 }, borderSkipped: false, grouped: false, minBarLength: 2 });
    }
    groups.get(group).data.push({ x: [from, to], y: lanes[lane], label });
  }
  frame.style.height = `${110 + 34 * lanes.length}px`;
  const callbacks = {
    title: ([item]) => item.raw.label || item.dataset.label,
    label: (item) => `${brief(item.raw.x[0])} to ${brief(item.raw.x[1])}`,
  };
  return {
    type: "bar",
    plugins: [slotNames],
    data: { labels: lanes, datasets: [...groups.values()] },
    options: { indexAxis: "y", scales: { x: scaleOf(x), y: { grid: { display: false } } }, plugins: { tooltip: { callbacks } } },
  };
}

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.plugins.legend.labels.boxWidth = 12;
for (const figure of document.querySelectorAll("figure")) {
  const canvas = figure.querySelector("canvas");
  const data = JSON.parse(figure.querySelector("script").textContent);
  const chart = (figure.className === "schedule" ? schedule : plot)(data, canvas.parentNode);
  chart.options.plugins.legend = { display: chart.data.datasets.length <= mostInLegend, position: "bottom" };
  const drawn = new Chart(canvas, chart);
  figure.dataset.drawn = drawn.data.datasets.reduce((sum, one) => sum + one.data.length, 0);
}
