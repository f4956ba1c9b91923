// The life map of a run's report. Users' text reaches the page only through textContent and fillText.
"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("map-data").textContent);
const decoded = (text, Type) => new Type(Uint8Array.from(atob(text), (char) => char.charCodeAt(0)).buffer);
const points = decoded(data.points, Float32Array);
const polygons = decoded(data.polygons, Int32Array);
const region = data.region && decoded(data.region, Int32Array);
const fields = data.fields.map((field) => ({ ...field, values: decoded(field.values, Float32Array) }));
const cellCount = polygons.length / data.corners;
const canvas = byId("map");
const SPOT_RADIUS = 9;
const size = [0, 1].map((axis) => points.reduce((most, value, at) => (at % 2 === axis ? Math.max(most, value) : most), 0) || 1);
const hasAxes = data.labels.some(Boolean);
const margin = hasAxes ? { left: 62, right: 12, top: 12, bottom: 42 } : { left: 12, right: 12, top: 12, bottom: 12 };

// `centre` is measured from data.origin, as the points are.
const view = { field: fields[0], zoom: 1, centre: [size[0] / 2, size[1] / 2], spot: -1 };

function number(value, digits = 3) {
  if (Number.isNaN(value)) return "not assessed";
  if (!Number.isFinite(value)) return "unlimited";
  const short = Number(value.toPrecision(digits));
  if (short && (Math.abs(short) < 1e-3 || Math.abs(short) >= 1e7)) return short.toExponential().replace("+", "");
  return short.toLocaleString("en-US", { maximumFractionDigits: 12 });
}

function element(parent, tag, text = "") {
  return Object.assign(parent.appendChild(document.createElement(tag)), { textContent: text });
}

// A canvas's pen in CSS pixels, sharp on any screen.
function penOf(target, height) {
  target.style.height = `${height}px`;
  target.width = target.clientWidth * devicePixelRatio;
  target.height = height * devicePixelRatio;
  const pen = target.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "12px system-ui, sans-serif";
  return pen;
}

// Where values lie on a canvas: `middle` is shown at the centre of the box, at `scale` pixels a unit.
function frameOf(width, height, edges, middle, scaleFor) {
  const box = { left: edges.left, top: edges.top, width: width - edges.left - edges.right, height: height - edges.top - edges.bottom };
  const scale = scaleFor(box);
  const centre = [box.left + box.width / 2, box.top + box.height / 2];
  return {
    box,
    scale,
    toScreen: (x, y) => [centre[0] + (x - middle[0]) * scale[0], centre[1] - (y - middle[1]) * scale[1]],
    toValue: (x, y) => [middle[0] + (x - centre[0]) / scale[0], middle[1] - (y - centre[1]) / scale[1]],
  };
}

function mapHeight() {
  const natural = data.equalAspect ? ((canvas.clientWidth - margin.left - margin.right) * size[1]) / size[0] : 400;
  return Math.round(Math.min(Math.max(natural + margin.top + margin.bottom, 260), 560));
}

function mapFrame() {
  return frameOf(canvas.clientWidth, mapHeight(), margin, view.centre, (box) => {
    const fit = [box.width / size[0], box.height / size[1]].map((scale) => 0.94 * view.zoom * scale);
    return data.equalAspect ? fit.fill(Math.min(...fit)) : fit;
  });
}

function ticks(low, high) {
  const rough = (high - low) / 6;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => (first + at) * step + 0);
}

function drawAxes(pen, frame, labels, origin = [0, 0]) {
  const { left, top, width, height } = frame.box;
  const [low, high] = [frame.toValue(left, top + height), frame.toValue(left + width, top)];
  Object.assign(pen, { strokeStyle: "#b8bfc9", fillStyle: "#1c2430", lineWidth: 1, textAlign: "center", textBaseline: "middle" });
  pen.strokeRect(left, top, width, height);
  for (const x of ticks(low[0] + origin[0], high[0] + origin[0])) {
    pen.fillText(number(x, 7), frame.toScreen(x - origin[0], 0)[0], top + height + 11);
  }
  pen.fillText(labels[0], left + width / 2, top + height + 30);
  pen.save();
  pen.rotate(-Math.PI / 2);
  pen.fillText(labels[1], -top - height / 2, 8);
  pen.restore();
  pen.textAlign = "right";
  for (const y of ticks(low[1] + origin[1], high[1] + origin[1])) {
    pen.fillText(number(y, 7), left - 4, frame.toScreen(0, y - origin[1])[1]);
  }
}

const shadesOf = (field) => data.colours[field.isLife ? "life" : "other"];

function colourOf(field, value) {
  if (Number.isNaN(value)) return data.colours.notAssessed;
  if (!Number.isFinite(value)) return data.colours.unlimited;
  const [low, high] = field.range;
  const share = field.isLife ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  return shadesOf(field)[Math.round(Math.min(Math.max(share || 0, 0), 1) * (shadesOf(field).length - 1))];
}

