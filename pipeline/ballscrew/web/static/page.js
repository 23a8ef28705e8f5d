// What the workbench and the teaching page share: the picture's zoom, and parts of a page swapped in.

const ZOOMS = [100, 160, 240];

function parsePage(html) {
  return new DOMParser().parseFromString(html, "text/html");
}

function swapIn(page) {
  for (const old of document.querySelectorAll("[data-swap]")) {
    const fresh = page.getElementById(old.id);
    if (!fresh) continue;
    const frames = (part) => [part, ...part.querySelectorAll(".scroll")];
    const scrolled = frames(old).map((frame) => [frame.scrollLeft, frame.scrollTop]);
    old.replaceWith(fresh);
    frames(fresh).forEach((frame, at) => frame.scrollTo(...(scrolled[at] ?? [0, 0])));
  }
}

function showNotice(holder, tone, text) {
  const notice = document.createElement("p");
  notice.className = `notice ${tone}`;
  notice.role = "alert";
  notice.textContent = text;
  holder.replaceChildren(notice);
}

// The server's own words, from a refusal or from a whole error page.
function showRefusal(holder, page) {
  const refusal = page.getElementById("refusal");
  if (refusal) holder.replaceChildren(refusal);
  else showNotice(holder, "error", (page.querySelector("main p") ?? page.body).textContent);
}

const picture = document.getElementById("page");
document.getElementById("whole-page")?.addEventListener("click", ({ currentTarget: button }) => {
  const shown = picture.getAttribute("viewBox");
  picture.setAttribute("viewBox", picture.dataset.otherView);
  picture.dataset.otherView = shown;
  button.ariaPressed = String(button.ariaPressed !== "true");
  picture.dispatchEvent(new Event("rescaled"));
});
document.getElementById("zoom")?.addEventListener("click", () => {
  const next = ZOOMS[(ZOOMS.indexOf(Number(picture.dataset.zoom ?? ZOOMS[0])) + 1) % ZOOMS.length];
  picture.dataset.zoom = next;
  picture.dispatchEvent(new Event("rescaled"));
});
