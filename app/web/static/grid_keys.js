// Moves through a grid by arrows and Enter.

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

// `onDone` is called for Enter in the last cell.
export function moveByKeys(table, onDone) {
  table.addEventListener("keydown", (event) => {
    const cell = event.target;
    if (!cell.dataset.row || event.ctrlKey || event.metaKey || event.altKey) return;
    const cells = [...table.querySelectorAll("[data-row]")];
    let next;
    if (event.key === "Enter" && cell.tagName === "INPUT") {
      next = cells[cells.indexOf(cell) + (event.shiftKey ? -1 : 1)];
      if (!next && !event.shiftKey) onDone?.();
    } else if (STEPS[event.key] && !event.shiftKey && !movesCaret(cell, event.key)) {
      next = neighbour(cells, cell, STEPS[event.key]);
    } else {
      return;
    }
    event.preventDefault();
    next?.focus();
  });
  table.addEventListener("focusin", ({ target }) => {
    if (target.tagName === "INPUT") target.select();
    if (target.tagName !== "BUTTON") return;
    // The choice of a pivot is a single stop for Tab.
    for (const other of table.querySelectorAll("button")) other.tabIndex = -1;
    target.tabIndex = 0;
  });
}

// Left and right leave a cell that was just entered, or whose edge the caret has reached.
function movesCaret(cell, key) {
  if (cell.tagName !== "INPUT") return false;
  const { selectionStart: start, selectionEnd: end, value } = cell;
  if (start === 0 && end === value.length) return false;
  return (key === "ArrowLeft" && end > 0) || (key === "ArrowRight" && start < value.length);
}

function neighbour(cells, cell, [down, right]) {
  const [moves, stays] = down ? ["row", "column"] : ["column", "row"];
  const line = cells.filter((other) => other.dataset[stays] === cell.dataset[stays]);
  const ahead = (other) => (other.dataset[moves] - cell.dataset[moves]) * (down + right) > 0;
  return down + right > 0 ? line.find(ahead) : line.findLast(ahead);
}
