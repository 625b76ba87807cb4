// One task's form, drawn from the server's description of its fields.

import { button, el, fill, redraw, say } from "./dom.js";
import { History } from "./history.js";
import { afterPivot, emptied, isFirstPhase, secondPhase } from "./tableaus.js";
import { drawField } from "./widgets.js";

const MOST_ROUNDS = 40;

export class Form {
  #remarks = [];
  #wrong = [];
  #picking = null;

  // `onChange()` follows every edit, and `onDone()` Enter at the end of a field.
  constructor(root, description, entries, { onChange, onDone }) {
    Object.assign(this, { root, description, onChange, onDone });
    this.entries = this.#completed(entries ?? []);
    this.body = el("div", { class: "fields" });
    this.notice = el("p", { role: "status", class: "help" });
    fill(root, this.body, this.notice);
    this.history = new History(this.entries, root, (state, place) => {
      this.entries = state;
      this.#show(place);
    });
    this.#draw();
  }

  get isEmpty() {
    return this.entries.every(isEmpty);
  }

  replace(entries) {
    this.entries = this.#completed(entries);
    this.#changed();
  }

  // `remarks` and `wrong` name entries by their index.
  mark(remarks, wrong = []) {
    this.#remarks = remarks;
    this.#wrong = [...wrong, ...remarks.map((remark) => remark.entry)];
    this.#draw();
  }

  focusOn({ entry }) {
    const field = document.getElementById(`${this.root.id}-${entry}`) ?? this.root;
    (field.querySelector("[aria-invalid]") ?? field.querySelector("input, textarea"))?.focus();
  }

  // Every field of every round, in the order of the sheet.
  #completed(entries) {
    return this.description.sections.flatMap(({ fields }) => {
      const own = entriesOf(fields, entries);
      const rounds = 1 + Math.max(0, ...own.map((entry) => entry.round));
      return Array.from({ length: rounds }, (_, round) =>
        fields.map(({ blank }) => {
          const found = own.find((entry) => entry.key === blank.key && entry.round === round);
          const entry = structuredClone(found ?? { ...blank, round });
          if (round === 0) entry.rows.forEach((row, i) => (row.given = blank.rows[i]?.given ?? []));
          return entry;
        }),
      ).flat();
    });
  }

  #changed(focus) {
    this.history.record(this.entries);
    this.#show(focus);
  }

  #show(focus) {
    [this.#remarks, this.#wrong, this.#picking] = [[], [], null];
    fill(this.notice);
    this.#draw(focus);
    this.onChange();
  }

  #draw(focus) {
    const [undo, redo] = ["undo", "redo"].map((way) =>
      button(say(way), () => this.history[way](), { id: `${this.root.id}-${way}`, class: "quiet" }),
    );
    const sections = this.description.sections.map((section) => this.#section(section));
    redraw(this.body, [sections, el("div", { class: "tools undoing" }, undo, redo)], focus);
  }

  #section(section) {
    const own = entriesOf(section.fields, this.entries);
    const count = own.length / section.fields.length;
    return Array.from({ length: count }, (_, round) => {
      const entries = own.filter((entry) => entry.round === round);
      const tools = section.repeats && round === count - 1 && this.#tools(section, entries);
      const fields = section.fields.map((field, k) => this.#field(section, field, entries[k]));
      if (!section.repeats) return fields;
      const heading = fields.length > 1 && el("h3", {}, say("step", { number: round + 1 }));
      return el("div", { class: "round" }, heading, fields, tools);
    });
  }

  #field(section, field, entry) {
    const index = this.entries.indexOf(entry);
    const title = section.repeats ? `${field.title} ${entry.round + 1}` : field.title;
    return drawField(field, entry, {
      id: `${this.root.id}-${index}`,
      title,
      heading: section.repeats && section.fields.length === 1 && title,
      names: this.description.names,
      mode: this.#picking === entry ? "pick" : "type",
      isWrong: this.#wrong.includes(index),
      wrong: this.#remarks.flatMap((remark) => (remark.entry === index ? remark.cells : [])),
      onType: (place) => {
        this.history.record(this.entries, place);
        this.onChange();
      },
      onChange: (focus) => this.#changed(focus),
      onDone: this.onDone,
      onMisfit: () => fill(this.notice, say("misfit")),
      onPick: (i, j) => {
        entry.pivot = [i, j];
        this.#add(entry.round + 1, afterPivot(entry, field, section.run));
      },
    });
  }

  #tools(section, entries) {
    const [field, last] = [section.fields[0], entries[0]];
    const id = `${this.root.id}-${field.blank.key.replaceAll(" ", "-")}`;
    const tool = (word, action) => button(say(word), action, { id: `${id}-${word}` });
    const add = (entry) => this.#add(last.round + 1, entry);
    const pick = (entry, focus) => {
      this.#picking = entry;
      this.#draw(focus);
      if (entry) this.body.querySelector(".grid button")?.focus();
    };
    const remove = () => {
      this.entries = this.entries.filter((entry) => !entries.includes(entry));
      this.#changed(`${id}-${section.run ? "choose_pivot" : "add_step"}`);
    };
    if (this.#picking === last) {
      const cancel = tool("cancel", () => pick(null, `${id}-choose_pivot`));
      return el("div", { class: "tools" }, el("span", {}, say("click_pivot")), cancel);
    }
    const more = section.run
      ? [
          tool("choose_pivot", () => pick(last)),
          section.run.second &&
            isFirstPhase(last) &&
            tool("second_phase", () => add(secondPhase(last, field, section.run))),
          tool("add_step", () => add(emptied(last))),
        ]
      : tool("add_step", () => add(field.blank));
    const less = last.round > 0 && tool("remove_step", remove);
    return el("div", { class: "tools" }, last.round < MOST_ROUNDS && more, less);
  }

  #add(round, entry) {
    this.entries = this.#completed([...this.entries, { ...entry, round }]);
    this.#changed();
    const isNew = (other) => other.key === entry.key && other.round === round;
    this.focusOn({ entry: this.entries.findIndex(isNew) });
  }
}

function entriesOf(fields, entries) {
  return entries.filter((entry) => fields.some(({ blank }) => blank.key === entry.key));
}

function isEmpty({ text, rows }) {
  const isUntouched = (row) => row.cells.every((cell, j) => !cell?.trim() || row.given.includes(j));
  return !text.trim() && rows.every(isUntouched);
}
