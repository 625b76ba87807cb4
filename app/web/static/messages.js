// What the page has to say after a check. A sign, not only a colour, tells good from bad.

import { button, el, fill, say } from "./dom.js";

export function showGood(box, text) {
  fill(box, el("p", { class: "message good" }, text));
}

export function showBad(box, text) {
  fill(box, el("p", { class: "message bad" }, text));
}

// `goTo(remark)` moves the focus to the place that a remark is about.
export function showRemarks(box, lead, remarks, goTo, ...more) {
  const link = (remark) => button(say("go_there"), () => goTo(remark), { class: "quiet" });
  const items = remarks.map((remark) =>
    el(
      "li",
      {},
      remark.task && el("strong", {}, say("task", { number: remark.task }), " "),
      el("span", { class: "lp", html: remark.html }),
      " ",
      goTo && remark.entry !== null && link(remark),
    ),
  );
  const parts = [lead && el("p", {}, lead), el("ul", {}, items), more];
  fill(box, el("div", { class: "message bad" }, parts));
}

// Runs one action at a time, and shows its failure in `box`.
export function guarded(box) {
  let isBusy = false;
  return (action) => async (...values) => {
    if (isBusy) return;
    isBusy = true;
    box.setAttribute("aria-busy", "true");
    try {
      await action(...values);
    } catch (error) {
      showBad(box, error.message);
    } finally {
      isBusy = false;
      box.removeAttribute("aria-busy");
    }
  };
}
