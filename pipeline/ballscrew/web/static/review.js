// Keys, live checks and small comforts. Only drawing on a page needs script.

const PREVIEW_DELAY_MS = 250;
const CORRECTION_BOX = /^(value|unit|other\..*)$/;

function keyOf(event) {
  // Under a Russian layout the key marked A types ф.
  const letter = /^Key([A-Z])$/.exec(event.code);
  return (letter && !/^[\x00-\x7f]+$/.test(event.key) ? letter[1] : event.key).toLowerCase();
}

function stepThroughRows(step) {
  const rows = [...document.querySelectorAll("[data-row]")];
  rows[Math.max(0, rows.indexOf(document.activeElement) + step)]?.focus();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || event.defaultPrevented) return;
  if (event.target.matches("textarea, select, input:not([type=radio], [type=checkbox])")) {
    if (event.key === "Escape") event.target.blur();
    return;
  }
  const key = keyOf(event);
  const target = [...document.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
  if (target) {
    event.preventDefault();
    // A held key must not undo one decision after another.
    if (event.repeat) return;
    target.focus();
    target.click();
  } else if (key === "j" || key === "k") {
    stepThroughRows(key === "j" ? 1 : -1);
  } else if (key === " " && event.target.matches("[data-row]")) {
    event.preventDefault();
    event.target.closest("tr").querySelector("[type=checkbox]")?.click();
  }
});

for (const form of document.querySelectorAll("[data-filters]")) {
  form.addEventListener("change", (event) => event.target.matches("select") && form.requestSubmit());
}

for (const form of document.forms) {
  // Blank boxes stay out of the address.
  form.addEventListener("formdata", ({ formData }) => {
    if (form.method !== "get") return;
    for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
  });
  // A second Enter would be told that someone had already decided the flag.
  form.addEventListener("submit", (event) => {
    if (form.method !== "post") return;
    if (form.ariaBusy) event.preventDefault();
    form.ariaBusy = "true";
  });
  addEventListener("pageshow", () => (form.ariaBusy = null));
}

for (const frame of document.querySelectorAll(".scroll:has(td.marked)")) {
  const cell = frame.querySelector("td.marked");
  const right = cell.offsetLeft + cell.offsetWidth;
  if (right > frame.clientWidth) frame.scrollLeft = right - 0.85 * frame.clientWidth;
}

document.getElementById("together")?.addEventListener("click", ({ target, currentTarget: form }) => {
  if (target.name === "action") form.elements.reason.focus();
  if (!target.matches("[data-tick-all]")) return;
  for (const tick of form.querySelectorAll("[name=flag]")) tick.checked = target.checked;
});

function watchDecision(form) {
  const { value, reason, force } = form.elements;
  const preview = document.getElementById("preview");
  const correcting = () => new FormData(form).get("action") === "correct";
  let timer, request;

  function show(escapedHtml) {
    preview.innerHTML = escapedHtml;
    preview.ariaBusy = null;
    // The preview checks this flag alone, and it may be another of its group that was doubted on saving.
    const doubted = document.querySelector("#preview .warning, #decision [role=alert].warning") !== null;
    force.parentElement.hidden = !doubted;
    force.checked &&= doubted;
  }

  async function check() {
    request?.abort();
    if (!correcting()) return;
    request = new AbortController();
    const typed = [...new FormData(form)].filter(([name, text]) => text && CORRECTION_BOX.test(name));
    const query = new URLSearchParams([["action", "correct"], ...typed]);
    if (typed.every(([name]) => name === "unit")) return show("");
    preview.ariaBusy = "true";
    try {
      const response = await fetch(`${form.dataset.preview}?${query}`, { signal: request.signal });
      if (!response.ok) throw new Error(response.statusText);
      show(await response.text());
    } catch (error) {
      if (error.name !== "AbortError") show("The checks could not be run now. They run again on saving.");
    }
  }

  form.addEventListener("click", (event) => {
    if (event.target.name === "group") reason.focus();
    if (event.target.name !== "action") return;
    const box = correcting() ? (value ?? form.querySelector(".others input")) : reason;
    box.focus();
    box.select();
    check();
  });
  form.addEventListener("input", (event) => {
    if (!CORRECTION_BOX.test(event.target.name)) return;
    // Overruling the checks holds for one value only.
    force.checked = false;
    preview.ariaBusy = "true";
    clearTimeout(timer);
    timer = setTimeout(check, PREVIEW_DELAY_MS);
  });
  // Enter moves on to a box that is still empty, instead of complaining of it.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("input")) return;
    const empty = form.querySelector("input:invalid:not([type=radio])");
    if (empty && empty !== event.target) {
      event.preventDefault();
      empty.focus();
    }
  });
  check();
}

const decision = document.getElementById("decide");
if (decision) watchDecision(decision);
