// Shows the deadline, the attempts and the receipts, and keeps them current.

import { el, fill, say } from "./dom.js";
import { ask } from "./server.js";

const MINUTE = 60_000;
const part = (id) => document.getElementById(id);

export class Standing {
  #timer = null;

  constructor(current, onChange) {
    this.onChange = onChange;
    this.show(current);
    setInterval(() => this.#countDown(), 5000);
  }

  show(current) {
    const isSame = JSON.stringify(current.versions) === JSON.stringify(this.current?.versions);
    this.current = current;
    // The server's clock decides; the browser's may be set wrongly.
    this.closes = current.secondsLeft === null ? Infinity : Date.now() + 1000 * current.secondsLeft;
    fill(part("facts"), current.facts.map((fact) => el("li", {}, fact)));
    const obstacle = part("obstacle"); // A screen reader would announce it at every change.
    if (obstacle.textContent !== (current.obstacle ?? "")) fill(obstacle, current.obstacle);
    part("answers").disabled = part("sending").hidden = Boolean(current.obstacle);
    part("to-feedback").hidden = !current.feedback;
    part("to-key").hidden = !current.key;
    part("for-key").hidden = !current.keyForAttempts;
    part("versions").hidden = !current.versions.length;
    const list = part("versions").querySelector("ol");
    if (!isSame) fill(list, current.versions.map(version).reverse());
    this.#countDown();
    const left = this.closes - Date.now();
    this.#refreshIn(left > 0 ? Math.min(left + 500, MINUTE) : MINUTE);
    this.onChange(current);
  }

  async refresh() {
    try {
      this.show((await ask("standing", undefined, { method: "GET" })).data);
    } catch {
      this.#refreshIn(MINUTE / 4);
    }
  }

  #refreshIn(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.refresh(), delay);
  }

  #countDown() {
    const minutes = Math.floor((this.closes - Date.now()) / MINUTE);
    const isNear = !this.current.obstacle && minutes >= 0 && minutes < 180;
    fill(part("time-left"), isNear && say(minutes ? "minutes_left" : "last_minute", { minutes }));
  }
}

function version({ number, time, receipt, origin }, index, all) {
  return el(
    "li",
    { value: number },
    el("a", { href: `${location.pathname}/versions/${number}` }, `${time} (${origin})`),
    " ",
    el("code", {}, receipt),
    index === all.length - 1 && [" ", el("span", { class: "tag" }, say("counts"))],
  );
}
