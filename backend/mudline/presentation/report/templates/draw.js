const PLOT_HEIGHT = 240;
const LEGEND_ROW = 18;
// The print area of Letter, the shorter of the two usual papers, with a little to spare.
const PAGE_HEIGHT = 905;

// A plot keeps one width, that of the printed page, so that printing need not redraw it.
async function draw(element) {
  const { data, layout, frames } = JSON.parse(element.querySelector("script").textContent);
  const asked = layout.height && Math.round(layout.height * (layout.sliders ? 0.9 : 0.65));
  const height = Math.min(Math.max(Number(element.dataset.height), asked || PLOT_HEIGHT), 780);
  const template = structuredClone(layout.template ?? { layout: {} });
  template.layout.font = { ...template.layout.font, size: 10 };
  template.layout.legend = { ...template.layout.legend, maxheight: 2000 }; // paper cannot scroll
  template.layout.margin = { l: 50, r: 14, t: 14, b: 28 };
  await Plotly.newPlot(element, {
    data,
    frames,
    layout: { ...layout, template, width: element.clientWidth, height },
    config: { displayModeBar: false, showSendToCloud: false },
  });
  const legend = element.querySelector(".legend .bg")?.getBBox().height ?? 0;
  if (legend > 2 * LEGEND_ROW) await Plotly.relayout(element, { height: height + legend });
}

function fitWidth(table) {
  if (table.scrollWidth > table.clientWidth) {
    table.style.zoom = table.clientWidth / table.scrollWidth;
  }
}

// A brief first drops what it can spare, and then shrinks, until it fits on one page.
function fitPage(page) {
  const spare = [...page.querySelectorAll("[data-spare]")];
  for (const part of spare.sort((a, b) => a.dataset.spare - b.dataset.spare)) {
    if (page.offsetHeight > 1.1 * PAGE_HEIGHT) part.remove();
  }
  const width = page.offsetWidth;
  let fit = 1;
  while (page.offsetHeight * fit > PAGE_HEIGHT) {
    fit *= 0.97;
    page.style.width = `${width / fit}px`;
  }
  page.style.zoom = fit;
}

document.querySelectorAll(".blocks").forEach(fitWidth);
Promise.all([...document.querySelectorAll(".plot")].map(draw)).then(() => {
  const page = document.querySelector("article");
  if (document.body.classList.contains("brief")) fitPage(page);
  // Where the main plot falls to the second page, the figures under it take its place.
  const rest = page.querySelector("figure + .facts");
  if (rest?.offsetTop - page.offsetTop > PAGE_HEIGHT + 30) rest.after(rest.previousElementSibling);
  // The answer has the first page to itself, unless it needs more.
  const next = page.querySelector(".new-page");
  if (next?.offsetTop - page.offsetTop > PAGE_HEIGHT + 30) next.classList.remove("new-page");
  document.body.dataset.drawn = "true";
});
document.getElementById("print").addEventListener("click", () => print());
