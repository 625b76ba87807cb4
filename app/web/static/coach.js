// A run of tableaus, one checked step at a time.

import { button, el, fill, redraw, say } from "./dom.js";
import { cellId, drawGrid } from "./grid.js";
import { Hints } from "./hints.js";
import { History } from "./history.js";
import { guarded, showBad, showGood, showRemarks } from "./messages.js";
import { ask } from "./server.js";
import { emptied } from "./tableaus.js";

export class Coach {
  #positions = new Map();
  #wrong = [];
  #suggested = null;

  // The state is the `moves` made, and the tableau being `typed`: null once it is right, and
  // "blank" before it is known. `isHelped()` tells whether the arithmetic is done for her.
  constructor(root, picture, state, { isHelped, onChange }) {
    Object.assign(this, { picture, isHelped, onChange });
    this.state = state ?? { moves: [], typed: "blank" };
    this.steps = el("div", { class: "steps" });
    this.tools = el("div", { class: "tools" });
    this.messages = el("div", { role: "status" });
    this.guard = guarded(this.messages);
    this.hints = new Hints("coach-hint", this.guard, (stage) => this.#hint(stage));
    this.history = new History(this.state, root, (restored, place) => {
      this.state = restored;
      this.#forget();
      this.show(place).catch((error) => showBad(this.messages, error.message));
    });
    fill(root, this.steps, this.messages, this.tools, this.hints.box);
  }

  async show(focus) {
    const key = JSON.stringify(this.state.moves);
    if (!this.#positions.has(key)) this.#positions.set(key, await this.#ask("position"));
    if (key !== JSON.stringify(this.state.moves)) return; // She has undone more meanwhile.
    this.position = this.#positions.get(key);
    if (this.state.typed === "blank") this.state.typed = emptied(this.#last);
    redraw(this.steps, this.position.steps.map((step, k) => this.#step(step, k)), focus);
    redraw(this.tools, this.#tools());
    this.picture.innerHTML = this.position.picture;
    this.onChange();
  }

  switchMode() {
    this.#forget();
    return this.show();
  }

  get isOver() {
    return Boolean(this.position?.isOver);
  }

  get #last() {
    return this.position.steps.at(-1).entry;
  }

  get #isTyping() {
    return Boolean(this.state.typed) && !this.isHelped() && !this.isOver;
  }

  async #ask(action, more = {}) {
    return (await ask(action, { moves: this.state.moves, ...more })).data;
  }

  #step({ title, entry, note }, k) {
    const isCurrent = k === this.position.steps.length - 1 && !this.isOver;
    const mode = !isCurrent ? "read" : this.#isTyping ? "type" : "pick";
    const pivot = placeOf(entry, isCurrent ? this.#suggested : this.state.moves[k]);
    const grid = drawGrid(mode === "type" ? this.state.typed : { ...entry, pivot }, {
      id: `step${k}`,
      title,
      mode,
      names: this.position.names,
      variables: this.position.variables,
      wrong: isCurrent ? this.#wrong : [],
      onType: (place) => this.#record(place),
      onChange: () => this.#changed(),
      onDone: this.guard(() => this.#check()),
      onMisfit: () => showBad(this.messages, say("misfit")),
      onPick: this.guard((i, j) => this.#move([entry.rows[i].label, entry.columns[j]])),
    });
    return el(
      "section",
      { class: `step ${isCurrent ? "current" : ""}` },
      el("h3", {}, title),
      isCurrent && el("p", { class: "help" }, say(mode === "type" ? "fill_in" : "pick_pivot")),
      grid,
      note && el("p", { class: "help lp", html: note }),
    );
  }

  #tools() {
    const tool = (word, action, look) =>
      button(say(word), this.guard(action), { id: `coach-${word}`, class: look });
    const check = tool("check", () => this.#check(), "primary");
    const undo = say(this.isOver ? "back_to_steps" : "undo");
    const moves = [
      this.position.inFirstPhase && tool("second_phase", () => this.#move(["phase"])),
      tool("stop", () => this.#move(["stop"])),
    ];
    return [
      !this.isOver && [this.#isTyping ? check : moves, this.hints.button],
      button(undo, () => this.#undo(), { id: "coach-undo", class: "quiet" }),
    ];
  }

  // After a reload there is no history, but the moves can still be taken back.
  #undo() {
    if (this.history.canUndo) return this.history.undo();
    if (!this.state.moves.length) return;
    this.state = { moves: this.state.moves.slice(0, -1), typed: null };
    this.history.restart(this.state);
    this.#forget();
    this.show().catch((error) => showBad(this.messages, error.message));
  }

  async #check() {
    const { remarks } = await this.#ask("tableau", { entries: [this.state.typed] });
    if (remarks.length) {
      this.#wrong = remarks.flatMap((remark) => remark.cells);
      await this.show(cellId(`step${this.position.steps.length - 1}`, ...this.#wrong[0]));
      return showRemarks(this.messages, null, remarks);
    }
    this.state.typed = null;
    await this.#advance(say("tableau_right"));
  }

  async #move(move) {
    const { remarks, position } = await this.#ask("move", { move });
    if (remarks.length) {
      this.#wrong = [placeOf(this.#last, move)].filter(Boolean);
      await this.show();
      return showRemarks(this.messages, null, remarks);
    }
    this.state = { moves: [...this.state.moves, move], typed: position.isOver ? null : "blank" };
    this.#positions.set(JSON.stringify(this.state.moves), position);
    await this.#advance(say(position.isOver ? "stop_right" : "choice_right"));
  }

  async #advance(praise) {
    this.#forget();
    this.history.record(this.state);
    await this.show();
    showGood(this.messages, praise);
    const next = this.isOver ? "#answer :is(input, textarea)" : ".step.current [data-row]";
    document.querySelector(next)?.focus();
  }

  async #hint(stage) {
    const hint = await this.#ask("hint", { about: this.#isTyping ? "tableau" : "choice", stage });
    if (hint.fill) {
      this.state.typed = structuredClone(this.#last);
      await this.#changed();
    } else if (hint.move) {
      this.#suggested = hint.move;
      await this.show();
    }
    return hint.html;
  }

  #record(place) {
    this.history.record(this.state, place);
    this.onChange();
  }

  #changed() {
    this.#wrong = [];
    this.#record();
    return this.show();
  }

  #forget() {
    [this.#wrong, this.#suggested] = [[], null];
    this.hints.reset();
    fill(this.messages);
  }
}

function placeOf(entry, move) {
  if (move?.length !== 2) return null;
  return [entry.rows.findIndex((row) => row.label === move[0]), entry.columns.indexOf(move[1])];
}
