// The table of invariants: one line for the code, and one for the pinned code.

import { $, counted, grouped, html, monomial, range, replace, svg } from "./dom.js";

let choose;

/** A value over a remark. Either may be cut short, until the table is unfolded. */
function entry(value, remark, whole = value) {
  const size = typeof value === "string" && value.length > 12 ? "long" : "";
  return html(
    "div",
    { title: whole },
    html("b", { class: size }, value),
    html("small", {}, remark),
  );
}

function large(count, remark) {
  if (count.length <= 9) return entry(grouped(count), remark);
  const [mantissa, exponent] = Number(count).toExponential(2).split("e+");
  const rounded = [`${mantissa} × 10`, html("sup", {}, exponent)];
  return entry(rounded, remark ?? grouped(count), grouped(count));
}

/** The shape of the matrices of BLTA. */
function matrix(profile) {
  const blockOf = profile.flatMap((size, block) => Array(size).fill(block));
  const n = blockOf.length;
  const cells = range(n * n).map((cell) => {
    const [x, y] = [cell % n, Math.floor(cell / n)];
    const kind = ["free", "invertible", "zero"][Math.sign(blockOf[x] - blockOf[y]) + 1];
    return svg("rect", { x, y, width: 0.88, height: 0.88, class: kind });
  });
  return svg("svg", { class: "matrix", viewBox: `0 0 ${n} ${n}`, "aria-hidden": true }, cells);
}

function line(code, role) {
  const cell = (fact, ...content) =>
    html("td", { "data-fact": fact, "data-title": $(`#title-${fact}`).textContent }, content);
  const rate = `rate ${(code.dimension / code.length).toFixed(3)}`;
  const words = code.min_weight_count && counted(code.min_weight_count, "word");
  const distance = cell("distance", entry(`${code.min_distance ?? "–"}`, words));
  const head = [
    html(
      "th",
      { scope: "row" },
      entry(code.name, role === "pinned" ? role : `length ${code.length}`),
    ),
    cell("dimension", entry(`${code.dimension}`, rate)),
  ];
  if (!code.decreasing) {
    const [has, lacks] = code.violation;
    const reason = `It has row ${has} but lacks the more reliable row ${lacks}.`;
    const mend = html("button", { type: "button" }, "Add the missing rows");
    mend.addEventListener("click", () => {
      $("#pin").focus(); // this button is about to go
      choose({ code: code.closure });
    });
    const notice = html(
      "div",
      { class: "beside" },
      entry(["Not decreasing"], reason),
      role === "current" && mend,
    );
    const wide = html("td", { colspan: 3 }, notice);
    return html("tr", { class: role }, head, wide, distance, cell("classes", entry("–")));
  }
  const generators = code.generator_variables.map((f, k) => [k > 0 && ", ", monomial(f)]);
  const absorbed = `SC absorbs ${code.absorbed_profile.some((size) => size > 1) ? `[${code.absorbed_profile}]` : "LTA only"}`;
  const group =
    code.profile.length === code.n ? "LTA" : code.profile.length > 1 ? "BLTA" : "all affine maps";
  return html(
    "tr",
    { class: role },
    head,
    cell("generators", entry(code.generators.join(", ") || "none", generators)),
    cell(
      "blocks",
      html(
        "div",
        { class: "beside" },
        matrix(code.profile),
        entry(code.profile.join(code.profile.length > 4 ? "," : ", "), group),
      ),
    ),
    cell("order", large(code.affine_order)),
    distance,
    cell("classes", large(code.class_count, absorbed)),
  );
}

function unfold(isOpen) {
  $("#facts").classList.toggle("unfolded", isOpen);
  $("#unfold").ariaExpanded = isOpen;
  $("#unfold").textContent = isOpen ? "less" : "more";
}

export function setUpFacts(onChoice, remember) {
  choose = onChoice;
  $("#unfold").addEventListener("click", () => {
    const isOpen = $("#unfold").ariaExpanded !== "true";
    unfold(isOpen);
    remember({ more: isOpen ? "1" : null });
  });
}

export function showFacts(code, pinned, isOpen) {
  unfold(isOpen);
  replace($("#facts tbody"), line(code, "current"), pinned && line(pinned, "pinned"));
  const blocks = code.decreasing ? `blocks ${code.profile.join(", ")}` : "not decreasing";
  const summary = `${code.name}: dimension ${code.dimension}, ${blocks}`;
  if ($("#announcement").textContent !== summary) $("#announcement").textContent = summary;
}
