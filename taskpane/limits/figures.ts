import type { Data } from "plotly.js";
import { axis, type Figure, nameAxis, plain } from "../charts/figure";
import { largest, sized, sizedFor, typed } from "../numbers";
import type { Topography } from "./report";
import { levelOf, type Zone } from "./zone";

const [ALLOWED, FORBIDDEN] = ["rgba(47,163,124,0.3)", "rgba(128,128,128,0.5)"];
const [BOOK, BREACH] = ["#3b7dd8", "#c4314b"];

export function zoneFigure({ picture, loss: { value: loss }, down, across, greeks, breached }: Zone): Figure {
  const colour = breached ? BREACH : BOOK;
  const zone = {
    type: "heatmap",
    x: picture.across,
    y: picture.down,
    z: picture.pnl,
    zmin: -2 * loss,
    zmax: 0,
    colorscale: [
      [0, FORBIDDEN],
      [0.5, FORBIDDEN],
      [0.5, ALLOWED],
      [1, ALLOWED],
    ],
    zsmooth: "best",
    showscale: false,
    hovertemplate: `${across} %{x}<br>${down} %{y}<br>worst P&amp;L %{z:,.4r}<extra></extra>`,
  };
  const [x, y] = [levelOf(greeks[across]), levelOf(greeks[down])];
  const position: Data = {
    type: "scatter",
    mode: "markers",
    x: [x],
    y: [y],
    marker: { color: colour, size: 11, line: { color: "#ffffff", width: 1.5 } },
    hoverinfo: "text",
    hovertext: `${across} ${sized(x)}<br>${down} ${sized(y)}`,
  };
  return {
    label: `The book's worst P&L at other levels of ${down} and ${across}, and its own levels`,
    data: [zone as Data, position],
    layout: { xaxis: axis(across, { nticks: 5, showgrid: false }), yaxis: axis(down, { showgrid: false }) },
    height: 210,
    legend: [
      [`loses up to ${typed(loss)}`, ALLOWED],
      ["loses more", FORBIDDEN],
      ["the book", colour],
    ],
  };
}

export function topographyFigure({ measure, grid }: Topography): Figure {
  const [[, ...strikes], ...rows] = grid.values;
  const z = rows.map(([, ...cells]) => cells as number[]);
  const [most, format] = [largest(z.flat()) || 1, sizedFor(z.flat(), { short: true })];
  const map = {
    type: "heatmap",
    z,
    zmin: -most,
    zmax: most,
    colorscale: [
      [0, "rgba(212,82,110,0.6)"],
      [0.5, "rgba(128,128,128,0.08)"],
      [1, "rgba(59,125,216,0.6)"],
    ],
    xgap: 1,
    ygap: 1,
    showscale: false,
    hoverinfo: "skip",
  };
  const annotations = z.flatMap((line, y) =>
    line.flatMap((value, x) =>
      value === 0 ? [] : [{ x, y, text: format(value), showarrow: false, font: { size: 10 } }],
    ),
  );
  const ticktext = strikes.map((strike) => plain(String(strike)).replace(" ", "<br>"));
  const ticks = { tickvals: strikes.map((_, i) => i), ticktext, tickangle: 0, showgrid: false, zeroline: false };
  return {
    label: `The book's ${measure} by maturity and strike`,
    data: [map as Data],
    layout: {
      xaxis: axis("Strikes up to", ticks),
      yaxis: axis("Maturities up to", nameAxis(rows.map(([expiry]) => String(expiry)))),
      annotations,
    },
    height: 200,
  };
}
