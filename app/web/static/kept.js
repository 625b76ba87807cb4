// What the browser keeps between visits. It may refuse to keep anything.

export function kept(key) {
  const name = `lpexam:1:${key}`;
  return {
    read() {
      try {
        return JSON.parse(localStorage.getItem(name));
      } catch {
        return null;
      }
    },
    // Null removes it. Tells whether the browser did as asked.
    write(value) {
      try {
        if (value === null) localStorage.removeItem(name);
        else localStorage.setItem(name, JSON.stringify(value));
        return true;
      } catch {
        return false;
      }
    },
  };
}
