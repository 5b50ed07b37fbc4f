// The simulation: which curves are wanted, and asking for one short slice after another.

import { get, post } from "./api.js";
import { drawChart, sample } from "./chart.js";
import { $, grouped, html, range, replace } from "./dom.js";

const SIZES = [2, 4, 8, 16, 32];
const KINDS = ["sc", "aut", "scl"];
const STEP_DB = 0.5;
const SLOW_MILLISECONDS = 2500;

const form = $("#study");
const inputs = form.elements;
// Every curve of this visit, so that a code that comes back has its points still.
const measured = new Map();
let codes = [];
let families, rule, places, limits;
let running = false;
let looping = false;

/** The ticked families, then the ensemble again with maps from LTA. A kind picks a curve's look. */
function decoders() {
  const all = families.map(({ family, title }, index) => {
    const size = inputs[`${family}-size`]?.value;
    const decoder = size ? `${family}:${size}` : family;
    const kind = KINDS[index % KINDS.length];
    return { box: family, kind, decoder, label: title.replace("{}", size) };
  });
  const { decoder, label } = all.find(({ box }) => box === "aut-sc");
  all.push({ box: "lta", kind: "lta", decoder: `${decoder},from=lta`, label: `${label}, LTA` });
  return all.filter(({ box }) => inputs[box].checked);
}

/** A family's tick box, and the choice of its size if it has one. */
function control({ family, title, size }) {
  const box = html("input", { type: "checkbox", name: family, checked: "" });
  const options = SIZES.map((n) => new Option(`${size}: ${n}`, n, false, n === 8));
  return html(
    "div",
    {},
    html("label", {}, box, ` ${title.replace("-{}", "")}`),
    size && [" ", html("select", { name: `${family}-size`, "aria-label": size }, options)],
  );
}

/** The curves on display, each with its points along the axis. */
function wanted() {
  return codes.flatMap(({ code, size, role }) =>
    decoders().map((one) => {
      const key = [code, one.decoder, rule].join(" ");
      if (!measured.has(key)) measured.set(key, { byPlace: new Map() });
      const record = measured.get(key);
      const points = places.map((db) => {
        if (!record.byPlace.has(db))
          record.byPlace.set(db, { db, frames: 0, block_errors: 0, slices: 0 });
        return record.byPlace.get(db);
      });
      // Past a point that ended with no errors, there is nothing more to see.
      const clean = points.findIndex((point) => point.finished && !point.block_errors);
      return {
        ...one,
        code,
        size,
        role,
        record,
        points: clean < 0 ? points : points.slice(0, clean + 1),
      };
    }),
  );
}

/** The open points, those with the fewest slices first, so that all curves grow together. */
function openPoints() {
  return wanted()
    .filter(({ record }) => !record.refused)
    .flatMap((curve) => curve.points.filter((p) => !p.finished).map((point) => ({ curve, point })))
    .sort((a, b) => a.point.slices - b.point.slices || a.point.db - b.point.db);
}

async function measureSlice({ curve, point }) {
  const { code, decoder, record } = curve;
  const { db: ebn0_db, frames, block_errors } = point;
  try {
    const answer = await post("measure", { code, decoder, rule, ebn0_db, frames, block_errors });
    Object.assign(point, answer, { slices: point.slices + 1 });
    [record.note, limits] = [answer.note, answer.limits];
  } catch (error) {
    if (error.status === 400) Object.assign(record, { refused: true, note: error.message });
    else if (error.status !== 429) throw error;
  }
}

async function loop() {
  let failure;
  looping = true;
  while (running && openPoints().length) {
    const slow = setTimeout(
      say,
      SLOW_MILLISECONDS,
      "Compiling the decoder for this processor, once only…",
    );
    await measureSlice(openPoints()[0]).catch((error) => ([failure, running] = [error, false]));
    clearTimeout(slow);
    draw();
  }
  running = looping = false;
  draw();
  if (failure) say(failure.message);
}