function cornersOf(cell) {
  const nodes = polygons.subarray(cell * data.corners, (cell + 1) * data.corners);
  return Array.from(nodes, (node) => [points[2 * node], points[2 * node + 1]]);
}

const spotOnScreen = (frame, spot) => frame.toScreen(spot.point[0] - data.origin[0], spot.point[1] - data.origin[1]);

// In the cells' own order, since a solid's faces come from far to near.
function drawCells(pen, frame) {
  pen.lineWidth = 0.6;
  for (let cell = 0; cell < cellCount; cell++) {
    pen.beginPath();
    for (const corner of cornersOf(cell)) pen.lineTo(...frame.toScreen(...corner));
    pen.closePath();
    pen.fillStyle = colourOf(view.field, view.field.values[cell]);
    pen.strokeStyle = view.zoom > 3 ? "#0004" : pen.fillStyle;
    pen.fill();
    pen.stroke();
  }
}

function drawSpots(pen, frame) {
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineWidth: 1.2, strokeStyle: "#1c2430" });
  for (let at = data.spots.length - 1; at >= 0; at--) {
    const place = spotOnScreen(frame, data.spots[at]);
    pen.beginPath();
    pen.arc(...place, SPOT_RADIUS, 0, 2 * Math.PI);
    pen.fillStyle = at === view.spot ? "#1c2430" : "#ffffffb0";
    pen.fill();
    pen.stroke();
    pen.fillStyle = at === view.spot ? "#fff" : "#1c2430";
    pen.fillText(at + 1, ...place);
  }
}

function drawMap() {
  const [pen, frame] = [penOf(canvas, mapHeight()), mapFrame()];
  if (hasAxes) drawAxes(pen, frame, data.labels, data.origin);
  pen.beginPath();
  pen.rect(frame.box.left, frame.box.top, frame.box.width, frame.box.height);
  pen.clip();
  drawCells(pen, frame);
  drawSpots(pen, frame);
}

let isWaitingToDraw = false;
function drawSoon() {
  if (isWaitingToDraw) return;
  isWaitingToDraw = true;
  requestAnimationFrame(() => {
    isWaitingToDraw = false;
    drawMap();
  });
}

function showColourBar() {
  const { range: [low, high], isLife, values } = view.field;
  const hasScale = values.some(Number.isFinite);
  byId("map-bar").hidden = !hasScale;
  byId("map-shades").style.background = `linear-gradient(to right, ${shadesOf(view.field).join()})`;
  byId("map-ticks").replaceChildren();
  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    const isOpenEnd = share === 1 && values.some((value) => Number.isFinite(value) && value > 1.001 * Math.abs(high));
    const value = isLife ? low * (high / low) ** share : low + share * (high - low);
    element(byId("map-ticks"), "span", (isOpenEnd ? "≥ " : "") + number(value, isLife && high > 2 * low ? 2 : 3));
  }
  const notes = [
    !hasScale && "No point has a finite value.",
    values.includes(Infinity) && "Pale grey is unlimited.",
    values.includes(NaN) && "Dark grey is not assessed.",
  ];
  byId("map-legend").textContent = notes.filter(Boolean).join(" ");
}

// The last drawn, and so the nearest. A ray to the right crosses a cell's edges an odd number of times.
function cellAt([x, y]) {
  for (let cell = cellCount - 1; cell >= 0; cell--) {
    let isInside = false;
    for (let at = 0; at < data.corners; at++) {
      const [from, to] = [at, (at + 1) % data.corners].map((corner) => 2 * polygons[cell * data.corners + corner]);
      if (points[from + 1] > y === points[to + 1] > y) continue;
      const share = (y - points[from + 1]) / (points[to + 1] - points[from + 1]);
      if (x < points[from] + share * (points[to] - points[from])) isInside = !isInside;
    }
    if (isInside) return cell;
  }
  return -1;
}

function spotAt(event) {
  const reach = data.spots.map((spot) => {
    const [x, y] = spotOnScreen(mapFrame(), spot);
    return Math.hypot(x - event.offsetX, y - event.offsetY);
  });
  return Math.min(...reach) <= SPOT_RADIUS + 2 ? reach.indexOf(Math.min(...reach)) : -1;
}

function readOut(event) {
  const place = mapFrame().toValue(event.offsetX, event.offsetY);
  const cell = cellAt(place);
  const parts = cell < 0 ? [] : [
    region && data.regions[region[cell]],
    `${view.field.title}: ${number(view.field.values[cell], view.field.isLife ? 2 : 3)}`,
    ...data.labels.map((label, axis) => label && `${label}: ${number(place[axis] + data.origin[axis], 4)}`),
  ];
  byId("map-readout").textContent = parts.filter(Boolean).join(" · ");
  canvas.style.cursor = spotAt(event) < 0 ? "crosshair" : "pointer";
}

