// The front page's conveniences. Every page can be reached and read without them.

function showToday() {
  const today = document.getElementById("today");
  if (!today) return;
  const now = Date.now() / 1000;
  const day = JSON.parse(today.dataset.days).find(([start, stop]) => start <= now && now < stop);
  today.hidden = !day;
  if (!day) return;
  const [, , month, label, address] = day;
  const link = Object.assign(document.createElement("a"), { href: address, textContent: label });
  const events = document.querySelector(`[data-month="${month}"]`);
  today.replaceChildren(link, events?.cloneNode(true) ?? "");
}

// The shelf's own script calls this, so an edition that stands alone shows no such links.
function showShelf(editions) {
  const shelf = document.getElementById("shelf");
  const folder = decodeURIComponent(new URL(".", location).pathname.split("/").at(-2));
  const own = editions.find(each => each.folder === folder);
  if (!shelf || !own) return;
  const link = (edition, rel, textContent) => Object.assign(document.createElement("a"), {
    href: `../${encodeURIComponent(edition.folder)}/index.html`, rel, textContent,
  });
  const series = editions.filter(each => each.series === own.series);
  const earlier = series.filter(each => each.year < own.year).at(-1);
  const later = series.find(each => each.year > own.year);
  if (earlier) shelf.append(link(earlier, "prev", `← ${earlier.year}`));
  shelf.append(Object.assign(document.createElement("a"), {
    href: "../index.html", textContent: shelf.getAttribute("aria-label"),
  }));
  if (later) shelf.append(link(later, "next", `${later.year} →`));
  shelf.hidden = false;
}

showToday();
// A phone keeps a page open for days.
document.addEventListener("visibilitychange", showToday);
if (new URL(".", location).pathname !== "/") {
  document.head.append(Object.assign(document.createElement("script"), { src: "../almanac-shelf.js" }));
}
