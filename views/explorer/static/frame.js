// One noisy frame under an ensemble: each permutation, each candidate, and the winner.

import { $, counted, html, monomial, range, replace, svg } from "./dom.js";

const inputs = $("#noise").elements;
let choose, shown;

/** A drawing with one unit for each position, stretched to the width of its cell. */
const strip = (length, height, label, ...parts) =>
  svg(
    "svg",
    {
      class: "strip",
      viewBox: `0 0 ${length} ${height}`,
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": label,
    },
    parts,
  );

/** The LLRs in the order of a table: taller where they are surer, orange where they mislead. */
function bars(support, table) {
  const most = Math.max(...support.map(Math.abs)) || 1;
  const misled = table.flatMap((from, j) => (support[from] < 0 ? [j] : []));
  const rects = table.map((from, j) => {
    const height = 2 + (8 * Math.abs(support[from])) / most;
    const kind = support[from] < 0 ? "wrong" : "";
    return svg("rect", { x: j + 0.08, y: 10 - height, width: 0.84, height, class: kind });
  });
  return strip(table.length, 10, `Wrong signs at positions: ${misled.join(", ") || "none"}`, rects);
}

function candidate({ table, wrong }) {
  const cell = (j) => {
    const kind = wrong.includes(j) ? "wrong" : "right";
    return svg("rect", { x: j + 0.08, y: 2, width: 0.84, height: 6, class: kind });
  };
  return strip(table.length, 10, counted(wrong.length, "wrong bit"), range(table.length).map(cell));
}

/** The map as the images of the variables, in their order. */
function images({ matrix, translation }) {
  const sums = matrix.map((row, i) => {
    const terms = row.flatMap((entry, j) => (entry ? [[j]] : []));
    const all = translation[i] ? [...terms, []] : terms;
    return html(
      "span",
      { class: "sum" },
      all.map((term, k) => [k > 0 && "+", monomial(term)]),
    );
  });
  return sums.map((sum, i) => [i > 0 && ", ", sum]);
}

function line(frame, branch, number) {
  const won = number === frame.winner;
  const verdict = branch.wrong.length ? counted(branch.wrong.length, "wrong bit") : "the word sent";
  return html(
    "li",
    { class: won ? "winner" : "" },
    html(
      "div",
      { class: "map" },
      html("b", {}, number ? `Branch ${number}` : "Plain SC"),
      html("small", {}, images(branch)),
    ),
    bars(frame.support, branch.table),
    candidate(branch),
    html(
      "div",
      { class: "cost" },
      html("b", {}, branch.cost.toFixed(1), won && " wins"),
      html("small", {}, verdict),
    ),
  );
}

function story({ number, searched, support, branches, winner }) {
  const flipped = counted(support.filter((llr) => llr < 0).length, "sign");
  const [plain, best] = [0, winner].map((k) => !branches[k].wrong.length);
  const outcome = plain
    ? best
      ? "Plain SC already finds the word sent."
      : "Plain SC finds the word sent, but a wrong word is likelier."
    : best
      ? `Plain SC fails, and branch ${winner} rescues the frame.`
      : "The ensemble fails too.";
  const none = searched ? `None of the next ${searched} frames is rescued. ` : "";
  return `${none}The noise of frame ${number} has flipped ${flipped}. ${outcome}`;
}

/** Show a frame, or the error that stands in its place. */
export function showFrame(frame, state) {
  [inputs.ebn0.value, inputs.branches.value, shown] = [state.ebn0, state.branches, frame];
  $("#branches").hidden = frame instanceof Error;
  $("#story").textContent = frame instanceof Error ? frame.message : story(frame);
  if (frame instanceof Error) return;
  replace(
    $("#branches ol"),
    frame.branches.map((branch, number) => line(frame, branch, number)),
  );
}

export function setUpFrame(onChoice) {
  choose = onChoice;
  const following = () => String((shown.number ?? -1) + 1);
  $("#noise").addEventListener("submit", (event) => event.preventDefault());
  $("#noise").addEventListener("change", ({ target }) => choose({ [target.name]: target.value }));
  $("#another").addEventListener("click", () => choose(() => ({ frame: following() })));
  $("#rescue").addEventListener("click", () => choose(() => ({ frame: following(), seek: true })));
}
