// Shows the choices that the chosen kind has.

import { el, fill, pageData } from "./dom.js";

const offers = pageData();
const { elements } = document.getElementById("start");

function adapt() {
  const { outcomes, choices, takesProblem } = offers[elements.kind.value];
  const chosen = elements.outcome.value || elements.outcome.dataset.chosen;
  const option = ([value, word]) => el("option", { value, selected: value === chosen }, word);
  fill(elements.outcome, elements.outcome.options[0], outcomes.map(option));
  offer(elements.outcome, outcomes.length > 1);
  offer(elements.problem, takesProblem);
  for (const [name, values] of Object.entries(choices)) {
    offer(elements[name], values.length > 0);
    for (const own of elements[name].options) own.disabled = !["", ...values].includes(own.value);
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
