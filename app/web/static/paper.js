// A student's own paper: her forms, the draft, and submitting.

import { button, el, fill, pageData, say } from "./dom.js";
import { Drafts } from "./drafts.js";
import { Form } from "./form.js";
import { guarded, showBad, showGood, showRemarks } from "./messages.js";
import { ask } from "./server.js";
import { Standing } from "./standing.js";

const data = pageData();
const part = (id) => document.getElementById(id);
const messages = part("messages");
const guard = guarded(messages);

const drafts = new Drafts(data.paper, data.draft, {
  onState: (state) => fill(part("saved"), say(`draft_${state}`)),
  onRefusal(error) {
    fill(part("saved"), error.message);
    standing.refresh();
  },
  async onConflict(other) {
    if (!(await question(say("conflict"), say("keep_this"), say("load_other"), true))) {
      for (const [number, form] of forms) form.replace(other.tasks[number] ?? []);
    }
    drafts.settle(answers());
  },
});
let isUnsent = data.isUnsent || drafts.isUnsaved;

const forms = Object.entries(data.forms).map(([number, description]) => {
  const onChange = () => {
    drafts.save(answers());
    setUnsent(true);
  };
  const entries = drafts.answers.tasks[number];
  return [number, new Form(part(`form${number}`), description, entries, { onChange })];
});
const standing = new Standing(data.standing, (current) => {
  setUnsent(isUnsent, current);
  if (!current.obstacle) drafts.send();
});

function answers() {
  return { tasks: Object.fromEntries(forms.map(([number, form]) => [number, form.entries])) };
}

function setUnsent(value, { versions } = standing.current) {
  isUnsent = value;
  const text = say(!versions.length ? "not_submitted" : value ? "changed_since" : "submitted");
  if (part("sent").textContent !== text) fill(part("sent"), text);
}

// Resolves to whether the first answer was chosen. Escape chooses `otherwise`.
function question(text, yes, no, otherwise = false) {
  const dialog = el("dialog", { "aria-labelledby": "question" }, el("p", { id: "question" }, text));
  const choices = [
    button(yes, () => dialog.close("yes"), { class: "primary" }),
    button(no, () => dialog.close("no")),
  ];
  dialog.append(el("div", { class: "tools" }, choices));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue ? dialog.returnValue === "yes" : otherwise);
    }),
  );
}

function showFaults(faults, ...more) {
  for (const [number, form] of forms) form.mark(faults.filter(({ task }) => `${task}` === number));
  const goTo = (fault) => forms.find(([number]) => number === `${fault.task}`)[1].focusOn(fault);
  if (faults.length) showRemarks(messages, say("unreadable"), faults, goTo, more);
}

async function isMeant(warnings) {
  const left = standing.current.attemptsLeft;
  if (left !== null) warnings.push(say(left === 1 ? "last_attempt" : "uses_attempt"));
  return !warnings.length || question(warnings.join(" "), say("submit"), say("cancel"));
}

// `content()` is asked anew for "anyway", since she may have mended something in between.
async function submit(action, content, query = {}) {
  fill(messages, el("p", { class: "help" }, say("sending")));
  const body = content();
  const sent = JSON.stringify(body);
  const { status, data: reply } = await ask(action, body, { query }).catch((error) => {
    standing.refresh();
    throw error.refusal ? error : new Error(`${error.message} ${say("no_receipt")}`);
  });
  if (status === 422) {
    const anyway = button(say("anyway"), guard(() => submit(action, content, { anyway: 1 })));
    return showFaults(reply.faults, el("p", {}, say("held_back")), anyway);
  }
  showFaults([]);
  isUnsent = JSON.stringify(content()) !== sent;
  standing.show(reply.standing);
  showGood(messages, reply.message);
}

const sheet = () => ({ paper: data.paper, answers: answers() });

part("submit").addEventListener("click", guard(async () => {
  const empty = forms.filter(([, form]) => form.isEmpty).map(([number]) => number);
  const warnings = empty.length ? [say("unanswered", { numbers: empty.join(", ") })] : [];
  drafts.send();
  if (await isMeant(warnings)) await submit("submit", sheet);
}));

part("check").addEventListener("click", guard(async () => {
  const { faults } = (await ask("check", sheet())).data;
  showFaults(faults);
  if (!faults.length) showGood(messages, say("readable"));
}));

part("upload").addEventListener("click", guard(async () => {
  const [file] = part("file").files;
  if (!file) return showBad(messages, say("choose_file"));
  if (file.size > data.maxFileBytes) {
    return showBad(messages, say("file_too_large", { limit: data.maxFileBytes / 1e6 }));
  }
  // A file that was changed after it was chosen can no longer be read.
  const content = await file.arrayBuffer().catch(() => null);
  if (!content) return showBad(messages, say("choose_file"));
  const warnings = forms.every(([, form]) => form.isEmpty) ? [] : [say("file_replaces")];
  if (await isMeant(warnings)) await submit("upload", () => new Blob([content]));
}));

part("for-key").addEventListener("submit", async (event) => {
  event.preventDefault();
  const agrees = await question(say("key_ends_attempts"), say("show_key"), say("cancel"));
  if (agrees) event.target.submit();
});
