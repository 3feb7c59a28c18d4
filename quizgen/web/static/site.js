// Comforts only: every page works as plain forms without this.
"use strict";

const all = (selector) => document.querySelectorAll(selector);

function debounced(action, milliseconds) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

function showHowItIsRead(input) {
  const output = document.querySelector(`output[for="${input.id}"]`);
  const update = async () => {
    const typed = input.value;
    const query = new URLSearchParams({ typed, ...input.dataset });
    const reading = await fetch(`/read?${query}`).then((reply) => reply.json()).catch(() => null);
    if (!reading || typed !== input.value) return;
    output.textContent = reading.text;
    output.className = reading.readable ? "" : "unreadable";
  };
  input.addEventListener("input", debounced(update, 200));
  if (input.value) update();
}

function saveAsTyped(form) {
  const status = form.querySelector("[data-saved]");
  if (!status) return;
  // Only what changed here is sent, so a second tab cannot wipe out the first one's answers.
  const changed = new Set();
  let sending = null;
  let leaving = false;
  const say = (text, failed) => {
    status.textContent = text;
    status.classList.toggle("failed", failed);
  };

  function changes() {
    const [whole, body] = [new FormData(form), new URLSearchParams()];
    const parts = whole.getAll("parts").filter((part) => changed.has(part) || changed.has("flag"));
    for (const part of parts) body.append("parts", part);
    for (const name of ["csrf_token", "flag", ...parts]) {
      for (const value of whole.getAll(name)) body.append(name, value);
    }
    return body;
  }

  async function send() {
    if (sending || leaving || !changed.size) return;
    const [body, names] = [changes(), [...changed]];
    changed.clear();
    sending = fetch(location.href, { method: "POST", body, keepalive: true }).catch(() => null);
    const reply = await sending;
    sending = null;
    if (reply?.ok) return changed.size ? send() : say("Saved", false);
    if (reply?.status === 409) return say("Not saved: this is now closed", true);
    names.forEach((name) => changed.add(name));
    say("Not saved yet: trying again", true);
    setTimeout(send, 3000);
  }

  const soon = debounced(send, 400);
  form.addEventListener("input", (event) => {
    changed.add(event.target.name);
    say("Saving…", false);
    soon();
  });
  form.addEventListener("submit", (event) => {
    if (!sending) return void (leaving = true);
    event.preventDefault(); // an older save must not land after this one
    sending.then(() => setTimeout(() => form.requestSubmit(event.submitter)));
  });
  addEventListener("pagehide", () => {
    if (changed.size && !leaving) navigator.sendBeacon(location.href, changes());
  });
}

function countDown(clock) {
  const end = Date.now() + 1000 * Number(clock.dataset.seconds);
  const timer = setInterval(() => {
    const left = Math.max(0, Math.ceil((end - Date.now()) / 1000));
    clock.textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
    if (left) return;
    clearInterval(timer);
    location.reload(); // the server decides whether time is up
  }, 500);
}

all("input[data-unit]").forEach(showHowItIsRead);
all("form[data-autosave]").forEach(saveAsTyped);
all("[data-seconds]").forEach(countDown);

addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (button?.dataset.confirm && !confirm(button.dataset.confirm)) event.preventDefault();
  for (const option of all(`input[name="${button?.dataset.clear}"]`)) {
    option.checked = false;
    option.dispatchEvent(new Event("input", { bubbles: true }));
  }
});

addEventListener("keydown", (event) => {
  const typing = event.target.matches("input:not([type]), select");
  if (typing && event.key === "Escape") event.target.blur();
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
  [...all("[data-key]")].find((link) => link.dataset.key === event.key.toLowerCase())?.click();
});
