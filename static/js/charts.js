// Draws each chart when it is first laid out. Plotly is fetched only by pages that have a chart.
(() => {
  const source = document.currentScript.dataset.plotly;
  let plotly;

  function loadPlotly() {
    plotly ??= new Promise((loaded, failed) => {
      document.head.append(Object.assign(document.createElement("script"), { src: source, onload: loaded, onerror: failed }));
    });
    return plotly;
  }

  async function draw(chart) {
    const { data, layout } = JSON.parse(chart.dataset.figure);
    delete chart.dataset.figure;
    await Promise.all([loadPlotly(), document.fonts.ready]);
    layout.font = { ...layout.font, family: getComputedStyle(chart).fontFamily, size: 13 };
    await Plotly.newPlot(chart, data, layout, {
      displaylogo: false,
      modeBarButtons: [["toImage"]],
      toImageButtonOptions: { filename: chart.dataset.title, scale: 3 },
    });
    chart.classList.add("drawn");
  }

  const sizes = new ResizeObserver((entries) => {
    for (const { target: chart, contentRect } of entries) {
      if (!chart.isConnected) {
        sizes.unobserve(chart);
        window.Plotly?.purge(chart);
      } else if (contentRect.width && chart.dataset.figure) {
        draw(chart);
      } else if (contentRect.width && chart.classList.contains("drawn")) {
        Plotly.relayout(chart, { width: contentRect.width });
      }
    }
  });

  document.addEventListener("htmx:load", (event) => {
    event.target.querySelectorAll(".chart").forEach((chart) => sizes.observe(chart));
  });
})();
