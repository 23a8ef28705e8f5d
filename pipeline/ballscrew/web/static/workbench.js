// A table's rows beside its source: move by keys, edit in place, and see each cell's place on the other side.

const CHECK_DELAY_MS = 200;
const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0], PageUp: [-10, 0], PageDown: [10, 0] };
const editor = document.getElementById("edit");
const adding = document.getElementById("adding");
const source = document.getElementById("source");
const box = (name) => editor.elements[name];
let cell = null;

const cellOf = (link) => document.querySelector(`#sheets [data-link="${CSS.escape(link)}"]`);
const verdictOf = (form) => form.querySelector(".verdict");

function choose(chosen, { focus = true } = {}) {
  if (!chosen) return;
  cell?.firstElementChild.setAttribute("tabindex", "-1");
  for (const each of document.querySelectorAll("#sheets [aria-selected]")) each.ariaSelected = null;
  cell = chosen;
  cell.ariaSelected = "true";
  cell.firstElementChild.tabIndex = 0;
  const [row, table] = [cell.parentElement, cell.closest("table")];
  const heading = table.tHead.rows[0].cells[cell.cellIndex];
  const { field, unit } = heading.dataset;
  const filled = { kind: table.dataset.kind, row: row.dataset.rowId, field, unit, seen: cell.dataset.seen, value: cell.textContent };
  for (const [name, value] of Object.entries(filled)) box(name).value = value;
  document.getElementById("chosen").textContent = [row.dataset.name, heading.title, unit].filter(Boolean).join(" · ");
  stopChecking(editor);
  if (cell.title) showNotice(verdictOf(editor), cell.matches(".warning, .error") ? "warning" : "", cell.title);
  if (focus) cell.firstElementChild.focus({ preventScroll: true });
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  markSource();
}

function markSource() {
  for (const each of source.querySelectorAll(".marked, .current")) each.classList.remove("marked", "current");
  if (!cell) return;
  const inRow = [...source.querySelectorAll(`[data-links*="${CSS.escape(cell.parentElement.dataset.rowId)}-"]`)];
  const own = inRow.filter((each) => each.dataset.links.split(" ").includes(cell.dataset.link));
  for (const each of inRow) each.classList.add("current");
  for (const each of own) each.classList.add("marked");
  (own[0] ?? inRow[0])?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function move([down, right]) {
  const rows = [...document.querySelectorAll("#sheets tbody tr")];
  const within = (at, list) => list[Math.max(0, Math.min(at, list.length - 1))];
  const row = within(rows.indexOf(cell.parentElement) + down, rows);
  choose(within(cell.cellIndex + right, row.cells));
}

function startEditing(text) {
  box("value").focus();
  if (text === undefined) return box("value").select();
  box("value").value = text;
  checkSoon(editor);
}

function offerForce(form) {
  const { force } = form.elements;
  force.parentElement.hidden = !verdictOf(form).querySelector(".warning");
  force.checked = false;
}

const checks = new Map();

function stopChecking(form) {
  checks.get(form)?.abort();
  verdictOf(form).replaceChildren();
  offerForce(form);
}

function checkSoon(form) {
  stopChecking(form);
  const check = new AbortController();
  checks.set(form, check);
  const timer = setTimeout(async () => {
    const query = new URLSearchParams([["action", "correct"], ...new FormData(form)]);
    for (const name of ["reason", "by"]) query.delete(name);
    try {
      const html = await (await fetch(`/edits/preview?${query}`, { signal: check.signal })).text();
      verdictOf(form).replaceChildren(...parsePage(html).querySelectorAll(".notice"));
      offerForce(form);
    } catch (error) {
      if (error.name !== "AbortError") showNotice(verdictOf(form), "", "The checks run again on saving.");
    }
  }, CHECK_DELAY_MS);
  check.signal.addEventListener("abort", () => clearTimeout(timer));
}

function rowsOnly(address) {
  const url = new URL(address, location);
  url.searchParams.set("part", "rows");
  return url.pathname + url.search;
}

async function send(form, address, data) {
  const shownIn = form === adding ? adding : editor;
  if (document.body.ariaBusy) return;
  document.body.ariaBusy = "true";
  checks.get(shownIn)?.abort();
  try {
    const response = await fetch(address, { method: "POST", body: new URLSearchParams(data) });
    const page = parsePage(await response.text());
    if (response.status !== 200) {
      // Someone else's change must be seen before this one is tried again.
      if (response.status === 409) showSaved(page, box("value").value);
      showRefusal(verdictOf(shownIn), page);
      return offerForce(shownIn);
    }
    if (form === adding) {
      adding.hidePopover();
      for (const input of adding.querySelectorAll("[name^='value.']")) input.value = "";
      stopChecking(adding);
    }
    for (const input of document.querySelectorAll("[name=by]")) input.value = data.get("by");
    showSaved(page);
  } catch {
    showNotice(verdictOf(shownIn), "error", "The server did not answer. Reload the page to see whether this was saved.");
  } finally {
    document.body.ariaBusy = null;
  }
}

function showSaved(page, typed) {
  const link = cell?.dataset.link;
  swapIn(page);
  choose(document.querySelector("#sheets [aria-selected]") ?? (link && cellOf(link)) ?? firstCell());
  if (typed !== undefined) box("value").value = typed;
}

const firstCell = () => document.querySelector("#sheets td");

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || form.dataset.reloads !== undefined) return;
  event.preventDefault();
  form.ariaBusy = null;
  const data = new FormData(form, event.submitter);
  if (form !== adding) data.set("by", box("by").value);
  if (!data.get("by")) return box("by").reportValidity();
  if (form.id === "sign-off" && cell) data.set("row", box("row").value);
  if (data.has("back")) data.set("back", rowsOnly(location.pathname + location.search.replace(/[?&](done|row|field)=[^&]*/g, "").replace(/^&/, "?")));
  send(form, data.has("back") ? form.getAttribute("action") : rowsOnly(form.getAttribute("action")), data);
});

