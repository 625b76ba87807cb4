// Shows the choices that the chosen kind has.

import { el, fill, pageData } from "./dom.js";

const offers = pageData();
const { elements } = document.getElementById("start");

function adapt() {
  const { outcomes, choices, takesProblem } = offers[elements.kind.value];
  const chosen = elements.outcome.value || elements.outcome.dataset.chosen;
  const options = outcomes.map(([value, word]) => el("option", { value, selected: value === chosen }, word));
  fill(elements.outcome, elements.outcome.options[0], options);
  offer(elements.outcome, outcomes.length > 1);
  offer(elements.problem, takesProblem);
  for (const [name, values] of Object.entries(choices)) {
    offer(elements[name], values.length > 0);
    for (const option of elements[name].options) option.disabled = option.value && !values.includes(option.value);
    if (!values.includes(elements[name].value)) elements[name].value = "";
  }
}

function offer(control, isOffered) {
  control.disabled = !isOffered;
  control.closest("[data-choice]").hidden = !isOffered;
}

elements.kind.addEventListener("change", adapt);
adapt();
delete elements.outcome.dataset.chosen;
