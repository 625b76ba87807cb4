// One field of a form: a grid, a choice, a line or several lines.

import { button, el, say } from "./dom.js";
import { drawGrid } from "./grid.js";

const PLAIN = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };

// `options` are those of `drawGrid`, and `isWrong` and `heading`.
export function drawField(field, entry, options) {
  const { id, isWrong, heading } = options;
  const prompt = el("span", heading ? {} : { html: field.prompt }, heading);
  const flag = isWrong && el("span", { class: "flag" }, say("look_again"));
  const draw = entry.rows.length ? grid : entry.widget === "choice" ? choice : typed;
  const marks = `field ${entry.widget} ${isWrong ? "faulty" : ""}`;
  if (draw === typed) {
    const label = el("label", { for: `${id}-text` }, prompt, flag);
    return el("div", { id, class: marks }, label, typed(field, entry, options));
  }
  const legend = el("legend", {}, prompt, flag);
  return el("fieldset", { id, class: marks }, legend, draw(field, entry, options));
}

function grid(field, entry, options) {
  const moves = entry.widget === "tableau" && !entry.rows.some((row) => row.given.length);
  const labels = { movingRows: moves, movingColumns: moves && field.movingColumns };
  return drawGrid(entry, { ...options, ...labels, variables: field.variables });
}

function choice(field, entry, { id, onChange }) {
  const choose = (value, focus) => {
    entry.text = value;
    onChange(focus);
  };
  const options = field.choices.map(([value, word], k) => {
    const own = { id: `${id}-${k}`, name: id, value, checked: value === entry.text };
    const onchange = () => choose(value, own.id);
    return el("label", {}, el("input", { ...own, type: "radio", onchange }), word);
  });
  const clear = entry.text && button(say("clear"), () => choose("", `${id}-0`), { class: "quiet" });
  return el("div", { class: "options" }, options, clear);
}

function typed(field, entry, { id, onType, onDone }) {
  const isBlock = ["lines", "system", "grid"].includes(entry.widget);
  const isSystem = entry.widget === "system";
  const box = el(isBlock ? "textarea" : "input", {
    ...PLAIN,
    id: `${id}-text`,
    rows: isBlock && 1 + (field.height || (isSystem ? 7 : 4)),
    maxlength: isBlock ? 20_000 : 1000,
    "aria-describedby": isSystem && `${id}-help`,
    onkeydown: (event) => !isBlock && event.key === "Enter" && onDone?.(),
    oninput() {
      entry.text = box.value;
      onType(box.id);
    },
  });
  box.value = entry.text;
  return [box, isSystem && el("p", { id: `${id}-help`, class: "help" }, systemHelp(field))];
}

function systemHelp({ variables }) {
  const [first, second] = [...variables, "x1", "x2"];
  const known = variables.length ? ` ${say("variables", { names: variables.join(", ") })}` : "";
  return say("system_help", { first, second }) + known;
}
