// Plots keep one width, that of the printed page, so that printing need not redraw them.
const drawn = [...document.querySelectorAll(".plot")].map((element) => {
  const figure = JSON.parse(element.querySelector("script").textContent);
  const height = Number(element.dataset.height) || Math.min(figure.layout.height ?? 330, 520);
  const font = { ...figure.layout.font, size: 11 };
  return Plotly.newPlot(element, {
    ...figure,
    layout: { ...figure.layout, font, width: element.clientWidth, height },
    config: { displayModeBar: false, showSendToCloud: false },
  });
});

// A brief is shrunk, if need be, to fit both a Letter and an A4 page.
const PAGE_HEIGHT = 900;
Promise.all(drawn).then(() => {
  const main = document.querySelector("main");
  if (document.body.classList.contains("brief") && main.offsetHeight > PAGE_HEIGHT) {
    main.style.setProperty("--fit", PAGE_HEIGHT / main.offsetHeight);
  }
  document.body.dataset.drawn = "true";
});
document.getElementById("print").addEventListener("click", () => print());
