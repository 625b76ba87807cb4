// Puts a block of cells, from a spreadsheet or from text, into a grid.

const NUMBER = /^[-+−–(\[\s]*(\d|[.,]\d|M\b|[¼½¾⅐-⅞])/u;

// The rows of cells in the text; null for a single cell, which the browser pastes itself.
export function blockOf(text) {
  const lines = text.split(/\r\n|\r|\n/).filter((line) => !/^[-=+|:\s]*$/.test(line));
  const cellsOf = (line) => {
    if (text.includes("\t")) return line.split("\t").map((cell) => cell.trim());
    // `3 - 2M` and `1 1/2` are one number each.
    const isOne = lines.length === 1 && /^\s*(-?\d+ \d+\/\d+|\S+ [-+] \S+)\s*$/.test(line);
    const cells = isOne ? [line] : line.split(line.includes(";") ? /[;|]/ : /[\s|]+/);
    return cells.map((cell) => cell.trim()).filter(Boolean);
  };
  const block = lines.map(cellsOf);
  return block.flat().length > 1 ? block : null;
}

// Tells whether the block fits from that cell on. One that does not changes nothing.
export function pasteBlock(entry, block, top, left, variables) {
  const isLabel = (cell) => Boolean(cell) && !NUMBER.test(cell);
  const isHeader = (cells) => cells.some(isLabel) && !cells.some((cell) => NUMBER.test(cell));
  let rows = block.filter((cells) => !isHeader(cells));
  const hasLabels = rows.some((cells) => isLabel(cells[0]));
  const labels = rows.map((cells) => (hasLabels ? cells[0] : null));
  if (hasLabels) rows = rows.map((cells) => (NUMBER.test(cells[0]) ? cells : cells.slice(1)));
  if (entry.rows.length === 1 && rows.every((cells) => cells.length === 1)) rows = [rows.flat()];
  const places = rows.map((cells, i) => placesFor(entry.rows[top + i], left, cells));
  if (!rows.length || places.includes(null)) return false;
  rows.forEach((cells, i) => {
    const row = entry.rows[top + i];
    places[i].forEach((j, k) => {
      if (row.cells[j] !== null && !row.given.includes(j)) row.cells[j] = cells[k].slice(0, 200);
    });
    if (row.role === "basic" && variables.includes(labels[i])) row.label = labels[i];
  });
  return true;
}

// A spreadsheet has a cell for a place that holds nothing, and spaced text has none.
function placesFor(row, left, cells) {
  if (!row) return null;
  const all = row.cells.map((_, j) => j).slice(left);
  const used = all.filter((j) => row.cells[j] !== null);
  const places = cells.length <= used.length && !cells.includes("") ? used : all;
  return cells.slice(places.length).some(Boolean) ? null : places.slice(0, cells.length);
}
