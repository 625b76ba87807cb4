// The blank tableau that follows another. Only labels move here: no number is worked out.

export function emptied(entry) {
  const copy = structuredClone({ ...entry, pivot: null });
  for (const row of copy.rows) row.cells = row.cells.map((cell) => (cell === null ? null : ""));
  return copy;
}

export function afterPivot(entry, field, run) {
  const [i, j] = entry.pivot;
  const next = emptied(entry);
  next.rows[i].label = entry.columns[j];
  if (field.movingColumns) next.columns[j] = entry.rows[i].label;
  const byIndex = (a, b) => field.variables.indexOf(a) - field.variables.indexOf(b);
  if (entry.labels === "equations") next.columns.sort(byIndex); // The constant has index -1.
  if (run.sortRows) {
    const labels = basic(next).map((row) => row.label).sort(byIndex);
    basic(next).forEach((row, k) => (row.label = labels[k]));
  }
  return next;
}

export function isFirstPhase(entry) {
  return entry.rows.some((row) => row.role === "w");
}

// The artificial columns go, unless one of those variables is still basic.
export function secondPhase(entry, field, run) {
  const next = structuredClone(run.second);
  basic(next).forEach((row, k) => (row.label = basic(entry)[k].label));
  if (field.movingColumns) {
    const isVariable = (label) => field.variables.includes(label);
    const nonbasic = entry.columns.filter(isVariable);
    next.columns = next.columns.map((label) => (isVariable(label) ? nonbasic.shift() : label));
  }
  if (field.movingColumns || !basic(next).some((row) => run.artificials.includes(row.label))) {
    const stays = next.columns.map((label) => !run.artificials.includes(label));
    next.columns = next.columns.filter((_, j) => stays[j]);
    for (const row of next.rows) row.cells = row.cells.filter((_, j) => stays[j]);
  }
  return next;
}

function basic(entry) {
  return entry.rows.filter((row) => row.role === "basic");
}
