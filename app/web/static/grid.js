// A vector, matrix, tableau or dictionary as a table: to type in, to pick a pivot from, or to read.

import { button, el, say } from "./dom.js";
import { moveByKeys } from "./grid_keys.js";
import { blockOf, pasteBlock } from "./pasting.js";

// options: id, title, names (MathML by label), variables, mode ("type", "pick" or "read"),
// movingRows and movingColumns (labels can be changed), wrong (cells), and the callbacks
// onType(id), onChange(), onPick(row, column), onDone(), onMisfit().
export function drawGrid(entry, options) {
  const view = { entry, variables: [], wrong: [], mode: "type", ...options };
  view.isDictionary = entry.labels === "equations";
  const showsLabels = entry.labels !== "none" || entry.columns.includes("cB");
  view.isLabelled = showsLabels && entry.rows.some((row) => row.label);
  const look = `grid ${entry.widget} ${view.isDictionary ? "equations" : ""}`;
  const hasHead = !view.isDictionary || (view.movingColumns && view.mode === "type");
  const table = el(
    "table",
    { class: look, "aria-label": view.title },
    hasHead && el("thead", {}, head(view)),
    el("tbody", {}, entry.rows.map((row, i) => line(view, row, i))),
  );
  table.querySelector("button")?.setAttribute("tabindex", 0);
  moveByKeys(table, view.onDone);
  table.addEventListener("paste", (event) => paste(view, event));
  // With nothing in it to focus, the frame itself must take the keys that scroll it.
  const stop = view.mode === "read" && { tabindex: 0, role: "group", "aria-label": view.title };
  return el("div", { class: "grid-frame", ...stop }, table);
}

export function cellId(id, i, j) {
  return `${id}-${i}-${j}`;
}

function head(view) {
  const { entry } = view;
  const headers = entry.columns.map((label, j) => {
    const moves = view.movingColumns && view.mode === "type" && view.variables.includes(label);
    const rename = (name) => (entry.columns[j] = name);
    const title = say("column_variable", { title: view.title, number: j + 1 });
    const content = moves
      ? chooser(view, `${view.id}-c${j}`, title, label, rename)
      : name(view, label);
    return el("th", { scope: "col", class: rule(view, j) }, content);
  });
  return el("tr", {}, view.isLabelled && el("td", { class: "label" }), headers);
}

function line(view, row, i) {
  const above = view.entry.rows[i - 1];
  const isRuled = above && (above.role === "basic") !== (row.role === "basic");
  return el(
    "tr",
    { class: isRuled && "ruled" },
    view.isLabelled && el("th", { scope: "row", class: "label" }, rowLabel(view, row, i)),
    row.cells.map((_, j) => cell(view, row, i, j)),
  );
}

function rowLabel(view, row, i) {
  const title = say("row_variable", { title: view.title, number: i + 1 });
  const moves = view.movingRows && view.mode === "type" && row.role === "basic";
  const index = view.entry.labels === "indices" && /^x\d+$/.test(row.label) && row.label.slice(1);
  const label = moves
    ? chooser(view, `${view.id}-r${i}`, title, row.label, (chosen) => (row.label = chosen))
    : index || name(view, row.label);
  return el("span", { class: "term" }, label, view.isDictionary && el("span", {}, "="));
}

function chooser(view, id, title, current, rename) {
  const onchange = (event) => {
    rename(event.target.value);
    view.onChange();
  };
  const option = (label) => el("option", { selected: label === current }, label);
  return el("select", { id, "aria-label": title, onchange }, view.variables.map(option));
}

function cell(view, row, i, j) {
  const { entry } = view;
  const column = entry.columns[j];
  const isWrong = view.wrong.some(([r, c]) => r === i && c === j);
  const isPivot = entry.pivot?.[0] === i && entry.pivot[1] === j;
  const marks = [rule(view, j), isWrong && "wrong", isPivot && "pivot"].filter(Boolean).join(" ");
  if (row.cells[j] === null) return el("td", { class: marks });
  const isTerm = view.isDictionary && column !== entry.side;
  const hidden = entry.labels === "none" && row.role === "basic";
  const place = { title: view.title, row: hidden ? i + 1 : row.label, column };
  const title = say(row.label ? "cell" : "entry", place) + (isPivot ? ` (${say("pivot")})` : "");
  const own = { id: cellId(view.id, i, j), "data-row": `${i}`, "data-column": `${j}` };
  if (view.mode === "type" && !row.given.includes(j)) {
    const state = { "aria-label": title, "aria-invalid": isWrong && "true" };
    const box = input(view, row, j, { ...own, ...state });
    const term = isTerm && el("span", { class: "term" }, "+", box, name(view, column));
    return el("td", { class: marks }, term || box);
  }
  const value = isTerm ? termOf(view, row.cells[j], column) : typeset(row.cells[j]);
  if (view.mode === "pick" && row.role === "basic" && view.variables.includes(column)) {
    const choice = { ...own, tabindex: "-1", "aria-label": `${title}: ${row.cells[j]}` };
    return el("td", { class: marks }, button(value, () => view.onPick(i, j), choice));
  }
  const spoken = isPivot && el("span", { class: "unseen" }, say("pivot"));
  return el("td", { class: marks }, el("span", { class: "value" }, value, spoken));
}

function input(view, row, j, attributes) {
  // In digits' widths: `M` and `+` are about half as wide again.
  const width = (text) => text.length + 0.6 * (text.match(/[M+]/gi)?.length ?? 0);
  const fit = (box) => box.style.setProperty("--length", width(box.value));
  const box = el("input", {
    ...attributes,
    value: row.cells[j],
    maxlength: 200,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    enterkeyhint: "next",
    oninput() {
      row.cells[j] = box.value;
      fit(box);
      box.removeAttribute("aria-invalid");
      box.closest("td").classList.remove("wrong");
      view.onType(box.id);
    },
  });
  fit(box);
  return box;
}

function paste(view, event) {
  const block = blockOf(event.clipboardData.getData("text/plain"));
  const { row, column } = event.target.dataset;
  if (!block || view.mode !== "type" || !row) return;
  event.preventDefault();
  const labels = view.movingRows ? view.variables : [];
  if (pasteBlock(view.entry, block, Number(row), Number(column), labels)) view.onChange();
  else view.onMisfit();
}

function termOf(view, value, column) {
  const isSum = /.[-+]/.test(value);
  const sign = !isSum && value.startsWith("-") ? "−" : "+";
  const size = isSum ? `(${value})` : value.replace(/^[-+]/, "") || "0";
  const factor = size !== "1" && el("span", {}, typeset(size));
  const parts = [el("span", {}, sign), factor, name(view, column)];
  return el("span", { class: `term ${size === "0" ? "zero" : ""}` }, parts);
}

function typeset(value) {
  return value.replaceAll("-", "−");
}

// Screen readers and checkers that skip MathML in a header still get the label.
function name(view, label) {
  if (!Object.hasOwn(view.names, label)) return label;
  const formula = el("span", { html: view.names[label], "aria-hidden": "true" });
  return el("span", {}, formula, el("span", { class: "unseen" }, label));
}

// The vertical rule between the right-hand sides and the rest.
function rule({ entry, isDictionary }, j) {
  const side = entry.columns.indexOf(entry.side);
  const first = side === entry.columns.length - 1 ? side : side + 1;
  return side >= 0 && j === first && !isDictionary && "barred";
}
