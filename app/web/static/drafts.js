// Saves a draft as she types: in the browser at once, and on the server a moment later.

import { kept } from "./kept.js";
import { ask } from "./server.js";

const DELAY = 3000;
const RETRY = 4000;

export class Drafts {
  #timer = null;
  #isSending = false;
  #isHeld = false;
  #unsaved = null;

  // Callbacks: onState("saving" | "saved" | "offline" | "unkept"), onRefusal(error), and
  // onConflict(answers), after which nothing is sent until `settle`.
  constructor(paper, stored, callbacks) {
    Object.assign(this, { paper, ...callbacks });
    this.copy = kept(`draft:${paper}`);
    const own = this.copy.read();
    this.base = own?.base ?? stored?.revision ?? 0;
    // The same name as before a reload: a save whose reply was lost is then no conflict.
    this.writer = own?.writer ?? crypto.getRandomValues(new Uint32Array(2)).join("-");
    this.answers = own?.answers ?? stored?.answers ?? { tasks: {} };
    this.#unsaved = own?.answers ?? null;
    addEventListener("online", () => this.send());
    document.addEventListener("visibilitychange", () => document.hidden && this.send(true));
    addEventListener("beforeunload", (event) => {
      if (this.#unsaved && !this.isKept) event.preventDefault();
    });
    this.isKept = true;
  }

  get isUnsaved() {
    return this.#unsaved !== null;
  }

  save(answers) {
    this.#unsaved = structuredClone(answers);
    this.#keep();
    if (this.state !== "offline" && this.state !== "unkept") this.#report("saving");
    this.#timer ??= setTimeout(() => this.send(), DELAY);
  }

  settle(answers) {
    this.#isHeld = false;
    this.base = this.rival;
    this.save(answers);
  }

  async send(isLeaving = false) {
    clearTimeout(this.#timer);
    this.#timer = null;
    if (!this.#unsaved || this.#isSending || this.#isHeld) return;
    const { paper, base, writer } = this;
    const answers = this.#unsaved;
    let pause = DELAY;
    this.#isSending = true;
    try {
      const options = { method: "PUT", keepalive: isLeaving };
      const { status, data } = await ask("draft", { paper, base, writer, answers }, options);
      if (status === 409 && JSON.stringify(data.answers.tasks) !== JSON.stringify(answers.tasks)) {
        [this.#isHeld, this.rival] = [true, data.revision];
        return this.onConflict(data.answers);
      }
      this.base = data.revision;
      if (this.#unsaved === answers) this.#unsaved = null;
      this.#keep();
      this.#report(this.#unsaved ? "saving" : "saved");
    } catch (error) {
      if (error.refusal) return this.onRefusal(error);
      this.#report(this.isKept ? "offline" : "unkept");
      pause = RETRY * (0.5 + Math.random()); // A class must not all come back at one instant.
    } finally {
      this.#isSending = false;
    }
    if (this.#unsaved) this.#timer ??= setTimeout(() => this.send(), pause);
  }

  // Once the server has it, no copy stays on what may be a shared computer.
  #keep() {
    const { base, writer } = this;
    this.isKept = this.copy.write(this.#unsaved && { base, writer, answers: this.#unsaved });
  }

  #report(state) {
    this.state = state;
    this.onState(state);
  }
}
