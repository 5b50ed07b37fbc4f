// Error rates on a logarithmic axis, with their intervals.

import { $, isPhone, range, replace, svg } from "./dom.js";

const [WIDTH, HEIGHT] = isPhone.matches ? [470, 480] : [920, 520];
const BOX = { left: 78, right: WIDTH - 24, top: 18, bottom: HEIGHT - 56 };
const MARKERS = {
  sc: "M-4.5,0a4.5,4.5 0 1 0 9,0a4.5,4.5 0 1 0-9,0",
  aut: "M-4,-4h8v8h-8z",
  scl: "M0,-5.5l5.5,5.5l-5.5,5.5l-5.5,-5.5z",
  lta: "M-6,-6l12,12m0,-12l-12,12",
  limit: "M-5,-4h10l-5,9z",
};

const marker = (kind, x, y, filled = true) =>
  svg("path", { d: MARKERS[kind], transform: `translate(${x},${y})`, class: filled ? "" : "open" });

/** A curve's line and marker, for the legend. */
export function sample(kind) {
  const line = svg("polyline", { points: "0,8 50,8" });
  return svg("svg", { class: `curve ${kind}`, viewBox: "0 0 50 16" }, line, marker(kind, 25, 8));
}

function axes(places, decades, x, y) {
  const level = (rate, kind) =>
    svg("line", { class: kind, x1: BOX.left, x2: BOX.right, y1: y(rate), y2: y(rate) });
  const power = (k) => (k ? ["10", svg("tspan", { dy: -6, "font-size": "75%" }, `−${k}`)] : "1");
  const middle = (BOX.top + BOX.bottom) / 2;
  return [
    range(decades).map((k) => range(8).map((m) => level((m + 2) / 10 ** (k + 1), "grid minor"))),
    range(decades + 1).map((k) => [
      level(10 ** -k, "grid"),
      svg("text", { class: "left", x: BOX.left - 9, y: y(10 ** -k) }, power(k)),
    ]),
    places.map((db) => [
      svg("line", { class: "grid", x1: x(db), x2: x(db), y1: BOX.top, y2: BOX.bottom }),
      (places.length < 16 || db % 1 === 0) && svg("text", { x: x(db), y: BOX.bottom + 16 }, db),
    ]),
    svg("text", { class: "label", x: (BOX.left + BOX.right) / 2, y: HEIGHT - 14 }, "Eb/N0 [dB]"),
    svg(
      "text",
      { class: "label", transform: `translate(16,${middle}) rotate(-90)` },
      "Block error rate",
    ),
  ];
}

/** A point is hollow until it is finished. With no errors, it is a triangle at its upper limit. */
function trace({ role, kind, points }, x, y) {
  const seen = points.filter((point) => point.block_errors);
  const limits = points.filter((point) => point.finished && !point.block_errors);
  return svg(
    "g",
    { class: `curve ${role} ${kind}` },
    svg("polyline", { points: seen.map((p) => `${x(p.db)},${y(p.bler)}`).join(" ") }),
    seen.map((p) => svg("line", { x1: x(p.db), x2: x(p.db), y1: y(p.ci_low), y2: y(p.ci_high) })),
    seen.map((p) => marker(kind, x(p.db), y(p.bler), p.finished)),
    limits.map((p) => marker("limit", x(p.db), y(p.ci_high), false)),
  );
}

export function drawChart(curves, places) {
  const shown = curves.flatMap(({ points }) => points).filter((p) => p.block_errors || p.finished);
  const decades = Math.max(4, ...shown.map((p) => Math.ceil(-Math.log10(p.bler || p.ci_high))));
  const [low, high] = [places[0] - 0.1, places.at(-1) + 0.1];
  const x = (db) => BOX.left + ((db - low) / (high - low)) * (BOX.right - BOX.left);
  const y = (rate) => BOX.top + Math.min(1, -Math.log10(rate) / decades) * (BOX.bottom - BOX.top);
  $("#chart").setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  replace(
    $("#chart"),
    axes(places, decades, x, y),
    curves.toReversed().map((c) => trace(c, x, y)),
  );
}
