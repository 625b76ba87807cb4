// Hints in three stages: what to look at, the rule, the answer.

import { button, el, fill, say } from "./dom.js";

const STAGES = ["hint_look", "hint_rule", "hint_answer"];

export class Hints {
  // `fetch(stage)` resolves to the hint's markup. `guard` wraps the button's action.
  constructor(id, guard, fetch) {
    this.box = el("div", { class: "hints", "aria-live": "polite" });
    this.button = button("", guard(() => this.#next(fetch)), { id });
    this.reset();
  }

  reset() {
    this.stage = 0;
    fill(this.box);
    this.#label();
  }

  async #next(fetch) {
    const stage = Math.min(this.stage + 1, STAGES.length);
    const html = await fetch(stage);
    if (stage === this.stage) this.box.lastChild.remove();
    this.stage = stage;
    this.box.append(el("div", { class: "hint", html }));
    this.#label();
  }

  #label() {
    fill(this.button, say(STAGES[Math.min(this.stage, STAGES.length - 1)]));
  }
}