function say(message) {
  if ($("#progress").textContent !== message) $("#progress").textContent = message;
}

function progress(curves) {
  if (!curves.length) return "Choose a decoder.";
  if (running) return "Simulating. A point is hollow until it is finished.";
  if (openPoints().length || !limits)
    return codes.length > 1 ? "" : "Pin a code to compare another with it.";
  return `Finished: ${limits.errors} errors or ${grouped(limits.frames)} frames a point, with 95 % intervals.`;
}

function drawCounts(curves) {
  const lines = curves.flatMap(({ label, size, role, points }) =>
    points
      .filter((point) => point.frames)
      .map((point) => {
        const cells = [label, size, point.db, point.block_errors, grouped(point.frames)];
        return html(
          "tr",
          { class: role },
          cells.map((cell) => html("td", {}, cell)),
        );
      }),
  );
  replace($("#counts tbody"), lines);
  $("#counts").hidden = !lines.length;
  if (!lines.length) return;
  const options = `--ebn0=${places[0]}:${places.at(-1)}:${STEP_DB} --rule ${rule} --errors ${limits.errors} --frames ${limits.frames}`;
  const commands = codes.map(({ code }) => {
    const own = curves.filter((curve) => curve.code === code && !curve.record.refused);
    return (
      own.length &&
      `polaraut simulate ${code} ${own.map((c) => `--decoder ${c.decoder}`).join(" ")} ${options}`
    );
  });
  $("#command").textContent = commands.filter(Boolean).join("\n");
}

function draw() {
  const curves = wanted();
  const key = ({ kind, label, record }) =>
    html("div", {}, sample(kind), label, record.note && html("small", {}, ` · ${record.note}`));
  const keys = codes.map(({ code, role }) =>
    html(
      "div",
      { class: role },
      html("h2", {}, code),
      curves.filter((c) => c.role === role).map(key),
    ),
  );
  replace($("#legend"), keys);
  drawChart(curves, places);
  drawCounts(curves);
  $("#run").textContent = running ? "Stop" : "Simulate";
  say(progress(curves));
}

function readPlaces() {
  if (!form.checkValidity()) return;
  const [low, high] = [inputs.low.valueAsNumber, inputs.high.valueAsNumber].sort((a, b) => a - b);
  places = range((high - low) / STEP_DB + 1).map((k) => low + k * STEP_DB);
}

/** Ask the server, once, which decoders there are. */
export async function loadDecoders() {
  if (families) return;
  families = await get("decoders");
  $("#study legend").after(...families.map(control));
}

/** Tick the decoders and set the range that an address names. What is not on offer is left out. */
function setForm(state) {
  for (const box of form.querySelectorAll("[type=checkbox]")) box.checked = false;
  for (const name of state.decoders.split(" ")) {
    const [, family, size, lta] = name.match(/^([a-z-]+)(?::(\d+))?(,from=lta)?$/) ?? [];
    if (!families.some((offered) => offered.family === family)) continue;
    inputs[lta ? "lta" : family].checked = true;
    if (SIZES.includes(Number(size)) && inputs[`${family}-size`])
      inputs[`${family}-size`].value = size;
  }
  const [low, high = low] = state.range.split(":");
  [inputs.low.value, inputs.high.value] = [low, high];
  readPlaces();
}

export function showCurves(code, pinned, state) {
  const entry = ({ name, length, dimension }, role) => ({
    code: name,
    size: `(${length},${dimension})`,
    role,
  });
  codes = [entry(code, "current")];
  if (pinned && pinned.name !== code.name) codes.push(entry(pinned, "pinned"));
  rule = state.rule;
  setForm(state);
  draw();
}

export function setUpCurves(remember) {
  readPlaces();
  form.addEventListener("change", () => {
    readPlaces();
    draw();
    const names = decoders().map(({ decoder }) => decoder);
    remember({ decoders: names.join(" "), range: `${places[0]}:${places.at(-1)}` });
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    running = !running;
    draw();
    if (running && !looping) loop();
  });
}
