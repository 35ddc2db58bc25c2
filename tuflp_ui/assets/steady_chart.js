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
    if (!data.takesClicks) return;
    chart.on("plotly_click", ({ points: [point], event }) => {
      const { x, y } = dcUnder(chart, event) ?? point;
      chart.report("click", { x, y });
    });
    chart.on("plotly_hover", ({ points: [point], event }) => {
      const dc = point.data.meta !== "dcs" && event?.clientX && dcUnder(chart, event);
      if (dc) Plotly.Fx.hover(chart, [dc]);
    });
  });
}

// Plotly prefers the smallest marker under the pointer, even a client that a DC hides.
function dcUnder(chart, { clientX, clientY }) {
  const { xaxis, yaxis } = chart._fullLayout;
  const box = chart.getBoundingClientRect();
  let nearest = null;
  for (const trace of chart._fullData.filter((each) => each.meta === "dcs" && each.visible === true)) {
    trace.x.forEach((x, pointNumber) => {
      const y = trace.y[pointNumber];
      const distance = Math.hypot(
        box.x + xaxis._offset + xaxis.c2p(x) - clientX,
        box.y + yaxis._offset + yaxis.c2p(y) - clientY,
      );
      if (distance <= 0.6 * trace.marker.size && distance < (nearest?.distance ?? Infinity)) {
        nearest = { x, y, distance, pointNumber, curveNumber: trace.index };
      }
    });
  }
  return nearest;
}
