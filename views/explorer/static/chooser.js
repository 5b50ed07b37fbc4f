// The controls that spell a code's name, such as bec:128,64,0.3.

import { $, html, range, replace } from "./dom.js";

const MAX_VARIABLES = 10;
// For each construction, the fields of its name.
const FIELDS = new Map([
  ["rm", ["order", "n"]],
  ["bhattacharyya", ["size", "dimension", "design"]],
  ["bec", ["size", "dimension", "erasure"]],
  ["ga", ["size", "dimension", "design"]],
  ["pw", ["size", "dimension"]],
  ["5g", ["size", "dimension"]],
]);

const inputs = $("#chooser").elements;
const nameInput = $("#namer input");
let size = 1;

export function setUpChooser(choose) {
  replace(
    inputs.size,
    range(MAX_VARIABLES).map((i) => html("option", {}, 2 << i)),
  );
  $("#chooser").addEventListener("change", (event) => {
    const n = Math.log2(inputs.size.value);
    if (event.target === inputs.size) {
      // Another length keeps the rate. A code made by hand has no longer form, so it gives way.
      inputs.dimension.value = Math.round((inputs.dimension.value * inputs.size.value) / size);
      inputs.order.value = Math.min(inputs.order.value, n);
      size = Number(inputs.size.value);
    }
    const family = FIELDS.has(inputs.family.value) ? inputs.family.value : "bhattacharyya";
    const values = FIELDS.get(family).map((field) => (field === "n" ? n : inputs[field].value));
    choose(`${family}:${values}`);
  });
  $("#chooser").addEventListener("submit", (event) => event.preventDefault());
  $("#namer").addEventListener("submit", (event) => event.preventDefault());
  nameInput.addEventListener("change", () => choose(nameInput.value.trim()));
}

/** Set the controls to the name that was chosen, and to the code that it stands for. */
export function showChooser(name, code) {
  const [family, rest = ""] = name.trim().toLowerCase().split(":");
  const fields = FIELDS.get(family) ?? [];
  nameInput.value = name;
  inputs.family.value = FIELDS.has(family) ? family : "hand";
  inputs.order.value = Math.floor((code.n - 1) / 2);
  for (const [k, value] of rest.split(",").entries()) {
    if (inputs[fields[k]]) inputs[fields[k]].value = Number(value);
  }
  inputs.size.value = inputs.dimension.max = size = code.length;
  inputs.dimension.value = code.dimension;
  inputs.order.max = code.n;
  for (const field of ["order", "dimension", "design", "erasure"]) {
    inputs[field].parentElement.hidden = !fields.includes(field);
  }
}
