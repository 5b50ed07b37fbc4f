// The page's state, which is its address, and what is shown for it.

import { get, query } from "./api.js";
import { setUpChooser, showChooser } from "./chooser.js";
import { loadDecoders, setUpCurves, showCurves } from "./curves.js";
import { $, complain } from "./dom.js";
import { setUpFacts, showFacts } from "./facts.js";
import { setUpFrame, showFrame } from "./frame.js";
import { showOrder } from "./hasse.js";
import { setUpProof, showProof } from "./proof.js";

const VIEWS = ["order", "frame", "curves", "proof"];
const DEFAULTS = {
  code: "rm:1,4",
  pin: null,
  rule: "exact",
  view: "order",
  more: null,
  ebn0: "2",
  branches: "4",
  frame: null,
  decoders: "sc aut-sc:8 scl:8",
  range: "1:4",
  pi: null,
  start: null,
  step: "0",
};

let state = DEFAULTS;
let queue = Promise.resolve();
let waiting = 0;
const orders = new Map();

function readAddress() {
  const given = new URLSearchParams(location.search);
  const read = Object.fromEntries(Object.entries(DEFAULTS).map(([k, v]) => [k, given.get(k) ?? v]));
  return VIEWS.includes(read.view) ? read : { ...read, view: DEFAULTS.view };
}

function addressOf(values) {
  const telling = Object.entries(values).filter(([k, v]) => k === "code" || v !== DEFAULTS[k]);
  return `?${query(Object.fromEntries(telling))}`;
}

/** Fetch all that a state needs, and only then show it: a refused change leaves the page as it is. */
async function show({ seek, ...next }) {
  const describe = (code) => get("code", { code, rule: next.rule });
  const [code, pinned, trace, frame] = await Promise.all([
    describe(next.code),
    next.pin && describe(next.pin),
    next.view === "proof" && get("trace", { code: next.code, pi: next.pi, start: next.start }),
    next.view === "frame" && fetchFrame(next, seek),
    loadDecoders(),
  ]);
  if (!orders.has(code.n)) orders.set(code.n, await get(`order/${code.n}`));
  state = frame.number === undefined ? next : { ...next, frame: String(frame.number) };
  document.title = `${code.name} · polaraut`;
  $("#rule").value = state.rule;
  $("#swap").hidden = $("#unpin").hidden = !pinned;
  $("#pin").textContent = pinned ? "Pin" : "Pin to compare";
  for (const view of VIEWS) {
    $(`#${view}`).hidden = view !== state.view;
    $(`#tab-${view}`).ariaSelected = view === state.view;
    $(`#tab-${view}`).tabIndex = view === state.view ? 0 : -1;
  }
  if (waiting === 1) showChooser(state.code, code); // or else it would undo a newer choice
  showFacts(code, pinned, state.more !== null);
  showOrder(orders.get(code.n), code, toggle);
  showCurves(code, pinned, state);
  if (trace) showProof(trace, code, state.step);
  if (frame) showFrame(frame, state);
}

/** With no frame chosen yet, a rescued one. A code that has no frames gets the reason instead. */
function fetchFrame({ code, rule, ebn0, branches, frame }, seek) {
  const values = { code, rule, ebn0, branches, frame, seek: seek || frame === null ? 1 : null };
  return get("frame", values).catch((error) =>
    error.status === 400 ? error : Promise.reject(error),
  );
}

/** Run jobs one after another, so that quick clicks each build on the one before. */
function enqueue(job) {
  $("main").ariaBusy = ++waiting > 0;
  queue = queue
    .then(job)
    .then(
      () => complain(),
      (error) => complain(error.message),
    )
    .then(() => ($("main").ariaBusy = --waiting > 0));
}

/** Change the state by some values, or by those that a function makes of the state by then. */
function choose(change) {
  enqueue(async () => {
    const values = typeof change === "function" ? await change(state) : change;
    // A trace and a frame belong to their code, so another code starts from its own examples.
    const isNew = "code" in values && values.code !== state.code;
    const reset = isNew ? { pi: null, start: null, step: DEFAULTS.step, frame: null } : {};
    await show({ ...state, ...reset, ...values });
    if (addressOf(state) !== location.search) history.pushState(null, "", addressOf(state));
  });
}

/** Put into the address what a view has already shown by itself. */
function remember(values) {
  enqueue(() => history.replaceState(null, "", addressOf((state = { ...state, ...values }))));
}

function toggle(row) {
  choose(async ({ code }) => ({ code: (await get("code", { code, toggle: row })).name }));
}

/** Show the address. If it is refused, show what can be kept of it, and say why. */
function openAddress() {
  enqueue(async () => {
    const asked = readAddress();
    try {
      await show(asked);
    } catch (error) {
      await show({ ...DEFAULTS, code: asked.code }).catch(() => show(DEFAULTS));
      throw error;
    }
  });
}

for (const [index, view] of VIEWS.entries()) {
  const tab = $(`#tab-${view}`);
  tab.addEventListener("click", () => choose({ view }));
  tab.addEventListener("keydown", (event) => {
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined || event.altKey) return;
    event.preventDefault();
    const other = $(`#tab-${VIEWS.at(target % VIEWS.length)}`);
    other.focus();
    other.click();
  });
}
$("#rule").addEventListener("change", (event) => choose({ rule: event.target.value }));
$("#pin").addEventListener("click", () => choose(({ code }) => ({ pin: code })));
$("#swap").addEventListener("click", () =>
  choose(({ code, pin }) => ({ code: pin ?? code, pin: code })),
);
$("#unpin").addEventListener("click", () => {
  $("#pin").focus();
  choose({ pin: null });
});
addEventListener("popstate", openAddress);
setUpChooser((code) => choose({ code }));
setUpFacts(choose, remember);
setUpFrame(choose);
setUpCurves(remember);
setUpProof(choose, remember);
openAddress();
