// Undo and redo over whole states.

const PAUSE = 1500;
const DEPTH = 300;

export class History {
  #past;
  #future;
  #present;
  #typing = null;

  // `restore(state, place)` shows a state again. Ctrl+Z and Ctrl+Y work inside `root`.
  constructor(state, root, restore) {
    this.restart(state);
    this.restore = restore;
    root.addEventListener("keydown", (event) => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
      event.preventDefault();
      if (key === "y" || event.shiftKey) this.redo();
      else this.undo();
    });
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  restart(state) {
    [this.#past, this.#present, this.#future] = [[], JSON.stringify(state), []];
  }

  // Typing in one `place` without a pause is one change.
  record(state, place = null) {
    const now = Date.now();
    if (!place || this.#typing?.place !== place || now - this.#typing.time > PAUSE) {
      this.#past = [...this.#past.slice(-DEPTH), { state: this.#present, place }];
    }
    this.#typing = { place, time: now };
    this.#present = JSON.stringify(state);
    this.#future = [];
  }

  undo() {
    this.#move(this.#past, this.#future);
  }

  redo() {
    this.#move(this.#future, this.#past);
  }

  #move(from, to) {
    const step = from.pop();
    if (!step) return;
    to.push({ state: this.#present, place: step.place });
    this.#present = step.state;
    this.#typing = null;
    this.restore(JSON.parse(step.state), step.place);
  }
}