// On a removed row the same key puts it back, which needs no new reason.
editor.querySelector("[value=remove]").addEventListener("click", (event) => {
  const decision = cell?.parentElement.dataset.removedBy;
  if (decision) {
    event.preventDefault();
    document.querySelector(`#history [name=decision][value="${CSS.escape(decision)}"]`)?.form.requestSubmit();
  } else if (!editor.checkValidity()) {
    editor.dataset.pending = "remove";
  }
});

document.addEventListener("click", (event) => {
  const chosen = event.target.closest("#sheets td");
  const links = event.target.closest("#source [data-links]")?.dataset.links.split(" ") ?? [];
  if (chosen) event.preventDefault();
  if (chosen || links.length) delete editor.dataset.pending;
  choose(chosen ?? links.map(cellOf).find(Boolean));
});
document.addEventListener("dblclick", (event) => event.target.closest("#sheets td, #source [data-links]") && startEditing());

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const form = event.target.form;
  if (event.target.matches("input")) {
    if (event.key === "Escape" && form === editor) {
      delete editor.dataset.pending;
      choose(cell);
    } else if (event.key === "Enter" && (form === editor || form === adding)) {
      event.preventDefault();
      const empty = form.querySelector("input:invalid");
      const pending = form.dataset.pending && form.querySelector("[value=remove]");
      if (empty && empty !== event.target) return empty.focus();
      if (!empty) delete form.dataset.pending;
      form.requestSubmit(pending || form.querySelector(".primary"));
    }
    return;
  }
  if (!cell || adding.matches(":popover-open")) return;
  const isOnCell = event.target.closest("#sheets") || event.target === document.body;
  if (event.key in STEPS) move(STEPS[event.key]);
  else if (isOnCell && ["Enter", "F2"].includes(event.key)) startEditing();
  else if (["Delete", "Backspace"].includes(event.key)) startEditing("");
  else if (/^\d$/.test(event.key)) startEditing(event.key);
  else return;
  event.preventDefault();
}, true);

box("value").addEventListener("input", () => {
  delete editor.dataset.pending;
  checkSoon(editor);
});
adding.addEventListener("input", (event) => event.target.name.startsWith("value.") && checkSoon(adding));
adding.addEventListener("toggle", (event) => {
  if (event.newState === "open") adding.elements.by.value ||= box("by").value;
});
picture?.addEventListener("rescaled", markSource);
choose(document.querySelector("#sheets [aria-selected]") ?? firstCell());
if (adding.dataset.open !== undefined) adding.showPopover();
