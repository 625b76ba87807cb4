// The page of one practice problem.

import { Coach } from "./coach.js";
import { button, fill, pageData, say } from "./dom.js";
import { Form } from "./form.js";
import { Hints } from "./hints.js";
import { kept } from "./kept.js";
import { guarded, showBad, showGood, showRemarks } from "./messages.js";
import { ask } from "./server.js";

const data = pageData();
const part = (id) => document.getElementById(id);
const link = new URL(location.href);
link.searchParams.delete("lang");

// Only the last problem's progress is kept. It survives a reload and a change of language.
const progress = kept("practice");
const earlier = progress.read()?.link === link.search ? progress.read() : {};
const messages = part("messages");
const guard = guarded(messages);
let coach = null;

const check = guard(async () => {
  const { data: result } = await ask("check", { entries: form.entries });
  form.mark(result.remarks, result.wrong);
  if (result.isRight) showGood(messages, result.verdict);
  else showRemarks(messages, result.verdict, result.remarks, (remark) => form.focusOn(remark));
});
const form = new Form(part("form"), data.form, earlier.entries, { onChange: keep, onDone: check });
const hints = new Hints("hint", guard, async (stage) => {
  const { data: hint } = await ask("hint", { entries: form.entries, stage });
  if (hint.entries) {
    form.replace(hint.entries);
    fill(messages);
  }
  return hint.html;
});
fill(part("tools"), button(say("check"), check, { id: "check", class: "primary" }), hints.button);
fill(part("hints"), hints.box);

part("copy-link").addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(location.href);
    fill(part("copied"), say("copied"));
  } catch {
    fill(part("copied"), location.href); // Plain HTTP has no clipboard.
  }
});

if (data.hasRun) {
  const helped = part("helped");
  const mode = kept("helped");
  helped.checked = Boolean(mode.read());
  const onChange = () => {
    part("answer").hidden = !coach.isOver;
    keep();
  };
  const isHelped = () => helped.checked;
  coach = new Coach(part("coach"), part("picture"), earlier.run, { isHelped, onChange });
  helped.addEventListener("change", coach.guard(() => {
    mode.write(helped.checked);
    return coach.switchMode();
  }));
  coach.show().catch((error) => {
    if (error.refusal === "malformed") progress.write(null);
    showBad(coach.messages, error.message);
  });
}

function keep() {
  progress.write({ link: link.search, entries: form.entries, run: coach?.state });
}
