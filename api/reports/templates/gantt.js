// Draws the part of the plan that is in view. Names reach the page only through textContent.
const byId = (id) => document.getElementById(id);
const plan = JSON.parse(byId("plan").textContent);
const [chart, gantt, tooltip] = ["chart", "gantt", "tooltip"].map(byId);
const axis = timeAxis(plan.calendar);
const operations = plan.operations
  .map(([job, step, machine, start, end, critical, extras]) => ({ job, step, machine, start, end, critical, ...extras }))
  .sort((one, other) => one.start - other.start);
const horizon = 1.01 * (operations.reduce((last, { end, completion }) => Math.max(last, completion ?? end), 0) || 1);
const LETTER = 6.6, LONGEST_NAME = 24, CLOSEST_ZOOM = 1e-7;
const operationOf = new WeakMap();
let from = 0, span = horizon, margin = 0, width = 1, drag = null, bars = [];

function add(parent, tag, attributes, text) {
  const element = document.createElementNS(gantt.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

// Names such as SO-101 differ at their end, so the middle is left out.
const shorten = (name, letters, tail = Math.ceil(letters / 2)) =>
  name.length > letters ? name.slice(0, letters - 1 - tail) + "…" + name.slice(-tail) : name;
const toX = (time) => margin + Math.min(Math.max((time - from) / span, 0), 1) * width;
const lateBy = ({ job, end, completion }) => Math.max((completion ?? end) - (plan.jobs[job].due ?? Infinity), 0);
const inView = (start, end) => end > from && start < from + span;
const across = (start, end) => ({ x: toX(start), width: toX(end) - toX(start) });

function draw() {
  const byJob = byId("rows").value === "jobs";
  const names = byJob ? plan.jobs.map((job) => job.name) : plan.machines;
  const height = Math.min(Math.max(Math.floor(520 / names.length), 18), 44);
  gantt.setAttribute("height", names.length * height + 4);
  const longest = names.reduce((most, name) => Math.max(most, name.length), 2);
  margin = 16 + LETTER * Math.min(longest, LONGEST_NAME);
  width = Math.max(chart.clientWidth - margin, 1);
  const firstRow = Math.floor(chart.scrollTop / height);
  const lastRow = Math.min(firstRow + Math.ceil(chart.clientHeight / height), names.length - 1);
  const layout = { byJob, names, height, firstRow, lastRow };
  gantt.replaceChildren();
  drawGrid();
  drawBars(layout);
  drawRows(layout);
  if (plan.until && inView(plan.until, plan.until)) {
    add(gantt, "line", { class: "until", x1: toX(plan.until), x2: toX(plan.until), y2: "100%" });
  }
}

function drawGrid() {
  byId("axis").replaceChildren();
  for (const time of axis.ticks(from, from + span, Math.max(width / 125, 1))) {
    add(gantt, "line", { class: "grid", x1: toX(time), x2: toX(time), y2: "100%" });
    const label = axis.label(time), fits = toX(time) + LETTER * label.length <= margin + width;
    if (fits) add(byId("axis"), "text", { x: toX(time), y: 13 }, label);
  }
}

function drawRows({ byJob, names, height, firstRow, lastRow }) {
  for (let row = firstRow; row <= lastRow; row++) {
    const place = { x: margin - 8, y: (row + 0.5) * height + 2, "text-anchor": "end" };
    add(gantt, "text", place, shorten(names[row], LONGEST_NAME));
    const due = byJob ? plan.jobs[row].due : null;
    if (due !== null && due >= from && due <= from + span) {
      const [y1, y2] = [row * height + 2, (row + 1) * height + 2];
      add(gantt, "line", { class: "due", x1: toX(due), x2: toX(due), y1, y2 });
    }
  }
}

// The periods in view in which a machine is closed, in order and without overlaps.
function closedPeriods(machine) {
  const { every, repeated, once } = plan.closed[machine] ?? { every: 0, repeated: [], once: [] };
  const periods = [...once], merged = [];
  if (every && (span / every) * repeated.length < width) {  // or they are too narrow to see
    for (let cycle = Math.floor(from / every); cycle * every < from + span; cycle++) {
      for (const gap of repeated) periods.push(gap.map((edge) => cycle * every + edge));
    }
  }
  for (const [start, end] of periods.filter((period) => inView(...period)).sort((a, b) => a[0] - b[0])) {
    if (merged.length && start <= merged.at(-1)[1]) merged.at(-1)[1] = Math.max(merged.at(-1)[1], end);
    else merged.push([start, end]);
  }
  return merged;
}

function drawBars({ byJob, height: rowHeight, firstRow, lastRow }) {
  // Closed time veils the work that pauses for it.
  const [fills, veils, marks] = [0, 1, 2].map(() => add(gantt, "g", {}));
  const closed = new Map();
  const closedOn = (machine) => closed.get(machine) ?? closed.set(machine, closedPeriods(machine)).get(machine);
  for (let row = firstRow; row <= lastRow && !byJob; row++) {
    for (const period of closedOn(row)) {
      add(veils, "rect", { class: "closed", ...across(...period), y: row * rowHeight + 2, height: rowHeight });
    }
  }
  const showCritical = byId("show-critical").checked, height = 0.8 * rowHeight;
  const drawnUpTo = new Map();
  bars = [];
  for (const operation of operations) {
    const row = byJob ? operation.job : operation.machine;
    if (row < firstRow || row > lastRow) continue;
    const x = toX(operation.start), right = toX(operation.end), y = (row + 0.1) * rowHeight + 2;
    if (!byJob && operation.setup && x - toX(operation.setupStart) > 0.5) {
      const place = { ...across(operation.setupStart, operation.start), y: y + height / 4, height: height / 2 };
      operationOf.set(add(fills, "rect", { class: "setup", ...place }), operation);
    }
    if (byJob && operation.lag && toX(operation.end + operation.lag) - right > 2) {
      const middle = y + height / 2;
      add(marks, "line", { class: "lag", x1: right, x2: toX(operation.end + operation.lag), y1: middle, y2: middle });
    }
    if (!inView(operation.start, operation.end)) continue;
    // A bar within pixels that are painted already would cost time and show nothing.
    if (right - x < 2 && right <= drawnUpTo.get(row)) continue;
    drawnUpTo.set(row, Math.max(right, x + 2));
    const box = { x, y, height, width: right - x > 5 ? right - x - 1 : Math.max(right - x, 2) };
    const bar = add(fills, "rect", { ...box, class: "bar", fill: plan.jobs[operation.job].colour });
    operationOf.set(bar, operation);
    bars.push(bar);
    for (const [start, end] of byJob ? closedOn(operation.machine) : []) {
      if (start > operation.start && end < operation.end) add(veils, "rect", { ...box, class: "closed", ...across(start, end) });
    }
    if (operation.frozen) add(marks, "rect", { ...box, class: "frozen", height: 3 });
    if (lateBy(operation)) add(marks, "rect", { ...box, class: "late", y: y + height - 3, height: 3 });
    if (showCritical && operation.critical) add(marks, "rect", { ...box, class: "critical" });
    const name = byJob ? plan.machines[operation.machine] : plan.jobs[operation.job].name;
    const letters = Math.floor((box.width - 2) / LETTER);
    if (letters >= Math.min(name.length, 5)) {
      const place = { x: (x + right) / 2, y: y + height / 2, "text-anchor": "middle" };
      add(marks, "text", place, shorten(name, letters));
    }
  }
}

function describe(operation) {
  const { name, due, about } = plan.jobs[operation.job], { start, end } = operation;
  const lines = [
    `Job ${name}, step ${operation.label ?? operation.step}`,
    ...about,
    `Machine ${plan.machines[operation.machine]}`,
    `${axis.label(start)} to ${axis.label(end)} (takes ${axis.number(operation.work ?? end - start)})`,
  ];
  if (operation.setup) lines.push(`Setup of ${axis.number(operation.setup)}, from ${axis.label(operation.setupStart)}`);
  if (operation.lag) lines.push(`Then waits ${axis.number(operation.lag)}`);
  if (operation.frozen) lines.push("Frozen");
  if (due !== null) lines.push(`Due ${axis.label(due)}`);
  if (lateBy(operation)) lines.push(`Ends ${axis.number(lateBy(operation))} after the due date`);
  if (operation.critical) lines.push("On the critical path");
  return lines.join("\n");
}

function point(event) {
  const operation = drag ? undefined : operationOf.get(event.target);
  for (const bar of bars) {
    bar.classList.toggle("faded", Boolean(operation) && operationOf.get(bar).job !== operation.job);
  }
  tooltip.hidden = !operation;
  if (!operation) return;
  tooltip.textContent = describe(operation);
  tooltip.style.left = `${Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 20)}px`;
  tooltip.style.top = `${Math.min(event.clientY + 14, innerHeight - tooltip.offsetHeight - 8)}px`;
}

function view(newFrom, newSpan) {
  span = newSpan;
  from = Math.min(Math.max(newFrom, 0), horizon - span);
  tooltip.hidden = true;
  draw();
}

function zoom(factor, event) {
  const share = event ? (event.clientX - gantt.getBoundingClientRect().left - margin) / width : 0.5;
  const newSpan = Math.min(Math.max(span / factor, horizon * CLOSEST_ZOOM), horizon);
  view(from + share * (span - newSpan), newSpan);
}

byId("zoom-in").onclick = () => zoom(2);
byId("zoom-out").onclick = () => zoom(0.5);
byId("zoom-reset").onclick = () => view(0, horizon);
byId("rows").onchange = byId("show-critical").onchange = chart.onscroll = window.onresize = draw;
gantt.ondblclick = (event) => zoom(2, event);
gantt.onwheel = (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(event.deltaY < 0 ? 1.25 : 0.8, event);
};
gantt.onpointerdown = (event) => (drag = { x: event.clientX, from });
window.onpointerup = window.onpointercancel = () => (drag = null);
gantt.onpointerleave = point;
gantt.onpointermove = (event) =>
  drag ? view(drag.from - ((event.clientX - drag.x) / width) * span, span) : point(event);
draw();
