// Draws a Plotly figure over the last one, and reports clicks on its markers.
export default function ({ data, parentElement, setTriggerValue }) {
  window.tuflpPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: data.script });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => reject(delete window.tuflpPlotly);
    document.head.append(script);
  });
  const chart = parentElement.querySelector(".tuflp-steady");
  chart.style.height = `${data.height}px`;
  chart.report = setTriggerValue;
  if (chart.figure === data.figure) return;
  chart.figure = data.figure;
  window.tuflpPlotly.then(async (Plotly) => {
    if (chart.figure !== data.figure) return; // a newer one has come
    const figure = JSON.parse(data.figure);
    await Plotly.react(chart, figure.data, figure.layout, data.config);
    if (chart.observer) return;
    chart.observer = new ResizeObserver(() => {
      if (!chart.isConnected) chart.observer.disconnect();
      else if (chart.offsetParent) Plotly.Plots.resize(chart);
    });
    chart.observer.observe(chart);
    chart.on("plotly_click", ({ points: [point] }) => {
      if (data.takesClicks) chart.report("click", { x: point.x, y: point.y });
    });
  });
}
