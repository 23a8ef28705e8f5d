// The teaching page: the preview follows the form, and a box with column lines is drawn on the page.

const SVG = "http://www.w3.org/2000/svg";
const TYPING_DELAY_MS = 300;
const SMALLEST_BOX_PX = 12;
const EDGES = ["Left edge", "Top edge", "Right edge", "Bottom edge"];
const lesson = document.getElementById("lesson");
const drawing = document.getElementById("drawing");
let request, timer;

async function refresh() {
  clearTimeout(timer);
  request?.abort();
  request = new AbortController();
  const query = new URLSearchParams(new FormData(lesson));
  for (const name of ["reason", "by"]) query.delete(name);
  lesson.dataset.behind = "";
  try {
    const response = await fetch(`/teach?${query}`, { signal: request.signal });
    const page = parsePage(await response.text());
    if (!response.ok) return showRefusal(lesson.querySelector(".verdict"), page);
    const { name, selectionStart } = document.activeElement;
    const wasInSettings = document.activeElement.closest("#settings");
    swapIn(page);
    lesson.querySelector(".verdict").replaceChildren();
    if (wasInSettings) lesson.elements[name]?.focus();
    if (wasInSettings && name === "series") lesson.elements.series.setSelectionRange(selectionStart, selectionStart);
    history.replaceState(null, "", `/teach?${query}`);
    delete lesson.dataset.behind;
    if (drawing) readArea();
  } catch (error) {
    if (error.name !== "AbortError") showNotice(lesson.querySelector(".verdict"), "error", "The server did not answer.");
  }
}

function refreshSoon() {
  request?.abort();
  clearTimeout(timer);
  lesson.dataset.behind = "";
  timer = setTimeout(refresh, TYPING_DELAY_MS);
}

lesson.addEventListener("input", (event) => event.target.closest("#settings") && refreshSoon());
// What is saved must be what was previewed.
lesson.addEventListener("submit", async (event) => {
  if (lesson.dataset.behind === undefined) return;
  event.preventDefault();
  await refresh();
  lesson.ariaBusy = null;
  if (lesson.dataset.behind === undefined) lesson.requestSubmit();
});

let area = null;
let dragged = null;

function readArea() {
  const numbers = (name) => lesson.elements[name].value.split(",").map(parseFloat).filter(Number.isFinite);
  area = lesson.elements.box.value ? { box: numbers("box"), lines: numbers("lines") } : null;
  paint();
}

function writeArea() {
  const [x0, y0, x1, y1] = area.box;
  area.box = [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
  const rounded = (list) => list.map((each) => each.toFixed(1)).join(",");
  lesson.elements.box.value = rounded(area.box);
  // With no lines yet, the server guesses them, and the header rows too.
  lesson.elements.lines.value = area.lines ? rounded(area.lines) || "none" : "";
  if (!area.lines) for (const name of ["shape", "header_rows"]) lesson.elements[name]?.remove();
  paint();
  refreshSoon();
}

function shape(tag, attributes) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function handle(list, at, name, x1, y1, x2, y2) {
  const group = shape("g", { class: `handle ${x1 === x2 ? "upright" : "level"}`, tabindex: 0, role: "separator", "aria-label": name });
  Object.assign(group.dataset, { list, at });
  group.append(shape("line", { x1, y1, x2, y2, class: "grip" }), shape("line", { x1, y1, x2, y2 }));
  return group;
}

function paint() {
  const focused = document.activeElement.closest?.(".handle")?.getAttribute("aria-label");
  if (!area) return drawing.replaceChildren();
  const [x0, y0, x1, y1] = area.box;
  const sides = [[x0, y0, x0, y1], [x0, y0, x1, y0], [x1, y0, x1, y1], [x0, y1, x1, y1]];
  drawing.replaceChildren(
    shape("rect", { x: Math.min(x0, x1), y: Math.min(y0, y1), width: Math.abs(x1 - x0), height: Math.abs(y1 - y0), class: "area" }),
    ...sides.map((ends, at) => handle("box", at, EDGES[at], ...ends)),
    ...(area.lines ?? []).map((x, at) => handle("lines", at, `Column line ${at + 1}`, x, y0, x, y1)),
  );
  if (focused) drawing.querySelector(`[aria-label="${focused}"]`)?.focus({ preventScroll: true });
}

const onPage = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(picture.getScreenCTM().inverse());
const pixel = () => 1 / picture.getScreenCTM().a;
const isLevel = ({ list, at }) => list === "box" && at % 2 === 1;

function watchPointer() {
  picture.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const held = event.target.closest(".handle");
    dragged = { start: onPage(event), held: held && { ...held.dataset }, hasMoved: false };
  });
  addEventListener("pointermove", (event) => {
    if (!dragged) return;
    const { start, held } = dragged;
    const { x, y } = onPage(event);
    const [across, down] = [Math.abs(x - start.x) / pixel(), Math.abs(y - start.y) / pixel()];
    dragged.hasMoved ||= held ? across + down > 2 : Math.min(across, down) > SMALLEST_BOX_PX;
    if (!dragged.hasMoved) return;
    request?.abort();
    clearTimeout(timer);
    if (held) area[held.list][held.at] = isLevel(held) ? y : x;
    else area = { box: [start.x, start.y, x, y], lines: null };
    paint();
  });
  addEventListener("pointerup", () => {
    if (dragged?.hasMoved) writeArea();
    dragged = null;
  });
  picture.addEventListener("dblclick", (event) => {
    if (!area?.lines) return;
    const held = event.target.closest(".handle")?.dataset;
    if (held?.list === "lines") area.lines.splice(held.at, 1);
    else area.lines.push(onPage(event).x);
    writeArea();
  });
}

function watchKeys() {
  drawing.addEventListener("keydown", (event) => {
    const held = event.target.closest(".handle").dataset;
    const step = (isLevel(held) ? { ArrowUp: -1, ArrowDown: 1 } : { ArrowLeft: -1, ArrowRight: 1 })[event.key];
    if (step) {
      area[held.list][held.at] += step * pixel() * (event.shiftKey ? 20 : 2);
    } else if (["Delete", "Backspace", "-"].includes(event.key) && held.list === "lines") {
      area.lines.splice(held.at, 1);
      drawing.querySelector(".handle").focus();
    } else if (["Insert", "+", "="].includes(event.key) && area.lines && !isLevel(held)) {
      const here = held.list === "lines" ? area.lines[held.at] : area.box[0];
      area.lines.push((here + Math.min(area.box[2], ...area.lines.filter((x) => x > here))) / 2);
    } else if (event.key === "g") {
      area.lines = null;
    } else {
      return;
    }
    event.preventDefault();
    writeArea();
  });
  document.getElementById("draw").addEventListener("click", ({ currentTarget: { dataset } }) => {
    if (!area) {
      const { x, y, width, height } = picture.viewBox.baseVal;
      const margin = 3 * pixel();
      const found = dataset.outline?.split(",").map((edge, at) => Number(edge) + (at < 2 ? -margin : margin));
      area = { box: found ?? [x + margin, y + margin, x + width - margin, y + height - margin], lines: null };
      writeArea();
    }
    drawing.querySelector(".handle").focus();
  });
}

if (drawing) {
  watchPointer();
  watchKeys();
  readArea();
  drawing.querySelector(".area")?.scrollIntoView({ block: "nearest" });
}