function drawColumn(target, x, y) {
  const spans = [x, y].map(({ values }) => {
    const finite = values.filter(Number.isFinite);
    const [low, high] = finite.length ? [Math.min(...finite), Math.max(...finite)] : [0, 1];
    const isFlat = high - low <= 1e-6 * Math.abs(high);
    return { middle: (low + high) / 2, width: 1.08 * (isFlat ? Math.abs(high) || 1 : high - low) };
  });
  const pen = penOf(target, 230);
  const frame = frameOf(target.clientWidth, 230, { left: 78, right: 12, top: 8, bottom: 42 }, spans.map((span) => span.middle),
    (box) => [box.width / spans[0].width, box.height / spans[1].width]);
  drawAxes(pen, frame, [x.title, y.title]);
  pen.beginPath();
  x.values.forEach((value, row) => pen.lineTo(...frame.toScreen(value, y.values[row])));
  Object.assign(pen, { strokeStyle: "#c0392b", lineWidth: 1.6 });
  pen.stroke();
}

const titleOf = (spot, at) => (spot.label === `${at + 1}` ? spot.label : `${at + 1}: ${spot.label}`);

function showCycle() {
  const spot = data.spots[view.spot];
  if (!spot) return;
  const [x, ...columns] = spot.cycle.map((column) => ({ ...column, values: decoded(column.values, Float64Array) }));
  byId("cycle").hidden = false;
  byId("cycle-title").textContent = `Hot spot ${titleOf(spot, view.spot)}`;
  byId("cycle-plots").replaceChildren();
  for (const column of columns) {
    const target = element(byId("cycle-plots"), "canvas");
    target.setAttribute("aria-label", `${column.title} against ${x.title}`);
    drawColumn(target, x, column);
  }
}

function choose(spot) {
  view.spot = spot;
  showCycle();
  drawSoon();
}

// In a map that is zoomed, the hot spot may be out of sight.
function goTo(spot) {
  if (view.zoom > 1) view.centre = data.spots[spot].point.map((value, axis) => value - data.origin[axis]);
  choose(spot);
}

// The place under the pointer stays where it is.
function zoom(factor, event) {
  const place = event ? mapFrame().toValue(event.offsetX, event.offsetY) : view.centre;
  const before = view.zoom;
  view.zoom = Math.min(Math.max(before * factor, 1), 2000);
  view.centre = place.map((value, axis) => value + ((view.centre[axis] - value) * before) / view.zoom);
  drawSoon();
}

let drag = null;
canvas.onpointerdown = (event) => {
  drag = { from: [event.offsetX, event.offsetY], centre: view.centre, hasMoved: false };
  canvas.setPointerCapture(event.pointerId);
};
canvas.onpointermove = (event) => {
  if (!drag) return readOut(event);
  const [dx, dy, { scale }] = [event.offsetX - drag.from[0], event.offsetY - drag.from[1], mapFrame()];
  drag.hasMoved ||= Math.hypot(dx, dy) > 4;
  if (!drag.hasMoved) return;
  view.centre = [drag.centre[0] - dx / scale[0], drag.centre[1] + dy / scale[1]];
  drawSoon();
};
canvas.onpointerup = (event) => {
  if (drag && !drag.hasMoved && spotAt(event) >= 0) choose(spotAt(event));
  drag = null;
  readOut(event);
};
canvas.onpointercancel = () => (drag = null);
canvas.ondblclick = (event) => zoom(2, event);
// A bare wheel scrolls the page, until the reader has zoomed in.
canvas.addEventListener("wheel", (event) => {
  if (!(event.ctrlKey || event.metaKey || view.zoom > 1)) return;
  event.preventDefault();
  zoom(event.deltaY < 0 ? 1.25 : 0.8, event);
}, { passive: false });
byId("map-in").onclick = () => zoom(2);
byId("map-out").onclick = () => zoom(0.5);
byId("map-whole").onclick = () => {
  Object.assign(view, { zoom: 1, centre: [size[0] / 2, size[1] / 2] });
  drawSoon();
};
byId("map-field").onchange = (event) => {
  view.field = fields[event.target.selectedIndex];
  byId("map-readout").textContent = "";
  showColourBar();
  drawSoon();
};
window.onresize = () => {
  drawSoon();
  showCycle();
};

for (const field of fields) element(byId("map-field"), "option", field.title);
data.spots.forEach((spot, at) => (element(byId("map-spots"), "button", titleOf(spot, at)).onclick = () => goTo(at)));
byId("explorer").hidden = false;
showColourBar();
drawMap();
